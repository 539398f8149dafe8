"""What a sheet's first rows tell: its header, the kind of its records, and the field of each column."""

from collections.abc import Iterator
from dataclasses import dataclass

from metadata_tool.schema.publication import ANY_FIELD
from metadata_tool.schema.text import clean_line

from ..shared.source import Column, Source
from .columns import assign_fields
from .contents import Content, has_password
from .dialects import Dialect, dialect_of, own_kind
from .grid import MOST_COLUMNS, Grid
from .header import ROWS_ABOVE_HEADER, Header, HeaderSearch
from .heading_words import meaning_of
from .headings import field_of, kind_of

_OF_BOOKS = {"persons", "year", "places", "edition", "subtitle", "series", "copies"}


@dataclass(eq=False)
class Layout:
    grid: Grid
    header: Header
    kind: str
    dialect: Dialect
    columns: list[Column]
    contents: list[Content]

    @property
    def keys(self) -> set[str]:
        return {column.key for column in self.columns} - {""}

    @property
    def has_header(self) -> bool:
        return bool(self.header.headings)

    @property
    def has_names(self) -> bool:
        """Or identifiers, which are enough to correct stored records."""
        return not self.keys.isdisjoint(("name", "id"))

    @property
    def has_addresses(self) -> bool:
        return "url" in self.keys or any(column.has_addresses for column in self.columns)

    @property
    def body(self) -> list[list[str]]:
        """The first rows below the header."""
        return [cells for _number, cells in self.grid.start[self.header.end :]]


def layout_of(grid: Grid, source: Source, *, header: Header | None = None) -> Layout:
    """Without `header`, it is looked for."""
    first = [[clean_line(cell) for cell in cells[:MOST_COLUMNS]] for _number, cells in grid.start[:1]]
    if header is None and first and (kind := own_kind(first[0])) and source.kind in ("", kind):
        return _laid_out(grid, Header(first[0], first, 1), kind, source)
    rows = [[clean_line(x[:500]) for x in cells[:MOST_COLUMNS]] for _n, cells in grid.start[: 2 * ROWS_ABOVE_HEADER]]

    def laid_out(kind: str) -> Layout:
        return _laid_out(grid, header or HeaderSearch(rows, kind, source.column_choices).header(), kind, source)

    layout = laid_out(source.kind or kind_of(cell[:60] for cells in rows[:5] for cell in cells))
    if layout.kind == "publication" and not source.kind and not _lists_publications(layout):
        return laid_out("resource")
    return layout


def _lists_publications(layout: Layout) -> bool:
    """A list of databases may have a column for the ISBN of the odd reference work."""
    if "archive_access" in layout.keys or not layout.body:
        return True
    pairs = zip(layout.columns, layout.contents, strict=True)
    numbers = max((len(x.cells) for column, x in pairs if field_of(column.heading, layout.kind) == "isbn"), default=0)
    of_books = len(layout.keys & _OF_BOOKS)
    if not numbers:
        return of_books > 1 and not layout.has_addresses
    return numbers > len(layout.body) / 2 or of_books > 0 or not layout.has_addresses


def _laid_out(grid: Grid, header: Header, kind: str, source: Source) -> Layout:
    body = [cells for _number, cells in grid.start[header.end :] if cells not in header.rows]
    width = len(header.headings) or min(max(map(len, body), default=0), MOST_COLUMNS)
    given = [heading[:100] for heading in header.headings] or [""] * width
    columns = [Column(heading or f"({_letters(at)})", "", "") for at, heading in enumerate(given)]
    contents = [Content(_cells_at(at, body)) for at in range(width)]
    dialect = dialect_of(given, kind)
    assign_fields(columns, contents, kind, choices=source.column_choices, known=dialect.keys, attended=source.attended)
    layout = Layout(grid, header, kind, dialect, columns, contents)
    for column, content in zip(columns, contents, strict=True):
        if content.cells:
            column.has_addresses = content.shows_addresses if column.key == "name" else content.has_addresses
            column.example = example_of(column, content.cells[0])
    if _rests_on_nothing(layout):
        for column in columns:
            if column.guessed and column.key == "name":
                column.key, column.guessed = "", False
    return layout


def _rests_on_nothing(layout: Layout) -> bool:
    """With no known heading and no address, nothing tells that the first row is a header and the rest a list."""
    if not layout.has_header or layout.has_addresses:
        return False
    return all(column.guessed and not meaning_of(column.heading).keys for column in layout.columns if column.key)


def example_of(column: Column, cell: str) -> str:
    """Nothing of an internal note or a password: the example is stored with the delivery's report."""
    if column.key:
        is_secret = ANY_FIELD[column.key].internal
    else:
        is_secret = not meaning_of(column.heading).notions.isdisjoint(("secret", "internal", "login", "note"))
    example = "" if is_secret else clean_line(cell[:300])[:120]
    return "" if has_password(example) else example


def _cells_at(at: int, rows: list[list[str]]) -> Iterator[str]:
    return (cells[at] for cells in rows if at < len(cells) and cells[at])


def _letters(at: int) -> str:
    return (_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)
