"""What a library keeps of its own about an entry."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from concordance.database.columns import BytewiseCharField
from concordance.terms.translator import DATABASE
from metadata_tool.libraries.models import Library
from metadata_tool.released.particulars import HoldingParticulars
from metadata_tool.schema.days import stored_day
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.record import Record, ResourceRecord
from metadata_tool.schema.stated import is_on

from .choices import Kind
from .entries import Entry, Listed
from .licence_term import HoldingQuerySet, LicenceTerm

DELIVERED_ID_LENGTH = 300


def held_record(kind: str, identifier: str, shared: dict[str, Any], own: dict[str, Any]) -> Record:
    values = {**shared, **own, "id": identifier, "updated": max(shared.get("updated", ""), own.get("updated", ""))}
    if not values.get("url") and "type" not in own and values.get("type") != DATABASE and kind == Kind.RESOURCE:
        # The library had it on CD-ROM, and the owner has since made it a type that needs its URL.
        values["url"] = shared.get("url", "")
    return KINDS[kind].from_json(values)


def with_opening_hours(record: Record, library: Library) -> Record:
    if library.opening_hours_url and isinstance(record, ResourceRecord) and not record.opening_hours_url:
        return record.changed({"opening_hours_url": library.opening_hours_url})
    return record


class Holding(HoldingParticulars, Listed):
    """One library's use of an entry. Its listing columns are filled only where it overrides the field."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="holdings")
    library = models.ForeignKey(Library, models.PROTECT, related_name="holdings", verbose_name=_("library"))
    identifier = BytewiseCharField(_("Identifier"), max_length=8, unique=True)
    delivered_id = BytewiseCharField(max_length=DELIVERED_ID_LENGTH, blank=True, db_index=True)
    from_delivery = models.BooleanField(default=False)
    # A holding that was given up stays, so that its identifier is never used for anything else.
    active = models.BooleanField(default=True)
    data = models.JSONField(default=dict)  # the overrides, the local fields and their date
    # Like the listing columns, these are derived from `data`.
    licence_kind = models.CharField(max_length=20, blank=True, editable=False)
    cancel_by = models.DateField(null=True, editable=False)
    licence_start = models.DateField(_("Licence begins"), null=True, blank=True, db_index=True)
    licence_end = models.DateField(_("Licence ends"), null=True, blank=True, db_index=True)
    trial = models.BooleanField(_("Trial access"), default=False)
    use_proxy = models.BooleanField(_("Link through our proxy"), default=True)
    recommended = models.BooleanField(_("Recommended by us"), default=False)
    internal_note = models.TextField(_("Internal note"), blank=True)
    version = models.PositiveIntegerField(default=0)
    seen_version = models.PositiveIntegerField(default=0)  # of the entry
    has_licence_news = models.BooleanField(default=False)  # the central office has entered one, and nobody has seen it
    created_at = models.DateTimeField()
    changed_at = models.DateTimeField()
    stamp = models.BigIntegerField(default=0, db_index=True)  # of the last change that exports can show

    objects = HoldingQuerySet.as_manager()

    class Meta:
        verbose_name = _("holding")
        verbose_name_plural = _("holdings")
        constraints = [models.UniqueConstraint(fields=["library", "entry"], name="one_holding_a_library")]

    def __str__(self) -> str:
        return self.identifier

    @property
    def record(self) -> Record:
        """The description as this library has it, without the library's default opening hours."""
        return held_record(self.entry.kind, self.identifier, self.entry.data, self.data)

    @property
    def exported_record(self) -> Record:
        return with_opening_hours(self.record, self.library)

    @property
    def overridden(self) -> list[str]:
        return [field.key for field in self.entry.table.shared if field.key in self.data] if self.data else []

    @property
    def term(self) -> LicenceTerm:
        return term_in(self.data)

    def list_as(self, record: Record) -> None:
        super().list_as(record)
        own = record if isinstance(record, ResourceRecord) else ResourceRecord()
        if not own.identifiers:
            self.references = ""  # the description's count, and none of the library's links overrules them
        self.licence_kind, self.internal_note = own.licence_kind, record.internal_note
        for key in ("licence_start", "licence_end", "cancel_by"):
            setattr(self, key, stored_day(getattr(own, key)))
        for key in ("trial", "use_proxy", "recommended"):
            setattr(self, key, is_on(FIELD[key], own[key]))

    def snapshot(self) -> dict[str, Any]:
        return {"data": self.data, "active": self.active}


def term_in(values: Mapping[str, Any]) -> LicenceTerm:
    return LicenceTerm(stored_day(values.get("licence_start", "")), stored_day(values.get("licence_end", "")))


def active_by_entry(holdings: Iterable[Holding]) -> dict[int, list[Holding]]:
    """In their order. An entry without any has an empty list."""
    held = defaultdict(list)
    for holding in holdings:
        if holding.active:
            held[holding.entry_id].append(holding)
    return held
