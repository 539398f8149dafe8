"""A MARC 21 record as plain tuples, and the labels that our writer and our reader agree on."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from metadata_tool.schema.fields import FIELD

# Fields that go as they are: key -> tag, indicators, subfield.
PLAIN_FIELDS = {
    "fees": ("037", "  ", "c"),
    "short_name": ("210", "0 ", "a"),
    "alternative_names": ("246", "3 ", "a"),
    "time_span": ("513", "  ", "b"),
    "description": ("520", "  ", "a"),
    "terms_of_use": ("540", "  ", "a"),
    "copyright": ("542", "  ", "f"),
    "publisher_description": ("545", "  ", "a"),
    "keywords": ("653", "  ", "a"),
}
NOTE_LABELS = {key: f"{FIELD[key].german}: " for key in ("coverage", "search_hints", "fulltext_note")}
LINK_LABELS = {key: FIELD[key].german for key in ("opening_hours_url", "publisher_url")}


_ABBREVIATION = re.compile(r"(?:\b[A-Z]|\.\w|\.\.|\b(?:Inc|Ltd|Co|Corp|Dept|etc|Jr|Verl|Univ|Inst|Bibl))\.$")


def without_isbd(text: str, punctuated: bool) -> str:
    """Without the mark at its end."""
    if not punctuated:
        return text
    text = text.strip()
    if text.endswith((" /", " :", " =", ";", ",", ":")):
        text = text[:-1].rstrip()
    return text[:-1] if text.endswith(".") and not _ABBREVIATION.search(text) else text


class DataField(NamedTuple):
    tag: str
    indicators: str
    subfields: list[tuple[str, str]]
    line: int | None = None

    def all(self, codes: str) -> list[str]:
        return [text for code, text in self.subfields if code and code in codes and text.strip()]

    def first(self, code: str) -> str:
        for found, text in self.subfields:
            if found and found in code and text.strip():
                return text
        return ""


@dataclass(slots=True)
class MarcRecord:
    leader: str = ""
    control: list[tuple[str, str]] = field(default_factory=list)
    data: list[DataField] = field(default_factory=list)
    line: int | None = None
    oai_identifier: str = ""
