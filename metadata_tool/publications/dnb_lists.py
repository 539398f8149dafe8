"""The values that are offered for a kind of thesis, a licence and a subject group. Others stay allowed."""

from functools import cache
from typing import NamedTuple

from concordance.models.terms import in_page_language
from concordance.shipped_tables import shipped_table

# Those of chapter 3 of the DNB's delivery profile. They go into MARC 502 $b, so they are German on every page.
THESIS_KINDS = (
    "Dissertation",
    "Habilitationsschrift",
    "Bachelorarbeit",
    "Masterarbeit",
    "Magisterarbeit",
    "Diplomarbeit",
    "Staatsexamensarbeit",
)


class Licence(NamedTuple):
    """By the keys of the record's fields."""

    licence: str
    licence_code: str
    licence_url: str


_CREATIVE_COMMONS = "https://creativecommons.org"
_CONDITIONS = ("by", "by-sa", "by-nd", "by-nc", "by-nc-sa", "by-nc-nd")


def _creative_commons(conditions: str, *version: str) -> Licence:
    """The code is built as in the profile's example for MARC 540 $f, `cc-by-3.0.de`."""
    return Licence(
        f"Creative Commons {' '.join(['CC', conditions, *version]).upper()}",
        f"cc-{conditions}-{'.'.join(version)}",
        f"{_CREATIVE_COMMONS}/licenses/{conditions}/{'/'.join(version)}/",
    )


LICENCES = (
    *(_creative_commons(conditions, "4.0") for conditions in _CONDITIONS),
    Licence("Creative Commons CC0 1.0", "cc0-1.0", f"{_CREATIVE_COMMONS}/publicdomain/zero/1.0/"),
    *(_creative_commons(conditions, "3.0", "de") for conditions in _CONDITIONS),
)


@cache
def _subject_groups() -> list[dict[str, str]]:
    return shipped_table("dnb-subject-groups", __package__)


def subject_group_captions() -> dict[str, str]:
    """The DDC-Sachgruppen of the Deutsche Nationalbibliografie, which are not the portal's subjects."""
    return {
        row["notation"]: f"{row['notation']} {in_page_language(row['german'], row['english'])}"
        for row in _subject_groups()
    }
