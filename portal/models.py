from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _


class Page(models.Model):
    """A text that the central office writes for the portal."""

    class Name(models.TextChoices):
        IMPRINT = "imprint", _("Imprint")
        PRIVACY = "privacy", _("Privacy")

    name = models.CharField(_("page"), max_length=20, choices=Name, unique=True)
    german = models.TextField(_("German text"), help_text=_("Plain text. Web and e-mail addresses become links."))
    english = models.TextField(_("English text"), blank=True)

    class Meta:
        verbose_name = _("imprint or privacy page")
        verbose_name_plural = _("imprint and privacy")

    def __str__(self) -> str:
        return self.get_name_display()

    @property
    def text(self) -> str:
        return self.english if get_language() == "en" and self.english else self.german


class StepPutAside(models.Model):
    """An optional step of the central office's checklist, which it does without for now."""

    key = models.CharField(max_length=30, unique=True)

    def __str__(self) -> str:
        return self.key
