import re

from django.core.validators import RegexValidator, URLValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from concordance.models.terms import in_german

LONGEST_WELCOME = 600
MOST_LINKS = 4
web_url = URLValidator(["http", "https"], message=_("Enter a web address that begins with https:// or http://."))
_colour = RegexValidator(r"\A#[0-9a-f]{6}\Z", _("A colour looks like #005aa0: six digits from 0 to 9 and a to f."))
_telephone = RegexValidator(r"\A\+?[ ()/.–-]*(?:[0-9][ ()/.–-]*){3,}\Z", _("A number looks like +49 30 1234-56."))


def web_links(links: list[dict[str, str]]) -> None:
    for link in links:
        web_url(link["url"])


class Ground(models.TextChoices):
    """What the header puts behind a logo, so that it shows whatever the library's colour is."""

    WHITE = "white"
    DEEP = "deep"  # the library's colour, darkened if need be
    BLACK = "black"


class Face(models.Model):
    """All but the logo's bytes, so that it can be loaded with the library."""

    library = models.OneToOneField("libraries.Library", models.CASCADE, primary_key=True, related_name="face")
    colour = models.CharField(_("Colour"), max_length=7, blank=True, validators=[_colour])
    welcome = models.TextField(_("Welcome text"), max_length=LONGEST_WELCOME, blank=True)
    welcome_en = models.TextField(_("Welcome text in English"), max_length=LONGEST_WELCOME, blank=True)
    contact_name = models.CharField(_("Desk or person"), max_length=80, blank=True)
    contact_email = models.EmailField(_("E-mail address"), max_length=100, blank=True)
    contact_phone = models.CharField(_("Telephone"), max_length=30, blank=True, validators=[_telephone])
    home_url = models.CharField(_("Our home page"), max_length=300, blank=True, validators=[web_url])
    # Each has a `label` and a `url`.
    links = models.JSONField(_("Further links"), default=list, blank=True, validators=[web_links])
    logo = models.CharField(_("Logo"), max_length=16, blank=True)  # its digest
    logo_width = models.PositiveSmallIntegerField(default=0)
    logo_height = models.PositiveSmallIntegerField(default=0)
    logo_ground = models.CharField(max_length=5, choices=Ground, default=Ground.WHITE)

    def __str__(self) -> str:
        return str(self.library)

    @property
    def shown_welcome(self) -> tuple[str, str] | None:
        """Its language and its text: in the language of the page, or else in the other."""
        german, english = ("de", self.welcome), ("en", self.welcome_en)
        in_order = (german, english) if in_german() else (english, german)
        return next(((language, text) for language, text in in_order if text), None)

    @property
    def has_contact(self) -> bool:
        return bool(self.contact_name or self.contact_email or self.contact_phone)

    @property
    def email_parts(self) -> list[str]:
        """A narrow column can break the address between them."""
        return re.split(r"(?<=[@.])", self.contact_email)

    @property
    def number_to_dial(self) -> str:
        """The 0 of +49 (0)30 is not dialled."""
        number = self.contact_phone
        return re.sub(r"[^+0-9]", "", number.replace("(0)", "") if number.startswith(("+", "00")) else number)


class Logo(models.Model):
    library = models.OneToOneField("libraries.Library", models.CASCADE, primary_key=True, related_name="logo")
    png = models.TextField()  # in Base64, since a backup holds rows as JSON

    def __str__(self) -> str:
        return str(self.library)
