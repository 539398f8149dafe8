"""Tables whose headings are fixed: our own, KBART, and DBIS's."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from concordance.terms.translator import FREE, LICENSED
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.resource_numbers import DBIS, ISSN, ZDB

from .grid import Absent
from .rows import unquoted

Cells = dict[str, str]  # a row, by the `plain_heading` of each column


@dataclass(frozen=True)
class Dialect:
    keys: Mapping[str, str] = field(default_factory=dict)
    rewritten: Callable[[Cells], Cells] | None = None  # the cells that must be put another way
    partial: frozenset[str] = frozenset()  # as in `Incoming`
    merged: frozenset[str] = frozenset()  # headings whose cells go into another column's
    is_ours: bool = False


_ISSN = re.compile("[0-9]{4}-?[0-9]{3}[0-9Xx]")
_ISBN = re.compile("(?:97[89])?[0-9]{9}[0-9Xx]")
_YEAR = re.compile(r"\b[12][0-9]{3}\b")
_ACCESS_TYPES = {"F": FREE, "P": LICENSED}
_DEPTHS = {
    "fulltext": "Volltext",
    "selected articles": "Ausgewählte Artikel im Volltext",
    "abstracts": "Abstracts",
}


def _standard_number(text: str) -> str:
    if _ISSN.fullmatch(text):
        return f"{ISSN} {text}"
    digits = text.replace("-", "")
    return f"isbn {digits.upper()}" if _ISBN.fullmatch(digits) else text


def _from_kbart(cells: Cells) -> Cells:
    def text(heading: str) -> str:
        return cells.get(heading, "").strip()

    first, last = (_YEAR.search(text(f"date_{edge}_issue_online")) for edge in ("first", "last"))
    return {
        "print_identifier": _standard_number(text("print_identifier")),
        "online_identifier": _standard_number(text("online_identifier")),
        "zdb_id": text("zdb_id") and f"{ZDB} {text('zdb_id')}",
        "date_first_issue_online": f"{first[0]} - {last[0] if last else ''}".strip() if first else Absent(),
        "access_type": _ACCESS_TYPES.get(text("access_type").upper(), text("access_type")),
        "coverage_depth": _DEPTHS.get(text("coverage_depth").lower(), text("coverage_depth")),
    }


# These tell of volumes and editions, or have the provider's own numbers, which two providers can both give.
_KBART_UNUSED = re.compile("num_|date_(?!first)|monograph_|first_editor|embargo_|publication_type|.*title_id")
_KBART_KEYS = {
    "publication_title": "name",
    "print_identifier": "identifiers",
    "online_identifier": "identifiers",
    "zdb_id": "identifiers",
    "date_first_issue_online": "time_span",
    "title_url": "url",
    "first_author": "creator",
    "coverage_depth": "fulltext_note",
    "coverage_notes": "coverage",
    "notes": "internal_note",
    "publisher_name": "publisher",
    "access_type": "access",
}
_DBIS_KEYS = {"DBIS-Ressource_ID": "identifiers", "Titel": "name", "Frontdoor-URL": "identifiers"}
_OURS = {
    kind: Dialect({field.german: field.key for field in record.TABLE.exported}, is_ours=True)
    for kind, record in KINDS.items()
}
# Those of the first release: later ones have added columns.
_ALWAYS_WRITTEN = {
    kind: {field.german for field in record.TABLE.exported if not field.newer} for kind, record in KINDS.items()
}


def plain_heading(heading: str) -> str:
    return heading.lower().replace(" ", "_")


def own_kind(headings: Sequence[str]) -> str:
    """What the table lists, if it is one of our own exports."""
    return next((kind for kind, written in _ALWAYS_WRITTEN.items() if written.issubset(headings)), "")


def dialect_of(headings: Sequence[str], kind: str) -> Dialect:
    if own_kind(headings) == kind:
        return _OURS[kind]
    names = {heading: plain_heading(heading) for heading in headings}
    if kind == "resource" and {"publication_title", "title_url"}.issubset(names.values()):
        keys = {heading: _KBART_KEYS[name] for heading, name in names.items() if name in _KBART_KEYS}
        keys |= {heading: "" for heading, name in names.items() if _KBART_UNUSED.match(name)}
        return Dialect(keys, _from_kbart, frozenset({"identifiers"}), frozenset({"date_last_issue_online"}))
    if kind == "resource" and _DBIS_KEYS.keys() <= set(headings):
        return Dialect(_DBIS_KEYS, _from_dbis, frozenset({"identifiers"}))
    return Dialect()


def _from_dbis(cells: Cells) -> Cells:
    """It quotes a title twice. The frontdoor is DBIS's page, so where its form is new to us the number says it all."""
    number = cells.get("dbis-ressource_id", "").strip()
    changed = {"titel": unquoted(cells.get("titel", ""))}
    return changed | {"frontdoor-url": f"{DBIS} {number}"} if number.isdecimal() else changed
