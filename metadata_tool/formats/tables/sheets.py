"""Which sheets of a workbook are lists to read. A cover, a legend or a list of what was cancelled is none."""

import re
from collections.abc import Sequence

from concordance.words.spelling import fold
from metadata_tool.schema.findings import gettext_noop as _

from ..shared.limits import UnreadableFile
from ..shared.source import Sheet, Source
from .contents import is_address
from .grid import filled
from .heading_words import meaning_of
from .headings import field_of, heading_key
from .layout import Layout
from .word_tables import telling_words

# A legend or a list of providers has these too.
_OF_ANY_TABLE = {"id", "name", "short_name", "description", "internal_note", "updated"}
_SMALL_WORDS = {"und", "and", "zum", "zur", "me", "ausfuellen", "liste", "list"}
_FEWEST_RECORDS = 3


def chosen_sheets(layouts: Sequence[Layout], source: Source) -> list[Layout]:
    """Those to read, if they have names. The source learns of all."""
    if len(layouts) == 1 and not layouts[0].grid.name:
        return list(layouts)
    names = [layout.grid.name for layout in layouts]
    lists = _lists_among(layouts)
    source.sheets = [
        Sheet(x.grid.name, x.grid.size - x.header.end, is_read=False, may_be_list=x in lists or _may_be_list(x))
        for x in layouts
    ]
    for name in source.sheet_choices:
        if name not in names:
            note = _("There is no sheet “%(name)s”. The sheets are: %(names)s")
            raise UnreadableFile(note, name=name, names=", ".join(names))
    return [layout for layout in layouts if layout.grid.name in source.sheet_choices] or lists


def _lists_among(layouts: Sequence[Layout]) -> list[Layout]:
    current = [x for x in layouts if not x.grid.is_hidden and (len(layouts) == 1 or not _is_retired(x.grid.name))]
    tables = _without_past_years([layout for layout in current if not _is_cover(layout)])
    named = [layout for layout in tables if layout.has_names and layout.has_header]
    main = [layout for layout in named if not _is_aside(layout.grid.name)]
    if clear := [layout for layout in main if _is_rich(layout)]:
        found = [x for x in named if x in clear or any(_resembles(x, other) for other in clear)]
    else:
        # A list whose names were not found must not lose to a sheet that merely has some.
        with_addresses = [x for x in tables if x.has_addresses and not _is_aside(x.grid.name) and x not in named]
        found = with_addresses or [layout for layout in named if _is_rich(layout)] or main or named
        found = found or [layout for layout in tables if _may_be_list(layout)][:1] or tables[:1]
    with_rows = [layout for layout in found if layout.body] or found[:1]
    return [layout for layout in with_rows if layout.kind == with_rows[0].kind]


def _without_past_years(layouts: list[Layout]) -> list[Layout]:
    """A sheet named by a year alone is an earlier state of the list, unless it is the latest and no other has one."""
    yearly = [layout for layout in layouts if re.fullmatch("20[0-9]{2}", layout.grid.name.strip())]
    others = [layout for layout in layouts if layout not in yearly]
    if not yearly or any(layout.has_names and _is_rich(layout) for layout in others):
        return others
    return [max(yearly, key=lambda layout: layout.grid.name.strip()), *others]


def _is_rich(layout: Layout) -> bool:
    further = {column.key for column in layout.columns if column.key not in ("", *_OF_ANY_TABLE)}
    if _has_people(layout) and further <= {"url", "publisher", "publisher_url"}:
        return False
    is_named = any(column.key in ("name", "id") and meaning_of(column.heading).keys for column in layout.columns)
    if not is_named and "publisher" in further and further <= {"url", "publisher", "publisher_url"}:
        return False
    return "url" in further or len(further) > 1


def _has_people(layout: Layout) -> bool:
    return sum("person" in meaning_of(column.heading).notions for column in layout.columns) > 1


def _resembles(layout: Layout, other: Layout) -> bool:
    """A sheet of CD-ROMs has few columns, and one named "Statistik" may be that subject's."""
    if _is_aside(layout.grid.name):
        return layout.header.headings == other.header.headings
    return _name_heading(layout) == _name_heading(other) and not _has_people(layout) and not _has_figures(layout)


def _name_heading(layout: Layout) -> str:
    return next((heading_key(column.heading) for column in layout.columns if column.key == "name"), "")


def _has_figures(layout: Layout) -> bool:
    """Whether it has little but numbers beside its names, as a table of costs or of usage."""
    others = [x for column, x in zip(layout.columns, layout.contents, strict=True) if not column.key and x.cells]
    return bool(others) and not any(content.is_words for content in others)


def _may_be_list(layout: Layout) -> bool:
    """When in doubt it is: then a complete list ends nothing."""
    if not layout.body or _is_cover(layout):
        return False
    if _is_aside(layout.grid.name):
        return "url" in layout.keys and _is_rich(layout) and not _is_named(layout.grid.name, "people")
    if layout.has_header and layout.has_names:
        return True
    is_long = len(layout.body) >= _FEWEST_RECORDS and any(content.is_names for content in layout.contents)
    return is_long or layout.has_addresses


def _is_cover(layout: Layout) -> bool:
    """Its first column has labels, such as "Bibliothek" and "Stand", or the headings that it explains."""
    rows = [[cell.strip() for cell in cells if cell.strip()] for _number, cells in layout.grid.start]
    if max(map(filled, rows)) > 3 or sum(any(map(is_address, cells)) for cells in rows) > max(len(rows) / 3, 1):
        return False
    labels = {cells[0] for cells in rows if _is_label(cells[0])}
    if layout.has_header and all(column.key for column in layout.columns) and len(layout.columns) > 1:
        return False
    return len(labels) >= max(2, len([cells for cells in rows if len(cells) > 1]) * 0.6, len(rows) * 0.4)


def _is_label(cell: str) -> bool:
    words = fold(cell[:100]).split()
    if not words or len(words) > 3 or words[-1].isdecimal():
        return False
    return cell.endswith(":") or words[0] in telling_words("cover") or bool(field_of(cell[:100]))


def _is_named(name: str, *groups: str) -> bool:
    words = {word for word in fold(name).split() if not word.isdecimal()} - _SMALL_WORDS
    return bool(words) and all(any(word in telling_words(group) for group in groups) for word in words)


def _is_aside(name: str) -> bool:
    return _is_named(name, "aside", "people")


def _is_retired(name: str) -> bool:
    """Unlike "Old English" or "Alte Geschichte"."""
    words = [word for word in fold(name).split() if not word.isdecimal()]
    if words[-1:] == ["old"] or words in (["archiv"], ["alte", "liste"], ["old", "list"], ["alte", "datenbanken"]):
        return True
    return not telling_words("retired").isdisjoint(words)


def is_of_cancelled(name: str) -> bool:
    """By its name it has only what the library no longer offers, so it is no part of a complete list."""
    return _is_named(name, "cancelled")
