"""What has been given out for good: identifiers, and records to harvesters."""

from django.db import models

from concordance.database.columns import BytewiseCharField
from metadata_tool.libraries.models import Library

from .choices import Kind
from .entries import Entry


class Exposure(models.Model):
    """Who has ever received an entry, and in which sets. It stays for good, so that harvesters learn of deletions."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="exposure")
    # JSON: each key with the stamp since which it applies, or the negative of the stamp that ended it.
    keys = models.TextField()
    stamp = models.BigIntegerField(db_index=True)  # the latest of them

    def __str__(self) -> str:
        return self.keys


class Retired(models.Model):
    """An identifier that a restored backup does not know, or not as public, though it had been given out."""

    identifier = BytewiseCharField(max_length=8, unique=True)
    kind = models.CharField(max_length=20, choices=Kind)
    marks = models.JSONField()  # what tells its resource from others: only that one may have it again
    # As in `Exposure`, all ended. They are empty if no harvester has had it.
    keys = models.TextField()
    stamp = models.BigIntegerField()

    def __str__(self) -> str:
        return self.identifier


class Counter(models.Model):
    """The last number given to a library's identifiers. Its row is also the lock for making holdings."""

    library = models.OneToOneField(Library, models.CASCADE, primary_key=True, related_name="+")
    last = models.PositiveIntegerField(default=0)
    last_barcode = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.last)
