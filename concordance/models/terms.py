"""The portal's vocabularies, and the concordances of the libraries' own terms."""

from collections.abc import Iterable, Mapping

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models, transaction
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from ..words.spelling import term_key

TERM_LENGTH = 200
_three_digits = RegexValidator(r"\A[0-9]{3}\Z", _("A notation has three digits."))
_three_letters = RegexValidator(r"\A[a-z]{3}\Z", _("This code has three lower-case letters."))


def in_german() -> bool:
    return (get_language() or "de").startswith("de")


def in_page_language(german: str, english: str) -> str:
    return german if in_german() else english or german


class Element(models.TextChoices):
    SUBJECT = "subject", _("Subjects")
    TYPE = "type", _("Type")
    LANGUAGE = "language", _("Languages")
    ACCESS = "access", _("Access")
    CONTENT = "content", _("Content types")


class Direction(models.TextChoices):
    IN = "in", _("inward: library to portal")
    OUT = "out", _("outward: portal to library")


class Subject(models.Model):
    notation = models.CharField(_("notation"), max_length=3, unique=True, validators=[_three_digits])
    label = models.CharField(_("caption"), max_length=200, unique=True)
    english = models.CharField(_("English name"), max_length=200, blank=True)
    display_name = models.CharField(
        _("name in the portal"), max_length=200, blank=True, help_text=_("A shorter name. Downloads keep the caption.")
    )
    shown_under = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("shown under"),
        help_text=_("The portal lists its resources under that subject. Downloads do not change."),
    )

    class Meta:
        ordering = ["notation"]
        verbose_name = _("portal subject")
        verbose_name_plural = _("portal subjects")

    def __str__(self) -> str:
        return f"{self.notation} {self.caption}"

    @property
    def caption(self) -> str:
        """For pages. Files always have the German label."""
        return in_page_language(self.label, self.english)

    @property
    def portal_name(self) -> str:
        return (self.display_name if in_german() else self.english) or self.display_name or self.label

    def clean(self) -> None:
        target = self.shown_under
        if target and (target == self or target.shown_under or Subject.objects.filter(shown_under=self.pk or 0)):
            raise ValidationError(
                {"shown_under": _("Choose a subject that is itself shown, and no chain of subjects.")}
            )


class DdcClass(models.Model):
    notation = models.CharField(_("notation"), max_length=3, unique=True, validators=[_three_digits])
    label = models.CharField(_("caption"), max_length=200)
    subject = models.ForeignKey(Subject, models.PROTECT, verbose_name=_("rolls up to"))

    class Meta:
        ordering = ["notation"]
        verbose_name = _("DDC class of the third level")
        verbose_name_plural = _("DDC classes of the third level")

    def __str__(self) -> str:
        return f"{self.notation} {self.label}"


class Language(models.Model):
    name = models.CharField(_("MetaLib name"), max_length=60, unique=True)
    german = models.CharField(_("German name"), max_length=60)
    iso639_2b = models.CharField("ISO 639-2/B", max_length=3, unique=True, validators=[_three_letters])
    iso639_2t = models.CharField("ISO 639-2/T", max_length=3, blank=True, validators=[_three_letters])
    iso639_1 = models.CharField("ISO 639-1", max_length=2, blank=True)
    obsolete_code = models.CharField(_("obsolete code"), max_length=3, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("language")
        verbose_name_plural = _("languages")

    def __str__(self) -> str:
        return self.german if in_german() else self.name.title()


class ResourceType(models.Model):
    name = models.CharField(_("German name"), max_length=60, unique=True)
    english = models.CharField(_("English name"), max_length=60, blank=True)
    spellings = models.TextField(
        _("further spellings"), blank=True, help_text=_("One a line. Deliveries may use them for this type.")
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("resource type")
        verbose_name_plural = _("resource types")

    def __str__(self) -> str:
        return in_page_language(self.name, self.english)


class ContentType(models.Model):
    """What a resource holds, as librarians and readers say it."""

    name = models.CharField(
        _("German name"),
        max_length=60,
        unique=True,
        validators=[RegexValidator(r"\|", _("A name cannot have a bar (|)."), inverse_match=True)],
    )
    english = models.CharField(_("English name"), max_length=60, blank=True)
    kobv_type = models.ForeignKey(
        ResourceType,
        models.PROTECT,
        related_name="+",
        verbose_name=_("KOBV type"),
        help_text=_("A record without a type gets that of its first content type."),
    )
    spellings = models.TextField(
        _("further spellings"), blank=True, help_text=_("One a line. Deliveries may use them for this type.")
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("content type")
        verbose_name_plural = _("content types")

    def __str__(self) -> str:
        return in_page_language(self.name, self.english)


class Concordance(models.Model):
    name = models.CharField(_("name"), max_length=120, unique=True)
    element = models.CharField(_("element"), max_length=10, choices=Element)
    direction = models.CharField(_("direction"), max_length=3, choices=Direction)
    note = models.TextField(_("note"), blank=True)
    shipped = models.BooleanField(_("shipped with the product"), default=False, editable=False)

    class Meta:
        ordering = ["name"]
        verbose_name = _("concordance")
        verbose_name_plural = _("concordances")

    def __str__(self) -> str:
        return self.name

    def sides(self, row: "Row") -> tuple[str, str]:
        """A row's source, as it is looked up, and its target."""
        if self.direction == Direction.IN:
            return term_key(row.library_term), row.portal_term
        return term_key(row.portal_term), row.library_term

    def table(self) -> dict[str, tuple[str, ...]]:
        """Source term -> targets, for `Translator`. Terms that are not mapped yet are absent."""
        table: dict[str, tuple[str, ...]] = {}
        for row in self.rows.all():
            source, target = self.sides(row)
            if target or row.no_equivalent:
                targets = table.get(source, ())
                table[source] = (*targets, target) if target and target not in targets else targets
        return table

    def spelled_table(self) -> dict[str, tuple[str, ...]]:
        """Like `table`, with the source terms as they were typed."""
        inward = self.direction == Direction.IN
        spellings = {self.sides(row)[0]: row.library_term if inward else row.portal_term for row in self.rows.reverse()}
        return {spellings[source]: targets for source, targets in self.table().items()}

    @transaction.atomic
    def set_terms(self, mappings: Mapping[str, tuple[str, ...] | None]) -> None:
        """Give each source term these targets. None removes the term, and no targets mean "no equivalent"."""
        removed = {term_key(term) for term, targets in mappings.items() if targets is None}
        self.rows.filter(pk__in=[row.pk for row in self.rows.all() if self.sides(row)[0] in removed]).delete()
        pairs = [
            (term, target) for term, targets in mappings.items() if targets is not None for target in targets or [""]
        ]
        columns = ("library_term", "portal_term") if self.direction == Direction.IN else ("portal_term", "library_term")
        self.take_rows(Row(no_equivalent=not pair[1], **dict(zip(columns, pair, strict=True))) for pair in pairs)

    @transaction.atomic
    def take_rows(self, rows: Iterable["Row"], *, replace: bool = False) -> None:
        """Store copies of these rows in place of those for the same terms; with `replace`, in place of all."""
        new = {self.sides(row): row for row in rows}
        sources = {source for source, _target in new}
        old = {self.sides(row): row for row in self.rows.all()}
        self.rows.all().delete()
        kept = [] if replace else [row for (source, _target), row in old.items() if source not in sources]
        Row.objects.bulk_create(
            Row(
                concordance=self,
                library_term=row.library_term,
                portal_term=row.portal_term,
                no_equivalent=row.no_equivalent,
                # The file has no column for notes, so a download and upload must not cost them.
                note=row.note or old.get(self.sides(row), row).note,
            )
            for row in [*kept, *new.values()]
        )

    @transaction.atomic
    def copy(self, name: str) -> "Concordance":
        twin = Concordance.objects.create(
            name=free_name(name), element=self.element, direction=self.direction, note=self.note
        )
        twin.take_rows(self.rows.all())
        return twin


class Row(models.Model):
    """One pair of terms. With the target side empty, the term has no equivalent or is not mapped yet."""

    concordance = models.ForeignKey(Concordance, models.CASCADE, related_name="rows", verbose_name=_("concordance"))
    library_term = models.CharField(_("library's term"), max_length=TERM_LENGTH, blank=True)
    portal_term = models.CharField(_("portal's term"), max_length=60, blank=True)
    no_equivalent = models.BooleanField(_("no equivalent"), default=False)
    note = models.CharField(_("note"), max_length=200, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("concordance row")
        verbose_name_plural = _("concordance rows")
        unique_together = [("concordance", "library_term", "portal_term")]

    def __str__(self) -> str:
        return f"{self.library_term} – {self.portal_term}"


class Change(models.Model):
    """One save of a concordance."""

    concordance = models.ForeignKey(Concordance, models.CASCADE, related_name="changes")
    at = models.DateTimeField(auto_now_add=True)
    author = models.CharField(max_length=150, blank=True)
    terms = models.JSONField()  # source term, its targets before, its targets after; null where it had no row

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.at:%Y-%m-%d %H:%M}"


def free_name(wanted: str) -> str:
    """A name that no concordance has yet."""
    wanted = wanted[:110]
    taken = set(Concordance.objects.filter(name__startswith=wanted).values_list("name", flat=True))
    names = [wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2))]
    return next(name for name in names if name not in taken)
