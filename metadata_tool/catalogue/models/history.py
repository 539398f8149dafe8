"""Who changed what, and how it was before."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from metadata_tool.libraries.models import Library

from .entries import Entry
from .holdings import Holding


class Action(models.Model):
    """One save or one delivery. Its revisions belong together."""

    class Cause(models.TextChoices):
        CREATE = "create", _("Entered")
        EDIT = "edit", _("Edited")
        PUBLISH = "publish", _("Published")
        WITHDRAW = "withdraw", _("Withdrawn")
        ADOPT = "adopt", _("Adopted")
        ADAPT = "adapt", _("Adapted locally")
        GIVE_UP = "give_up", _("Holding given up")
        COPY = "copy", _("Copied")
        RIGHTS = "rights", _("Rights changed")
        HAND_OVER = "hand_over", _("Handed over")
        RESTORE = "restore", _("Restored")
        DELIVERY = "delivery", _("Delivered")
        BATCH = "batch", _("Batch edit")
        MAPPING = "mapping", _("Completed by a concordance")
        UNDO = "undo", _("Undone")
        MERGE = "merge", _("Merged")
        UNMERGE = "unmerge", _("Merge undone")
        RENEW = "renew", _("Licence renewed")
        LICENSE = "license", _("Licence entered")
        PROPOSAL = "proposal", _("Correction accepted")

    cause = models.CharField(max_length=20, choices=Cause)
    at = models.DateTimeField()
    library = models.ForeignKey(Library, models.PROTECT, null=True, related_name="+")
    # The name, not the account: history outlives accounts.
    username = models.CharField(max_length=150, blank=True)
    central = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.get_cause_display()} {self.at:%Y-%m-%d %H:%M}"


class Revision(models.Model):
    """An entry, or with `holding` that holding, before and after one action."""

    action = models.ForeignKey(Action, models.PROTECT, related_name="revisions")
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="revisions")
    holding = models.ForeignKey(Holding, models.CASCADE, null=True, related_name="revisions")
    version = models.PositiveIntegerField()
    before = models.JSONField(null=True)
    after = models.JSONField()

    def __str__(self) -> str:
        return f"{self.holding or self.entry.identifier} v{self.version}"
