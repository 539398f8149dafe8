"""Records from the rows of a table."""

from collections.abc import Iterator
from itertools import chain, islice
from statistics import median_high

from metadata_tool.schema.fields import Field, Shape
from metadata_tool.schema.findings import error, obstacle, warning
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.publication import ANY_FIELD, KINDS
from metadata_tool.schema.publication_fields import BOOK
from metadata_tool.schema.text import clean_line
from metadata_tool.schema.urls import clean_url, is_web_url

from ..shared.incoming import Collector, Incoming
from ..shared.limits import NoNameColumn, UnreadableFile
from ..shared.source import Column, Source
from .cells import values_of
from .headings import field_of, heading_key, is_value, kind_of, system_of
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
            body = start[skipped:]
            yield from _records(chain(body, rows), source, mostly_full=_are_mostly_full(body))
        else:
            others.append(name)
    if chosen is None:
        headings = ", ".join(column.heading for column in source.columns)
        raise NoNameColumn(_("No column was recognised as the name. The headings are: %(names)s"), names=headings)
    if others:
        note = _("Only the sheet “%(name)s” was read, not: %(others)s")
        source.findings.append(warning("", note, name=chosen, others=", ".join(others)))
    source.note_unused(column.heading for column in source.columns if not column.key and column.example)


def _filled(cells: list[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


def _are_mostly_full(rows: list[Row]) -> bool:
    """Whether the median row has more than two values."""
    if not rows:
        return False
    return median_high(_filled(cells) for _number, cells in rows) > 2


def _columns(start: list[Row], source: Source) -> tuple[list[Column], int]:
    """The columns, and how many rows the header and what stands above it take."""
    rows = [[clean_line(cell) for cell in cells[:_MOST_COLUMNS]] for _number, cells in start]
    header = _header_row(rows, source)
    if header is None:
        headings, skipped = [], 0
    else:
        headings, skipped = rows[header], header + 1
    columns = []
    for at in range(len(headings) or max(map(len, rows), default=0)):
        given = headings[at][:100] if at < len(headings) else ""
        heading = given or f"({_letters(at)})"
        example = next((cells[at][:120] for cells in rows[skipped:] if at < len(cells) and cells[at]), "")
        columns.append(Column(heading, _key_of(heading, source), example))
    return _one_column_a_field(columns, source), skipped


def _key_of(heading: str, source: Source) -> str:
    """The field that the user chose for a heading, or else the one that it names."""
    return source.column_choices.get(heading_key(heading), field_of(heading, source.kind))


def _fields_named(cells: list[str], kind: str) -> set[str]:
    return {field_of(cell, kind) for cell in cells} - {""}


def _possible_headers(rows: list[list[str]], kind: str) -> list[list[str]]:
    """The first rows, down to the lowest that can be the header."""
    # A row with an address is a record, and the header cannot stand below it.
    first_record = next((at for at, cells in enumerate(rows) if any(map(is_web_url, cells))), len(rows))
    above = rows[:first_record]
    if any("name" in _fields_named(cells, kind) and _filled(cells) > 1 for cells in above):
        return above
    # Unless it is a title that names its source: then a row of known headings follows.
    for at in range(first_record, len(rows)):
        if len(_fields_named(rows[at], kind)) > 1:
            return rows[: at + 1]
    return above


def _header_row(rows: list[list[str]], source: Source) -> int | None:
    """Its place among the rows, if the table has one."""
    candidates = _possible_headers(rows, source.kind)
    if not candidates:
        return None
    known = [_known_headings(cells, source) for cells in candidates]
    widest = max(map(_filled, rows))
    # The first row with about as many cells as the records have, unless another has clearly more known headings.
    header = next((at for at, cells in enumerate(candidates) if _filled(cells) > widest / 2), None)
    most = max(known)
    if most > 1 and (header is None or most > known[header]):
        header = known.index(most)
    if header is None:
        return None
    # A header in two rows: the lower one names the columns.
    lower = header + 1
    if (
        lower < len(candidates)
        and known[lower] >= max(known[header], 2)
        and known[lower] > _filled(rows[lower]) / 2
        and "name" in _fields_named(rows[lower], source.kind)
    ):
        return lower
    # In a list of one column, the width does not tell a title from the header.
    if widest == 1 and not known[header]:
        return next((at for at, count in enumerate(known) if count), header)
    return header


def _known_headings(cells: list[str], source: Source) -> int:
    """How many fields a row names, counting the user's choices."""
    return len({field_of(cell, source.kind) or _key_of(cell, source) for cell in cells} - {""})


def _letters(at: int) -> str:
    return (_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


def _one_column_a_field(columns: list[Column], source: Source) -> list[Column]:
    """Of `Name` and `Datenbank`, only one can be the name. The user's choice comes first."""
    taken = set()
    for column in sorted(columns, key=lambda column: heading_key(column.heading) not in source.column_choices):
        field = KINDS[source.kind].TABLE.by_key.get(column.key)
        if field is None or (column.key in taken and not _takes_more_columns(field, column.heading)):
            column.key = ""
        taken.add(column.key)
    return columns


def _takes_more_columns(field: Field, heading: str) -> bool:
    return field.repeatable or field.shape is Shape.TEXT or is_value(heading, field)


def _with_links(columns: list[Column], cells: list[str]) -> Iterator[tuple[str, str, str]]:
    """Field, heading and text. A link stands in for a text such as "zur Datenbank", and a linked name gives the URL."""
    values = [(x.key, x.heading, cell) for x, cell in zip(columns, cells, strict=False) if x.key]
    has_url = any(key == "url" and cell.strip() for key, _heading, cell in values)
    for key, heading, cell in values:
        link = cell.link if isinstance(cell, Linked) and is_web_url(cell.link) else ""
        if link and ANY_FIELD[key].shape is Shape.URL and not is_web_url(clean_url(clean_line(cell))):
            cell = link
        if link and key == "links" and link not in cell:
            cell = f"{cell}|{link}"
        if link and key == "name" and not has_url:
            yield "url", heading, link
        if cell and (key == "name" or cell.strip() not in _NOTHING):
            yield key, heading, cell


def _collected(number: int, cells: list[str], source: Source, *, mostly_full: bool) -> Collector:
    """One row's values, and what is odd about the row."""
    columns = source.columns
    collector = Collector(number, KINDS[source.kind])
    incoming = collector.incoming
    incoming.typed_lists = True
    if len(columns) < _MOST_COLUMNS and any(cell.strip() for cell in cells[len(columns) :]):
        note = _("The row has more cells than the header. Is a separator not in quotation marks?")
        incoming.findings.append(error("", note))
    for column_key, heading, cell in _with_links(columns, cells):
        for key, value in values_of(collector.fields[column_key], heading, cell):
            if key in collector.fields:
                collector.add(key, value)
    if source.kind == "publication":
        _as_media_list(collector)
    if mostly_full and collector.has("name") and _filled(cells) == 1:
        incoming.findings.append(obstacle("", _("The row has only a name. Is it a heading or a total?")))
    return collector


def _records(rows: Iterator[Row], source: Source, *, mostly_full: bool) -> Iterator[Incoming]:
    columns, in_text = source.columns, not is_workbook(source)
    carried, partial = _keys(columns), _partial_keys(columns)
    header = [column.heading for column in columns]
    short_rows, number, cells = 0, 0, header
    for number, cells in rows:
        if [cell.strip() for cell in cells] == header:  # printed again on each page, or two files joined
            continue
        for column, cell in zip(columns, cells, strict=False):
            column.example = column.example or clean_line(cell)[:120]
        collector = _collected(number, cells, source, mostly_full=mostly_full)
        if len(cells) < len(columns):
            short_rows += 1
            collector.incoming.carried = _keys(columns[: len(cells)])
        else:
            collector.incoming.carried = carried
        collector.incoming.partial = partial
        if collector.has("url"):
            collector.incoming.carried |= {"url"}
        yield collector.finish()
    if in_text and short_rows == 1 and len(cells) < len(columns) and not source.ends_with_line_end():
        raise UnreadableFile(_("The file breaks off in the middle of a row."), number)


def _keys(columns: list[Column]) -> frozenset[str]:
    return frozenset(column.key for column in columns if column.key)


def _partial_keys(columns: list[Column]) -> frozenset[str]:
    """A column of ISSNs says nothing of a DBIS number, nor one with ticks for "Aufsatzdatenbank" of other contents."""

    def is_part(column: Column) -> bool:
        if column.key == "identifiers":
            return bool(system_of(column.heading))
        return is_value(column.heading, ANY_FIELD[column.key])

    return _keys(columns) - {column.key for column in columns if column.key and not is_part(column)}


def _as_media_list(collector: Collector) -> None:
    if not collector.has("type"):
        collector.add("type", BOOK)
    collector.incoming.weak_id = True
