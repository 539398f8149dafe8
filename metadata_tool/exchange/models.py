from dataclasses import asdict, dataclass, field
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from concordance.database.columns import BytewiseCharField

from ..catalogue.models import URL_KEY_LENGTH, Action, Entry, Holding, Kind
from ..libraries.models import Library
from ..schema.findings import Finding
from ..search.likeness import NAME_KEY_LENGTH

NEW, SKIP = "new", "skip"


class Outcome(models.TextChoices):
    CREATED = "created", _("created")
    UPDATED = "updated", _("updated")
    LINKED = "linked", _("linked")
    UNCHANGED = "unchanged", _("unchanged")
    REJECTED = "rejected", _("rejected")
    # A holding that a complete list lacks, or whose record is marked as deleted.
    ENDED = "ended", _("holding ends")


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
        return Options(**self.stored_options)

    @options.setter
    def options(self, options: Options) -> None:
        self.stored_options = asdict(options)

    @property
    def is_busy(self) -> bool:
        return self.status in (self.Status.WAITING, self.Status.RUNNING)

    @property
    def is_open(self) -> bool:
        """Nothing is stored yet, and its options can still change."""
        return self.status in (self.Status.READY, self.Status.FAILED)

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

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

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


class ColumnChoice(models.Model):
    """A correction to the match of a heading, remembered for the library's next table."""

    library = models.ForeignKey(Library, models.CASCADE, related_name="column_choices")
    heading = models.CharField(max_length=100)
    key = models.CharField(max_length=40, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["library", "heading"], name="one_choice_a_heading")]

    def __str__(self) -> str:
        return f"{self.heading} → {self.key}"
