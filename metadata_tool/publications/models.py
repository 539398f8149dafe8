from django.db import models, transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..catalogue.models import Entry
from ..libraries.models import Library


class Attachment(models.Model):
    """The publication itself. Only the entry's owner and its credential for the DNB get it."""

    entry = models.OneToOneField(Entry, models.CASCADE, related_name="attachment")
    file = models.FileField(upload_to="publications/%Y")
    name = models.CharField(max_length=200)
    size = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return self.name


@receiver(post_delete, sender=Attachment)
def _remove_file(instance: Attachment, **_signal: object) -> None:
    """Also when it goes with its draft."""
    transaction.on_commit(lambda: instance.file.delete(save=False))


class Loan(models.Model):
    """Copies that the library has lent to another. It keeps their records as they were sent."""

    library = models.ForeignKey(Library, models.PROTECT, related_name="loans")
    recipient = models.CharField(_("Recipient"), max_length=200)
    reader_number = models.CharField(
        _("The recipient's reader number with you"), max_length=40, help_text=_("As your lending system knows it.")
    )
    due = models.DateField(_("Return date"))
    block = models.CharField(_("Block number"), max_length=15, blank=True, help_text=_("Such as Fb 123."))
    records = models.JSONField()  # one for each copy
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.recipient

    def get_absolute_url(self) -> str:
        return reverse("publications:loan", args=[self.pk])


class BorrowedCopy(models.Model):
    """Another library's copy. It is no part of the catalogue, so it is in no count and no download."""

    class State(models.TextChoices):
        HERE = "here", _("here")
        RETURNED = "returned", _("returned")
        LOST = "lost", _("lost")

    library = models.ForeignKey(Library, models.PROTECT, related_name="borrowed")
    key = models.CharField(max_length=64)  # a digest of its owner and its numbers
    lender = models.CharField(max_length=200)
    due = models.DateField()
    record = models.JSONField()
    state = models.CharField(max_length=10, choices=State, default=State.HERE)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["library", "key"], name="one_row_a_borrowed_copy")]

    def __str__(self) -> str:
        return str(self.record.get("name", ""))
