"""Records from the rows of a table."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from metadata_tool.schema.fields import Field, Shape
from metadata_tool.schema.findings import error, obstacle, warning
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.publication import ANY_FIELD, KINDS
from metadata_tool.schema.publication_fields import BOOK
from metadata_tool.schema.text import clean_line
from metadata_tool.schema.urls import clean_url, is_web_url

from ..shared.incoming import Collector, Incoming
from ..shared.limits import UnreadableFile
from ..shared.source import Column, Source
from .headings import field_of as field_for_heading
from .headings import heading_key, kind_of
from .rows import Linked, Row, is_workbook, read_sheets

_ROWS_ABOVE_HEADER = 20
_MOST_COLUMNS = 300
# What databases and spreadsheets print for "no value".
_NOTHING = {"null", "NULL", "#N/A", "#NV"}


def read(source: Source) -> Iterator[Incoming]:
    """The first sheet with a column of names or identifiers; other sheets are named in a warning."""
    chosen, others, stated = None, [], source.kind
    for name, rows in read_sheets(source):
        start = list(islice(rows, _ROWS_ABOVE_HEADER))
        if chosen is not None:
            others.append(name)
            continue
        source.kind = stated or kind_of(cell[:60] for _number, cells in start[:5] for cell in cells[:_MOST_COLUMNS])
        columns, skipped = _columns(start, source)
        usable = any(column.key in ("name", "id") for column in columns)
        if usable or not source.columns:
            source.columns = columns
        if usable:
            chosen = name
            filled = sorted(sum(bool(cell.strip()) for cell in cells) for _number, cells in start[skipped:])
            yield from _records(chain(start[skipped:], rows), source, bool(filled) and filled[len(filled) // 2] > 2)
        else:
            others.append(name)
    if chosen is None:
        headings = ", ".join(column.heading for column in source.columns)
        raise UnreadableFile(_("No column was recognised as the name. The headings are: %(names)s"), names=headings)
    if others:
        note = _("Only the sheet “%(name)s” was read, not: %(others)s")
        source.findings.append(warning("", note, name=chosen, others=", ".join(others)))
    source.note_unused(column.heading for column in source.columns if not column.key and column.example)


def _columns(start: list[Row], source: Source) -> tuple[list[Column], int]:
    """The columns, and how many rows the header and what stands above it take."""

    field_of = partial(field_for_heading, kind=source.kind)

    def key_of(heading: str) -> str:
        return source.column_choices.get(heading_key(heading), field_of(heading))

    rows = [[clean_line(cell) for cell in cells[:_MOST_COLUMNS]] for _number, cells in start]
    # A row with an address is a record, and the header cannot stand below it.
    data = next((at for at, cells in enumerate(rows) if any(map(is_web_url, cells))), len(rows))
    # Unless it is a title that names its source: then a row of known headings follows.
    below = (at + 1 for at in range(data, len(rows)) if len({*map(field_of, rows[at])} - {""}) > 1)
    if not any("name" in map(field_of, cells) and sum(map(bool, cells)) > 1 for cells in rows[:data]):
        data = next(below, data)
    scores = [
        (len({field_of(cell) or key_of(cell) for cell in cells} - {""}), sum(map(bool, cells))) for cells in rows[:data]
    ]
    widest = max((sum(map(bool, cells)) for cells in rows), default=0)
    # The first row with about as many cells as the records have, unless another has clearly more known headings.
    header = next((at for at, (_known, width) in enumerate(scores) if width > widest / 2), None)
    best = max(range(len(scores)), key=lambda at: scores[at][0], default=None)
    if best is not None and scores[best][0] > (max(scores[header][0], 1) if header is not None else 1):
        header = best
    # A header in two rows: the lower one names the columns.
    if header is not None and header + 1 < len(scores) and scores[header + 1][0] >= max(scores[header][0], 2):
        header += "name" in map(field_of, rows[header + 1]) and scores[header + 1][0] > scores[header + 1][1] / 2
    if header is not None and widest == 1 and not scores[header][0]:
        header = next((at for at, (known, _width) in enumerate(scores) if known), header)
    headings, body = ([], rows) if header is None else (rows[header], rows[header + 1 :])
    columns = []
    for at in range(len(headings) or max(map(len, rows), default=0)):
        heading = (headings[at][:100] if at < len(headings) else "") or f"({_letters(at)})"
        example = next((cells[at][:120] for cells in body if at < len(cells) and cells[at]), "")
        columns.append(Column(heading, key_of(heading), example))
    return _one_column_a_field(columns, source), 0 if header is None else header + 1


def _letters(at: int) -> str:
    return (_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


def _one_column_a_field(columns: list[Column], source: Source) -> list[Column]:
    """Of `Name` and `Datenbank`, only one can be the name. The user's choice comes first."""
    taken = set()
    for column in sorted(columns, key=lambda column: heading_key(column.heading) not in source.column_choices):
        field = KINDS[source.kind].TABLE.by_key.get(column.key)
        if field is None or (column.key in taken and not field.repeatable and field.shape is not Shape.TEXT):
            column.key = ""
        taken.add(column.key)
    return columns


def _with_links(columns: list[Column], cells: list[str]) -> Iterator[tuple[str, str]]:
    """Field and text. A link stands in for a text such as "zur Datenbank", and a linked name gives the URL."""
    values = [(column.key, cell) for column, cell in zip(columns, cells, strict=False) if column.key]
    has_url = any(key == "url" and cell.strip() for key, cell in values)
    for key, cell in values:
        link = cell.link if isinstance(cell, Linked) and is_web_url(cell.link) else ""
        if link and ANY_FIELD[key].shape is Shape.URL and not is_web_url(clean_url(clean_line(cell))):
            cell = link
        if link and key == "name" and not has_url:
            yield "url", link
        if key == "name" or cell.strip() not in _NOTHING:
            yield key, cell


def _records(rows: Iterator[Row], source: Source, mostly_full: bool) -> Iterator[Incoming]:
    columns, in_text = source.columns, not is_workbook(source)
    carried = frozenset(column.key for column in columns if column.key)
    header = [column.heading for column in columns]
    short_rows, number, cells = 0, 0, header
    for number, cells in rows:
        if [cell.strip() for cell in cells] == header:  # printed again on each page, or two files joined
            continue
        short_rows += len(cells) < len(columns)
        collector = Collector(number, KINDS[source.kind])
        incoming = collector.incoming
        incoming.carried, incoming.typed_lists = carried, True
        if len(columns) < _MOST_COLUMNS and any(cell.strip() for cell in cells[len(columns) :]):
            note = _("The row has more cells than the header. Is a separator not in quotation marks?")
            incoming.findings.append(error("", note))
        for column, cell in zip(columns, cells, strict=False):
            column.example = column.example or clean_line(cell)[:120]
        for key, cell in _with_links(columns, cells):
            for value in split_cell(collector.fields[key], cell):
                collector.add(key, value)
        if source.kind == "publication":
            _as_media_list(collector)
        if mostly_full and collector.has("name") and sum(bool(cell.strip()) for cell in cells) == 1:
            incoming.findings.append(obstacle("", _("The row has only a name. Is it a heading or a total?")))
        if len(cells) < len(columns):
            incoming.carried = frozenset(column.key for column in columns[: len(cells)] if column.key)
        incoming.carried |= {"url"} if collector.has("url") else set()
        yield collector.finish()
    if in_text and short_rows == 1 and len(cells) < len(columns) and not source.ends_with_line_end():
        raise UnreadableFile(_("The file breaks off in the middle of a row."), number)


def _as_media_list(collector: Collector) -> None:
    if not collector.has("type"):
        collector.add("type", BOOK)
    collector.incoming.weak_id = True


def split_cell(field: Field, cell: str) -> list[str]:
    """Values stand between bars or on lines; in a cell with neither, between semicolons.

    Terms are split at semicolons only later, because a subject's caption can hold one.
    """
    if not field.repeatable:
        return [cell]
    parts = re.split(r"(?<!\\)\||\n", cell)
    if len(parts) == 1 and field.key == "keywords":
        parts = cell.split(";")
    if field.key == "isbn":
        parts = [part.zfill(10) if re.fullmatch("[0-9]{8,9}", part) else part for part in parts]  # after a spreadsheet
    if field.key in ("persons", "bodies"):
        parts = [part if "|" in part or not part.strip() else f"{part}|aut" for part in parts]
    return [part.replace("\\|", "|") for part in parts]
