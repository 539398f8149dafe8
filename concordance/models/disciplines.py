"""The fields of study by which readers browse."""

from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from .terms import Subject, in_page_language

_KEY = RegexValidator(
    r"\A[a-z]+(?:-[a-z0-9]+)*\Z", _("Use the letters a to z, with single hyphens between words: soziale-arbeit.")
)


class Discipline(models.Model):
    """Records never have one. It stands for portal subjects, so a change to it changes no record and no download."""

    name = models.CharField(_("German name"), max_length=100, unique=True)
    english = models.CharField(_("English name"), max_length=100, blank=True)
    key = models.CharField(
        _("name in its address"),
        max_length=100,
        unique=True,
        validators=[_KEY],
        help_text=_("Links and the libraries' top picks go by it, so it cannot be changed later."),
    )
    subjects = models.ManyToManyField(Subject, related_name="disciplines", verbose_name=_("portal subjects"))

    class Meta:
        ordering = ["name"]
        verbose_name = _("discipline")
        verbose_name_plural = _("disciplines")

    def __str__(self) -> str:
        return in_page_language(self.name, self.english)
