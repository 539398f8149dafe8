"""How a library shows what it has. No record is changed by it, so no delivery overwrites it."""

from django.db import models

from metadata_tool.catalogue.models import Entry
from metadata_tool.libraries.models import Library

NAME_LENGTH, INTRODUCTION_LENGTH = 200, 2000


class ShelfKind(models.TextChoices):
    SUBJECT = "subject"
    COLLECTION = "collection"


class Arrangement(models.Model):
    """What a library has said of one subject or collection."""

    library = models.ForeignKey(Library, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=10, choices=ShelfKind)
    key = models.CharField(max_length=NAME_LENGTH)
    known_as = models.CharField(max_length=NAME_LENGTH)  # for when no holding names it
    # In place of the holdings' name for it. Those that are shown under one name are joined.
    name = models.CharField(max_length=NAME_LENGTH, blank=True)
    english = models.CharField(max_length=NAME_LENGTH, blank=True)
    hidden = models.BooleanField(default=False)
    introduction = models.TextField(blank=True)
    introduction_en = models.TextField(blank=True)
    # Keys of entries. A merged entry's key stays, and is read as the kept one's, so an undone merge restores all.
    added = models.JSONField(default=list)  # top picks beyond those that the holdings name
    dropped = models.JSONField(default=list)  # those that the holdings name, but the editors do not want
    order = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["library", "kind", "key"], name="one_arrangement_a_shelf")]

    def __str__(self) -> str:
        return self.key


class PrefersDisciplines(models.Model):
    """The library's portal browses by the disciplines, though the library has subjects of its own."""

    library = models.OneToOneField(Library, models.CASCADE, primary_key=True, related_name="+")

    def __str__(self) -> str:
        return str(self.library)


class HiddenResource(models.Model):
    """A free resource that the library's portal does not list."""

    library = models.ForeignKey(Library, models.CASCADE, related_name="+")
    entry = models.ForeignKey(Entry, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["library", "entry"], name="hidden_once")]

    def __str__(self) -> str:
        return f"{self.library}: {self.entry}"
