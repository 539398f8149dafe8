"""The values in a table's cell."""

import re
from collections.abc import Iterator

from metadata_tool.schema.fields import NO, YES, Field, Shape
from metadata_tool.schema.resource_numbers import DBIS, clean_number, is_number
from metadata_tool.schema.stated import choice_of, says_nothing
from metadata_tool.schema.text import clean_line

from .contents import answer_of, tick_of
from .grid import Listed
from .headings import system_of
from .ticks import ticked_values

BETWEEN_SEMICOLONS = ("keywords", "identifiers", "own_subjects", "collections", "top_subjects")
# Our own tables have a semicolon in these only as part of a name.
_TYPED_BETWEEN_SEMICOLONS = (*BETWEEN_SEMICOLONS, "alternative_names", "publisher_alternative_names")
# In these a "no" is never a value.
_TICKED = ("licence_kind", "reach", "content_types", "own_subjects", "collections", "top_subjects")
_AS_WRITTEN = re.compile(r"(?:(?!https?://)[^|\n]*[^|\n\\]\|)?https?://[^\s|]+")  # as our own tables have a link
_ADDRESS = re.compile(r"(?:https?://|\bwww\.)[^\s|]+", re.IGNORECASE)


def values_of(field: Field, heading: str, cell: str, *, is_typed: bool = False) -> Iterator[tuple[str, str]]:
    """Key and text. The heading can be the value itself, or tell whose numbers the column has."""
    ticked = ticked_values(heading, field.key)
    tick = tick_of(cell) if ticked or field.key in _TICKED else None
    if ticked and field.key == "reach" and not tick and (answer := answer_of(cell)):
        tick, remark = answer
        is_personal = tick == YES and choice_of(field, remark) == "registration"
        yield field.key, remark if is_personal else ticked[0] if tick == YES else ticked[1]
    elif tick and ticked:
        yield field.key, ticked[0] if tick == YES else ticked[1]
    elif tick == NO:
        return
    elif field.shape is Shape.REFERENCE:
        for value in split_cell(field, cell):
            yield field.key, _in_system(system_of(heading), clean_line(value))
    else:
        yield from ((field.key, value) for value in split_cell(field, cell, is_typed=is_typed))
    if field.key == "id" and system_of(heading) == DBIS and is_number(number := _in_system(DBIS, clean_line(cell))):
        yield "identifiers", number


def _in_system(system: str, text: str) -> str:
    if not system or says_nothing(text) or not text[0].isdecimal():
        return text
    return clean_number(f"{system} {text}")


def split_cell(field: Field, cell: str, *, is_typed: bool = False) -> list[str]:
    """Values stand between bars or on lines; in a cell with neither, between semicolons.

    Terms are split at semicolons only later, because a subject's caption can hold one.
    """
    if not field.repeatable:
        return [cell]
    if isinstance(cell, Listed):
        return list(cell.values)
    if field.shape is Shape.LINK:
        return _links_in(cell)
    parts = re.split(r"(?<!\\)\||\n", cell)
    if len(parts) == 1 and field.key in (_TYPED_BETWEEN_SEMICOLONS if is_typed else BETWEEN_SEMICOLONS):
        parts = re.split("[;,]" if field.shape is Shape.REFERENCE else ";", cell)
    if field.key == "isbn":
        parts = [part.zfill(10) if re.fullmatch("[0-9]{8,9}", part) else part for part in parts]  # after a spreadsheet
    if field.key in ("persons", "bodies"):
        parts = [part if "|" in part or not part.strip() else f"{part}|aut" for part in parts]
    return [part.replace("\\|", "|") for part in parts]


def _links_in(cell: str) -> list[str]:
    """Each address ends a link. What stands before it is its label."""
    parts = cell.split(" | ")
    if all(_AS_WRITTEN.fullmatch(part) for part in parts):
        return parts
    links, at = [], 0
    for found in _ADDRESS.finditer(cell):
        before, address, at = cell[at : found.start()], found[0].rstrip(";,"), found.end()
        label = before.strip("\\|;,:( \t\n").replace("|", " ")
        links.append(f"{label}|{address.removesuffix(')') if before.endswith('(') else address}")
    return [*links, cell[at:].strip("|;, \n")]
