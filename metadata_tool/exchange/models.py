from django.db import models
from django.utils.translation import gettext_lazy as _

from ..catalogue.models import Action
from ..libraries.models import Library


class Outcome(models.TextChoices):
    CREATED = "created", _("created")
    UPDATED = "updated", _("updated")
    LINKED = "linked", _("linked")
    UNCHANGED = "unchanged", _("unchanged")
    REJECTED = "rejected", _("rejected")


class Delivery(models.Model):
    library = models.ForeignKey(Library, models.PROTECT, related_name="deliveries")
    action = models.OneToOneField(Action, models.PROTECT, null=True, related_name="delivery")
    file_name = models.CharField(max_length=255)
    format = models.CharField(max_length=20)
    counts = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.file_name
