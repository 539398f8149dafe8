"""What the central office has decided about likely duplicates."""

from django.db import models

from .entries import Entry
from .history import Action


class Distinction(models.Model):
    """The central office has looked at two likely duplicates and found them different."""

    first = models.ForeignKey(Entry, models.CASCADE, related_name="+")
    second = models.ForeignKey(Entry, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"{self.first} ≠ {self.second}"


class Merge(models.Model):
    """One entry went into another. Its action's revisions tell what that changed."""

    action = models.OneToOneField(Action, models.PROTECT, related_name="merge")
    kept = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    dropped = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    earlier = models.JSONField(default=list)  # the entries that had gone into the dropped one: key, owner
    undone_by = models.OneToOneField(Action, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.dropped.identifier} → {self.kept.identifier}"
