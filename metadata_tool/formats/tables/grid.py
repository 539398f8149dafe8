"""A sheet's rows and cells, whatever file they came from."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

Row = tuple[int, list[str]]

# What databases and spreadsheets print for "no value".
NOTHING = frozenset(("null", "NULL", "#N/A", "#NV"))
MOST_COLUMNS = 300
ROWS_LOOKED_AT = 220  # for the header, and for what the columns hold


class Linked(str):
    """A cell's text, and the address that a click on it opens."""

    link: str

    def __new__(cls, text: str, link: str | None) -> "Linked":
        cell = super().__new__(cls, text)
        cell.link = link or ""
        return cell


class Listed(str):
    """A cell whose file has told its values apart."""

    values: Sequence[str]

    def __new__(cls, values: Sequence[str]) -> "Listed":
        cell = super().__new__(cls, "; ".join(values))
        cell.values = values
        return cell


class Absent(str):
    """The cell of a key that an object lacks. Unlike an empty one, it takes no stored value away."""


def link_of(cell: str) -> str:
    if isinstance(cell, Listed):
        return link_of(cell.values[0]) if cell.values else ""
    return cell.link if isinstance(cell, Linked) and cell.link.startswith(("http://", "https://")) else ""


def filled(cells: Iterable[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


@dataclass
class Grid:
    """Numbered rows, without the empty ones. They can be gone through once."""

    name: str  # a text file's has none
    start: list[Row]
    rest: Iterator[Row]
    size: int = 0  # how many rows a named one has
    is_hidden: bool = False

    @classmethod
    def of(cls, name: str, rows: Iterable[Row], size: int = 0, *, is_hidden: bool = False) -> "Grid":
        rest = iter(rows)
        return cls(name, list(islice(rest, ROWS_LOOKED_AT)), rest, size, is_hidden)

    def rows(self, skipped: int = 0) -> Iterator[Row]:
        return chain(self.start[skipped:], self.rest)
