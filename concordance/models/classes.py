"""Classifications as a thesaurus, and the concordances between them (MILOS study, chapters 4 and 5)."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from ..classes.notations import LONGEST_NOTATION, NAMES, bounds, ends_of, is_well_formed, scheme_code
from ..database.columns import BytewiseCharField

_RANGE = 2 * LONGEST_NOTATION + 20


class Scheme(models.Model):
    code = models.SlugField(_("code"), max_length=30, unique=True)
    name = models.CharField(_("name"), max_length=200)
    uri = models.CharField("URI", max_length=300, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("classification")
        verbose_name_plural = _("classifications")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def named(cls, name: str) -> "Scheme":
        code = scheme_code(name)
        return cls.objects.get_or_create(code=code, defaults={"name": NAMES.get(code, name[:200])})[0]


class Concept(models.Model):
    scheme = models.ForeignKey(Scheme, models.CASCADE, related_name="concepts", verbose_name=_("classification"))
    notation = BytewiseCharField(_("notation"), max_length=LONGEST_NOTATION)
    uri = models.CharField("URI", max_length=300, blank=True)
    labels = models.JSONField(default=dict)  # by language
    catchwords = models.TextField(_("catchwords"), blank=True, help_text=_("One a line."))
    note = models.TextField(_("note"), blank=True)
    subjects = models.CharField(max_length=100, blank=True, editable=False)  # the portal's, by the concordances

    class Meta:
        ordering = ["scheme_id", "notation"]
        verbose_name = _("class")
        verbose_name_plural = _("classes")
        constraints = [models.UniqueConstraint(fields=["scheme", "notation"], name="one_class_a_notation")]

    def __str__(self) -> str:
        return f"{self.notation} {self.label}"

    @property
    def label(self) -> str:
        wanted = (get_language() or "de")[:2]
        return str(self.labels.get(wanted) or self.labels.get("de") or next(iter(self.labels.values()), ""))

    @property
    def value(self) -> str:
        """As a record names it."""
        return f"{self.scheme.code} {self.notation}"


class ConceptLink(models.Model):
    class Kind(models.TextChoices):
        BROADER = "broader", _("Broader class")
        SEE = "see", _("See")
        SEE_ALSO = "see_also", _("See also")

    source = models.ForeignKey(Concept, models.CASCADE, related_name="links")
    kind = models.CharField(_("relation"), max_length=10, choices=Kind)
    target = models.ForeignKey(Concept, models.CASCADE, related_name="inverse", verbose_name=_("class"))
    topic = models.CharField(_("for the topic"), max_length=300, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("relation")
        verbose_name_plural = _("relations")

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.target}"


class ConceptWord(models.Model):
    """The catchword index: a form of a word, and a class to which it leads."""

    form = BytewiseCharField(max_length=60, db_index=True)
    concept = models.ForeignKey(Concept, models.CASCADE, related_name="words")
    weight = models.PositiveSmallIntegerField()

    def __str__(self) -> str:
        return self.form


class Mapping(models.Model):
    """Either side is a notation or a range. Its class need not be loaded."""

    class Kind(models.TextChoices):
        UNKNOWN = "", _("not stated")
        EXACT = "exact", _("exact match")
        CLOSE = "close", _("close match")
        BROAD = "broad", _("broader match")
        NARROW = "narrow", _("narrower match")
        RELATED = "related", _("related match")

    from_scheme = models.ForeignKey(Scheme, models.CASCADE, related_name="+", verbose_name=_("from classification"))
    from_notation = models.CharField(_("from notation"), max_length=_RANGE)
    to_scheme = models.ForeignKey(Scheme, models.CASCADE, related_name="+", verbose_name=_("to classification"))
    to_notation = models.CharField(_("to notation"), max_length=_RANGE)
    kind = models.CharField(_("kind of match"), max_length=10, choices=Kind, blank=True)
    source = models.CharField(_("source"), max_length=255, blank=True)
    from_uri = models.CharField(max_length=300, blank=True, editable=False)
    to_uri = models.CharField(max_length=300, blank=True, editable=False)
    from_low = BytewiseCharField(max_length=_RANGE, editable=False)
    from_high = BytewiseCharField(max_length=_RANGE, editable=False)
    to_low = BytewiseCharField(max_length=_RANGE, editable=False)
    to_high = BytewiseCharField(max_length=_RANGE, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("mapping between classifications")
        verbose_name_plural = _("mappings between classifications")
        indexes = [
            models.Index(fields=[f"{side}_scheme", f"{side}_high"], name=f"mapping_{side}") for side in ("from", "to")
        ]

    def __str__(self) -> str:
        return f"{self.from_notation} → {self.to_notation}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.set_bounds()
        super().save(*args, **kwargs)

    def set_bounds(self) -> None:
        self.from_low, self.from_high = bounds(self.from_scheme.code, self.from_notation)
        self.to_low, self.to_high = bounds(self.to_scheme.code, self.to_notation)

    def clean(self) -> None:
        for side in ("from", "to"):
            if scheme := getattr(self, f"{side}_scheme", None):
                text = getattr(self, f"{side}_notation")
                ends, (low, high) = ends_of(scheme.code, text), bounds(scheme.code, text)
                if len(ends) > 2 or low > high or not all(is_well_formed(scheme.code, end) for end in ends):
                    values = {"text": text[:100], "scheme": scheme.code.upper()}
                    raise ValidationError(_("“%(text)s” is no notation or range of the %(scheme)s.") % values)
                setattr(self, f"{side}_notation", " - ".join(ends))


class Translation(models.Model):
    """Lets a German query find English descriptions. It comes from a word list, or from a scheme's labels."""

    scheme = models.ForeignKey(Scheme, models.CASCADE, related_name="+")
    german = BytewiseCharField(max_length=60, db_index=True)  # a base form
    english = models.CharField(max_length=200)

    def __str__(self) -> str:
        return f"{self.german}: {self.english}"
