"""The shared description, and the rights that its owner gives."""

import builtins
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from concordance.database.columns import BytewiseCharField
from concordance.words.spelling import fold
from metadata_tool.libraries.models import Library
from metadata_tool.schema.checks import MISSING, NEEDS_URL, obstacles
from metadata_tool.schema.dates import stamp
from metadata_tool.schema.fields import Table
from metadata_tool.schema.findings import Finding
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.record import Record, ResourceRecord
from metadata_tool.search.likeness import NAME_KEY_LENGTH, name_key
from metadata_tool.search.names import SORT_KEY_LENGTH, searchable_names, sort_key

from .choices import Kind, Level, State
from .rights_filter import EntryQuerySet

URL_KEY_LENGTH = 500


@lru_cache(maxsize=1024)
def day_of(moment: datetime) -> str:
    return stamp(timezone.localdate(moment))


def _between_bars(values: tuple[str, ...]) -> str:
    return f"|{'|'.join(values)}|" if values else ""


class Listed(models.Model):
    """Columns derived from the record, for lists to filter and sort by."""

    sort_key = BytewiseCharField(max_length=SORT_KEY_LENGTH, editable=False)
    names = models.TextField(editable=False)
    name_key = BytewiseCharField(max_length=NAME_KEY_LENGTH, db_index=True, editable=False)
    url_key = BytewiseCharField(max_length=URL_KEY_LENGTH, db_index=True, editable=False)
    type = models.CharField(_("Type"), max_length=60, editable=False)
    access = models.CharField(_("Access"), max_length=60, editable=False)
    subjects = models.TextField(editable=False)  # |004|510|
    languages = models.TextField(editable=False)
    content_types = models.TextField(editable=False, default="")
    references = models.TextField(editable=False, default="")

    class Meta:
        abstract = True

    def list_as(self, record: Record) -> None:
        self.sort_key = sort_key(record)
        self.names = searchable_names(record).strip()
        self.name_key = name_key(fold(record.match_name))
        self.url_key = record.address[:URL_KEY_LENGTH]
        self.type, self.access = record.type, record.access
        self.subjects, self.languages = _between_bars(record.subjects), _between_bars(record.languages)
        if isinstance(record, ResourceRecord):
            self.content_types, self.references = _between_bars(record.content_types), _between_bars(record.references)


class Entry(Listed):
    """The shared description of a resource. Only `changes.Changes` writes it."""

    identifier = BytewiseCharField(_("Identifier"), max_length=8, unique=True)
    kind = models.CharField(_("Kind"), max_length=20, choices=Kind, default=Kind.RESOURCE)
    owner = models.ForeignKey(Library, models.PROTECT, related_name="entries", verbose_name=_("Owner"))
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.DRAFT)
    general_level = models.PositiveSmallIntegerField(
        _("All libraries may"), choices=Level.choices[1:], default=Level.COPY
    )
    data = models.JSONField()  # the record's shared fields and its date
    findings = models.JSONField(default=list)  # why a delivery could not publish it
    origin = models.ForeignKey("self", models.SET_NULL, null=True, related_name="copies")
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="absorbed")
    version = models.PositiveIntegerField(default=0)
    # The last version that changed what holders see: the description or the state.
    revised_version = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(_("Created"))
    published_at = models.DateTimeField(null=True, db_index=True)  # the first time
    changed_at = models.DateTimeField(_("Changed"))
    stamp = models.BigIntegerField(default=0, db_index=True)

    objects = EntryQuerySet.as_manager()

    # Set by `allowing`: the actor's level, whether its library has a holding, whether it may know the drafts.
    level: int
    held: bool
    trusted: bool

    class Meta:
        verbose_name = _("resource")
        verbose_name_plural = _("resources")
        indexes = [models.Index(fields=["sort_key", "identifier"], name="entry_filing_order")]

    def __str__(self) -> str:
        return str(self.data.get("name", self.identifier))

    def get_absolute_url(self) -> str:
        return reverse(f"{self.kind}s:detail", args=[self.identifier])

    @property
    def record_type(self) -> "builtins.type[Record]":
        return KINDS[self.kind]

    @property
    def table(self) -> Table:
        return self.record_type.TABLE

    @property
    def record(self) -> Record:
        """It is kept for as long as `data` is the same object: a change replaces that."""
        known = vars(self).get("_record")
        if known is None or known[0] is not self.data:
            known = vars(self)["_record"] = self.data, self.record_type.from_json({**self.data, "id": self.identifier})
        record: Record = known[1]
        return record

    @property
    def created_day(self) -> str:
        return day_of(self.created_at)

    @property
    def open_findings(self) -> list[Finding]:
        """What a draft still lacks, and what its delivery could not take over."""
        if self.state != State.DRAFT:
            return []
        stored = map(Finding.from_json, self.findings)
        return [
            *(f for f in stored if f.message.template not in (MISSING, NEEDS_URL)),
            *obstacles(self.record),
        ]

    def snapshot(self) -> dict[str, Any]:
        return {
            "data": self.data,
            "state": str(self.state),
            "owner": self.owner.code,
            "general_level": int(self.general_level),
            "findings": self.findings,
        }


class Grant(models.Model):
    """Raises the level for one named library, and opens a draft to it."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="grants")
    library = models.ForeignKey(Library, models.CASCADE, related_name="grants")
    level = models.PositiveSmallIntegerField(choices=Level.choices[1:])

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entry", "library"], name="one_grant_a_library")]

    def __str__(self) -> str:
        return f"{self.library}: {self.get_level_display()}"
