from copy import deepcopy
from dataclasses import asdict, dataclass, field
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from concordance.database.columns import BytewiseCharField
from concordance.models import Element

from ..catalogue.models import URL_KEY_LENGTH, Action, Entry, Holding, Kind
from ..libraries.models import Library
from ..schema.findings import Finding
from ..schema.urls import is_web_url
from ..search.likeness import NAME_KEY_LENGTH

NEW, SKIP = "new", "skip"
ADOPT, CREATE = "adopt", "create"
KEEP, REPLACE = "keep", "replace"


class Outcome(models.TextChoices):
    CREATED = "created", _("created")
    UPDATED = "updated", _("updated")
    LINKED = "linked", _("linked")
    UNCHANGED = "unchanged", _("unchanged")
    REJECTED = "rejected", _("rejected")
    # A holding that a complete list lacks, or whose record is marked as deleted.
    ENDED = "ended", _("holding ends")


@dataclass
class RowChoice:
    """What the user has decided in the preview about one row."""

    left_out: bool = False
    ticks: dict[str, bool] = field(default_factory=dict)  # field -> whether the file's value is taken
    subjects: list[str] | None = None  # in place of the suggested ones
    url: str = ""
    is_cd_rom: bool = False

    @property
    def web_url(self) -> str:
        """A mistyped `url` stays for the user to correct, but is not used."""
        return self.url if is_web_url(self.url) else ""


def row_key(number: int | None, entry: int | None) -> str:
    """A batch edit's rows, and the holdings that a complete list ends, have no number."""
    return str(number) if number else f"e{entry}"


@dataclass
class Options:
    """What the user has said about a delivery."""

    format: str = ""
    encoding: str = ""
    kind: str = ""
    columns: dict[str, str] = field(default_factory=dict)  # heading key -> field
    defaults: list[tuple[str, str]] = field(default_factory=list)
    complete: bool = False
    suggest: bool = False  # subjects for records without any
    unattended: bool = False  # nobody sees a preview
    terms: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # element -> term -> the portal's
    answers: dict[str, str] = field(default_factory=dict)  # record number -> NEW, SKIP or an identifier
    batch: dict[str, Any] = field(default_factory=dict)  # in place of a file: a `batch.BatchEdit`
    sheets: list[str] = field(default_factory=list)  # none: each that holds a list
    namesakes: str = CREATE  # or ADOPT, for a record whose name clearly matches
    existing: str = REPLACE  # or KEEP the values that no delivery of the library brought
    cd_roms: bool = False  # records without a URL are CD-ROMs
    asks: bool = False  # a user goes through the steps in the browser
    rows: dict[str, dict[str, Any]] = field(default_factory=dict)  # `row_key` -> a `RowChoice`

    def choice(self, key: str) -> RowChoice:
        return RowChoice(**self.rows.get(key, {}))


class Delivery(models.Model):
    """A file, or a batch edit, on its way through preview, commit and undo."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        READY = "ready", _("Preview")
        FAILED = "failed", _("Failed")
        COMMITTED = "committed", _("Committed")
        UNDONE = "undone", _("Undone")

    class Job(models.TextChoices):
        PREVIEW = "preview"
        COMMIT = "commit"
        UNDO = "undo"

    library = models.ForeignKey(Library, models.PROTECT, related_name="deliveries")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    file = models.FileField(upload_to="deliveries/%Y", blank=True)
    name = models.CharField(max_length=255)
    stored_options = models.JSONField(default=dict)
    status = models.CharField(max_length=10, choices=Status)
    job = models.CharField(max_length=10, choices=Job)
    task_id = models.CharField(max_length=64, blank=True)  # empty where a request or a command does the job itself
    attempts = models.PositiveSmallIntegerField(default=0)
    previews = models.PositiveIntegerField(default=0)  # a commit names the preview that its user saw
    summary = models.JSONField(default=dict)  # see `tally.Tally.to_json`
    failure = models.JSONField(null=True)  # a finding, with its line
    left_alone = models.JSONField(default=list)  # by the undo: identifier, name, finding
    action = models.OneToOneField(Action, models.PROTECT, null=True, related_name="delivery")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("deliveries:detail", args=[self.pk])

    @property
    def options(self) -> Options:
        """A copy, so changing it changes nothing here."""
        return Options(**deepcopy(self.stored_options))

    @options.setter
    def options(self, options: Options) -> None:
        self.stored_options = asdict(options)

    @property
    def is_batch_edit(self) -> bool:
        return not self.file

    @property
    def is_busy(self) -> bool:
        return self.status in (self.Status.WAITING, self.Status.RUNNING)

    @property
    def is_open(self) -> bool:
        """Nothing is stored yet, and its options can still change."""
        return self.status in (self.Status.READY, self.Status.FAILED)

    @property
    def asks_for_names(self) -> bool:
        """Its table is readable, but only the user can tell which column has the names."""
        return bool(self.failure and self.failure.get("lacks_names"))

    @property
    def failure_finding(self) -> Finding | None:
        return Finding.from_json(self.failure) if self.failure else None


class Item(models.Model):
    """What one record will do, or has done."""

    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="items")
    number = models.PositiveIntegerField(null=True)
    line = models.PositiveIntegerField(null=True)
    name = models.TextField()
    kind = models.CharField(max_length=20, choices=Kind)
    outcome = models.CharField(max_length=10, choices=Outcome)
    is_draft = models.BooleanField(default=False)
    has_findings = models.BooleanField(default=False)
    findings = models.JSONField(default=list)  # each with its line
    entry = models.ForeignKey(Entry, models.SET_NULL, null=True, related_name="+")
    basis = models.CharField(max_length=60, blank=True)  # the versions that the preview saw
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    candidates = models.JSONField(null=True)  # the resources that the user is asked about
    sheet = models.TextField(default="")  # where the file has several
    is_namesake = models.BooleanField(default=False)  # its first candidate is clearly the same resource
    offered = models.JSONField(null=True)  # the differences that are not applied: `before` and `after`
    reach = models.PositiveIntegerField(default=0)  # the other libraries that see its change
    wanted = models.JSONField(null=True)  # what the user can add: see `steps.Step.wanted`

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        return row_key(self.number, self.entry_id)

    @property
    def placed_findings(self) -> list[tuple[int | None, Finding]]:
        return [(stored["line"], Finding.from_json(stored)) for stored in self.findings]


class DeliveredAs(models.Model):
    """What a library's file has called one of its holdings. The next file does not know of corrections made since."""

    library = models.ForeignKey(Library, models.CASCADE, related_name="+", db_index=False)
    holding = models.ForeignKey(Holding, models.CASCADE, related_name="delivered_as")
    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="+")
    name = models.TextField()  # folded
    name_key = BytewiseCharField(max_length=NAME_KEY_LENGTH)
    url_key = BytewiseCharField(max_length=URL_KEY_LENGTH)
    identifier = models.TextField()
    oai_identifier = models.TextField()

    class Meta:
        indexes = [
            models.Index(fields=["library", "name_key"], name="delivered_name"),
            models.Index(fields=["library", "url_key"], name="delivered_url"),
        ]

    def __str__(self) -> str:
        return self.name


class Adoption(models.Model):
    """A delivery has adopted a description as it is. The values that it passed over are no change in a later file."""

    holding = models.ForeignKey(Holding, models.CASCADE, related_name="+")
    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="+")
    passed_over = models.JSONField()  # field -> a digest of the file's value

    def __str__(self) -> str:
        return str(self.holding)


class TermChoice(models.Model):
    """An editor's mapping of a term. It serves the library's deliveries until a manager accepts or declines it."""

    library = models.ForeignKey(Library, models.CASCADE, related_name="term_choices")
    element = models.CharField(max_length=20, choices=Element)
    key = models.TextField()  # the term's `term_key`
    term = models.TextField()
    targets = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["library", "element", "key"], name="one_choice_a_term")]

    def __str__(self) -> str:
        return self.term


class ColumnChoice(models.Model):
    """A correction to the match of a heading, remembered for the library's next table."""

    library = models.ForeignKey(Library, models.CASCADE, related_name="column_choices")
    heading = models.CharField(max_length=100)
    key = models.CharField(max_length=40, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["library", "heading"], name="one_choice_a_heading")]

    def __str__(self) -> str:
        return f"{self.heading} → {self.key}"
