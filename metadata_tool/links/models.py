from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from concordance.database.columns import BytewiseCharField

from ..catalogue.models import URL_KEY_LENGTH
from ..libraries.models import Library
from ..schema.findings import Finding


class Link(models.Model):
    """What is known of one address, whoever uses it."""

    class Status(models.TextChoices):
        FINE = "fine", _("reachable")
        FAILING = "failing", _("failed, and will be tried again")
        BROKEN = "broken", _("broken")
        MOVED = "moved", _("moved")
        UNKNOWN = "unknown", _("cannot be checked")

    digest = models.CharField(max_length=64, unique=True)  # a URL can be too long for an index
    url = models.TextField()
    url_key = BytewiseCharField(max_length=URL_KEY_LENGTH, db_index=True)
    status = models.CharField(max_length=10, choices=Status, db_index=True)
    failures = models.PositiveIntegerField(default=0)  # in a row
    times_broken = models.PositiveIntegerField(default=0)  # tells one that broke again from one that stayed broken
    moved_to = models.TextField(blank=True)
    cause = models.JSONField(null=True)  # a finding
    checked_at = models.DateTimeField()
    # They have looked at it and found it fine. That holds until the checker's answer changes.
    approved_by = models.ManyToManyField(Library, related_name="+")

    def __str__(self) -> str:
        return self.url

    @property
    def cause_text(self) -> str:
        return Finding.from_json(self.cause).message.render(gettext) if self.cause else ""
