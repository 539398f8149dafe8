"""A correction that a library proposes to a description which it may not edit."""

from collections.abc import Collection
from datetime import datetime

from django.db import models
from django.db.models import OuterRef, Subquery
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from metadata_tool.libraries.models import Library

from .choices import Kind
from .entries import Entry


class Proposal(models.Model):
    """It keeps naming a merged entry and is read as the kept one's, so undoing the merge takes it back along."""

    class Status(models.TextChoices):
        OPEN = "open", pgettext_lazy("proposed correction", "open")
        ACCEPTED = "accepted", pgettext_lazy("proposed correction", "accepted")
        DECLINED = "declined", pgettext_lazy("proposed correction", "declined")
        WITHDRAWN = "withdrawn", pgettext_lazy("proposed correction", "withdrawn")
        LAPSED = "lapsed", pgettext_lazy("proposed correction", "lapsed")  # its entry was deleted or undone

    entry = models.ForeignKey(Entry, models.SET_NULL, null=True, related_name="proposals")
    # As the proposer knew them, for when the entry is gone or closed to it.
    kind = models.CharField(max_length=20, choices=Kind)
    name = models.TextField()
    # Only the shared fields that it changes.
    before = models.JSONField()
    values = models.JSONField()
    library = models.ForeignKey(Library, models.CASCADE, related_name="proposals")
    username = models.CharField(max_length=150, blank=True)  # the name, not the account, as in the history
    remark = models.TextField(blank=True)
    created_at = models.DateTimeField()

    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN, db_index=True)
    closed_at = models.DateTimeField(null=True)
    # The entry's owner at that moment. While a proposal is open, it is with whoever owns the entry today.
    recipient = models.ForeignKey(Library, models.SET_NULL, null=True, related_name="+")
    decided_by = models.CharField(max_length=150, blank=True)
    decided_centrally = models.BooleanField(default=False)
    reason = models.TextField(blank=True)
    is_news = models.BooleanField(default=False)  # nobody of the proposing library has seen how it ended

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("resources:proposal", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.status == self.Status.OPEN

    @property
    def target(self) -> Entry | None:
        """The entry that it would change."""
        return (self.entry.merged_into or self.entry) if self.entry else None

    @property
    def addressee(self) -> Library | None:
        return self.target.owner if self.is_open and self.target else self.recipient

    @classmethod
    def lapse(cls, entry_keys: Collection[int], now: datetime) -> None:
        """Call it with these entries locked, before they are deleted or undone."""
        owner = Subquery(Entry.objects.filter(pk=OuterRef("entry")).values("owner"))
        waiting = cls.objects.filter(entry__in=entry_keys, status=cls.Status.OPEN)
        waiting.update(status=cls.Status.LAPSED, closed_at=now, recipient=owner, is_news=True)
