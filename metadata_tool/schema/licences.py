"""The kinds of licence and their reach, with the words that lists have for them."""

from collections.abc import Mapping
from typing import Any

from .findings import gettext_noop as _

KINDS = (
    ("local", _("Local licence")),
    ("consortium", _("Consortium licence")),
    ("national", _("National licence")),
    ("fid", _("FID licence")),
    ("purchase", _("Purchase")),
    ("pay-per-use", _("Pay per use")),
)
REACHES = (
    ("remote", _("Also from outside, with a login")),
    ("on-site", _("Only on site")),
    ("registration", _("After personal registration")),
)
# Beside each code and its label. Tables and MARC get the first, whatever the language of the page.
KIND_WORDS = {
    "local": (
        *("Lokale Lizenz", "lokal", "Lokallizenz", "Campuslizenz", "Einzellizenz", "Hochschullizenz"),
        *("Standortlizenz", "Eigene Lizenz", "Local license", "Campus licence", "Campus license", "Site licence"),
        "Site license",
    ),
    "consortium": (
        *("Konsortiallizenz", "Konsortium", "konsortial", "Konsortiumslizenz", "Konsortialvertrag", "Landeslizenz"),
        *("Allianzlizenz", "Verbundlizenz", "Consortium license", "Consortial licence", "Consortial license"),
    ),
    "national": ("Nationallizenz", "Nationallizenzen", "DFG-Nationallizenz", "National license"),
    "fid": ("FID-Lizenz", "FID-Nationallizenz", "Fachinformationsdienst", "FID license"),
    "purchase": ("Kauf", "gekauft", "Einmalkauf", "Kauflizenz", "Archivkauf", "purchased", "One-time purchase"),
    "pay-per-use": ("Pay-per-Use", "Pay-per-View", "PPU", "PPV", "Einzelabruf"),
    "": ("frei", "kostenfrei", "kostenlos", "frei im Web", "Open Access", "free"),
}
REACH_WORDS = {
    "remote": (
        *("Auch von außerhalb, mit Anmeldung", "Fernzugriff", "extern", "von außerhalb", "auch von außerhalb", "VPN"),
        *("Shibboleth", "Uni-Netz + VPN", "Campusnetz + VPN", "Remote access", "off campus"),
    ),
    "on-site": (
        *("Nur vor Ort", "vor Ort", "im Haus", "nur im Haus", "Lesesaal", "nur im Lesesaal", "Einzelplatz"),
        *("nur in der Bibliothek", "On site only", "In library only"),
    ),
    "registration": (
        *("Nach persönlicher Registrierung", "Registrierung", "nach Registrierung", "mit Registrierung"),
        *("persönliche Registrierung", "Einzelnutzerregistrierung", "Personal registration"),
    ),
}
# They are true only together: the days of one licence with the trial of another would be true of neither.
LICENCE_KEYS = ("licence_kind", "licence_start", "licence_end", "cancel_by", "trial", "seats")


def licence_in(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: values[key] for key in LICENCE_KEYS if values.get(key)}


def with_licence(values: Mapping[str, Any], source: Mapping[str, Any]) -> dict[str, Any]:
    """A holding's values with the licence of `source` in place of their own."""
    return {key: value for key, value in values.items() if key not in LICENCE_KEYS} | licence_in(source)
