import builtins
from dataclasses import asdict, dataclass, fields
from datetime import date, datetime
from functools import lru_cache
from operator import attrgetter
from typing import Any, Self

from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, Subquery, Value, When
from django.db.models.functions import Coalesce, Greatest, Least
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from concordance.database.columns import BytewiseCharField
from concordance.terms.translator import DATABASE
from concordance.words.spelling import fold

from ..libraries.actors import Actor
from ..libraries.models import Library
from ..schema.checks import MISSING, NEEDS_URL, obstacles
from ..schema.dates import stamp
from ..schema.fields import Table
from ..schema.findings import Finding
from ..schema.publication import KINDS
from ..schema.record import Record, ResourceRecord
from ..search.likeness import NAME_KEY_LENGTH, name_key
from ..search.names import SORT_KEY_LENGTH, searchable_names, sort_key

URL_KEY_LENGTH = 500
DELIVERED_ID_LENGTH = 300


@lru_cache(maxsize=1024)
def day_of(moment: datetime) -> str:
    return stamp(timezone.localdate(moment))


class Kind(models.TextChoices):
    RESOURCE = "resource", _("Resources")
    PUBLICATION = "publication", _("Publications")


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    PUBLISHED = "published", _("Published")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    # These two are in no list. Their rows stay because their identifiers were public.
    UNDONE = "undone", _("Undone")
    MERGED = "merged", _("Merged")


GONE = (State.UNDONE, State.MERGED)


class Level(models.IntegerChoices):
    NONE = 0, _("none")
    READ = 1, _("read")
    COPY = 2, _("adopt and copy")
    WRITE = 3, _("edit")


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

    class Meta:
        abstract = True

    def list_as(self, record: Record) -> None:
        self.sort_key = sort_key(record)
        self.names = searchable_names(record).strip()
        self.name_key = name_key(fold(record.match_name))
        self.url_key = record.address[:URL_KEY_LENGTH]
        self.type, self.access = record.type, record.access
        self.subjects, self.languages = (
            f"|{'|'.join(terms)}|" if terms else "" for terms in (record.subjects, record.languages)
        )


class EntryQuerySet(models.QuerySet["Entry"]):
    def allowing(self, actor: Actor, level: int = Level.READ, *, or_held: bool = False) -> Self:
        """The one place where rights are applied. Each entry gets `level`, `held` and `trusted`.

        With `or_held`, the library's own holdings pass at any level: it always gets those.
        """
        library, is_draft = actor.library, Q(state=State.DRAFT)
        general = Case(When(is_draft, then=Level.NONE), default=F("general_level"), output_field=models.IntegerField())
        held: Any = Value(False)
        trusted: Any = Value(actor.central)
        own: Any = Least(general, Value(Level.COPY))
        if library is not None:
            grants = Grant.objects.filter(entry=OuterRef("pk"), library=library)
            held = Exists(Holding.objects.filter(entry=OuterRef("pk"), library=library, active=True))
            named = Coalesce(Subquery(grants.values("level")), Level.NONE, output_field=models.IntegerField())
            others = Greatest(general, named, Case(When(held, then=Level.READ), default=Level.NONE))
            own = Case(When(owner=library, then=Level.WRITE), default=others)
            trusted = trusted if actor.central else Q(owner=library) | Q(Exists(grants))
        entries = self.exclude(state__in=GONE).annotate(
            level=Value(Level.WRITE) if actor.central else own, held=held, trusted=trusted
        )
        return entries.filter(Q(level__gte=level) | Q(held=True) if or_held else Q(level__gte=level))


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


@dataclass(frozen=True)
class Particulars:
    """What a library notes about its holding beyond the schema's fields."""

    licence_start: date | None = None
    licence_end: date | None = None
    trial: bool = False
    use_proxy: bool = True
    recommended: bool = False
    internal_note: str = ""

    def to_json(self) -> dict[str, Any]:
        return {key: v.isoformat() if isinstance(v, date) else v for key, v in vars(self).items()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Particulars":
        days = {key: date.fromisoformat(stored[key]) for key in ("licence_start", "licence_end") if stored.get(key)}
        return cls(**{**stored, **days})


_PARTICULARS_OF = attrgetter(*(field.name for field in fields(Particulars)))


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


class Holding(Listed):
    """One library's use of an entry. Its listing columns are filled only where it overrides the field."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="holdings")
    library = models.ForeignKey(Library, models.PROTECT, related_name="holdings", verbose_name=_("library"))
    identifier = BytewiseCharField(_("Identifier"), max_length=8, unique=True)
    delivered_id = BytewiseCharField(max_length=DELIVERED_ID_LENGTH, blank=True, db_index=True)
    from_delivery = models.BooleanField(default=False)
    # A holding that was given up stays, so that its identifier is never used for anything else.
    active = models.BooleanField(default=True)
    data = models.JSONField(default=dict)  # the overrides, the local fields and their date
    licence_start = models.DateField(_("Licence begins"), null=True, blank=True, db_index=True)
    licence_end = models.DateField(_("Licence ends"), null=True, blank=True, db_index=True)
    trial = models.BooleanField(_("Trial access"), default=False)
    use_proxy = models.BooleanField(_("Link through our proxy"), default=True)
    recommended = models.BooleanField(_("Recommended by us"), default=False)
    internal_note = models.TextField(_("Internal note"), blank=True)
    version = models.PositiveIntegerField(default=0)
    seen_version = models.PositiveIntegerField(default=0)  # of the entry
    created_at = models.DateTimeField()
    changed_at = models.DateTimeField()
    stamp = models.BigIntegerField(default=0, db_index=True)  # of the last change that exports can show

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
    def particulars(self) -> Particulars:
        return Particulars(*_PARTICULARS_OF(self))

    @particulars.setter
    def particulars(self, particulars: Particulars) -> None:
        for key, value in asdict(particulars).items():
            setattr(self, key, value)

    def snapshot(self) -> dict[str, Any]:
        return {"data": self.data, "active": self.active, "particulars": self.particulars.to_json()}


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


class Journal(models.Model):
    """The DNB files issues and articles under a linking identifier, which is agreed on once."""

    library = models.ForeignKey(Library, models.CASCADE, related_name="journals")
    title = models.CharField(_("Title"), max_length=300)
    system = models.CharField(
        _("Kind of linking identifier"),
        max_length=4,
        default="issn",
        choices=[("issn", "ISSN"), ("zdb", "ZDB-ID"), ("idn", _("IDN of the DNB")), ("own", _("our own"))],
    )
    identifier = models.CharField(_("Linking identifier"), max_length=90)
    first_year = models.PositiveSmallIntegerField(_("First year online"), null=True, blank=True)

    class Meta:
        ordering = ["title"]
        constraints = [models.UniqueConstraint(fields=["library", "system", "identifier"], name="one_journal_a_link")]

    def __str__(self) -> str:
        return self.title

    @property
    def link(self) -> str:
        return f"{self.system} {self.identifier}"

    @classmethod
    def titles(cls, library: Library | None) -> dict[str, str]:
        return {journal.link: journal.title for journal in cls.objects.filter(library=library)}


class Distinction(models.Model):
    """The central office has looked at two likely duplicates and found them different."""

    first = models.ForeignKey(Entry, models.CASCADE, related_name="+")
    second = models.ForeignKey(Entry, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"{self.first} ≠ {self.second}"


class Counter(models.Model):
    """The last number given to a library's identifiers. Its row is also the lock for making holdings."""

    library = models.OneToOneField(Library, models.CASCADE, primary_key=True, related_name="+")
    last = models.PositiveIntegerField(default=0)
    last_barcode = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.last)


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
