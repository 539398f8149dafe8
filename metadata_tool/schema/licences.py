"""The kinds of licence and their reach, with the words that files get for them."""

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
# Tables and MARC get the first, whatever the page's language. `concordance.terms.access` reads all other words.
KIND_WORDS = {
    "local": ("Lokale Lizenz",),
    "consortium": ("Konsortiallizenz",),
    "national": ("Nationallizenz",),
    "fid": ("FID-Lizenz",),
    "purchase": ("Kauf",),
    "pay-per-use": ("Pay-per-Use",),
}
REACH_WORDS = {
    "remote": ("Auch von außerhalb, mit Anmeldung", "Internet", "im Internet"),
    "on-site": ("Nur vor Ort",),
    "registration": ("Nach persönlicher Registrierung",),
}
# They are true only together: the days of one licence with the trial of another would be true of neither.
LICENCE_KEYS = ("licence_kind", "licence_start", "licence_end", "cancel_by", "trial", "seats")


def licence_in(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: values[key] for key in LICENCE_KEYS if values.get(key)}


def with_licence(values: Mapping[str, Any], source: Mapping[str, Any]) -> dict[str, Any]:
    """A holding's values with the licence of `source` in place of their own."""
    return {key: value for key, value in values.items() if key not in LICENCE_KEYS} | licence_in(source)
