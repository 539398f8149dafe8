"""The everyday words as they are shipped, for a reader that has no database. No Django."""

from functools import cache

from ..shipped_tables import shipped_table
from .everyday import BETWEEN_NAMES, everyday_names
from .understanding import Understanding

# For each element: the table of the portal's own terms, the column with their keys, and those with their spellings.
_TABLES = {
    "subject": ("portal-subjects", "notation", ("label",)),
    "content": ("content-types", "name", ("name", "english", "spellings")),
    "language": ("languages", "metalib", ("metalib", "german", "iso639_2b", "iso639_2t", "iso639_1")),
}


def is_term_of(element: str, cell: str) -> bool:
    """Whether one of the cell's terms is understood."""
    understanding = _understanding(element)
    return any(understanding.name(term) for term in understanding.terms_in(cell))


def _understanding(element: str) -> Understanding:
    """A new one each time, so that no file's words stay in memory."""
    return Understanding(element, listed=lambda _term: None, spellings=(), keys=_keys(element), own=_spelled(element))


@cache
def _spelled(element: str) -> dict[str, tuple[str, ...]]:
    if element not in _TABLES:
        return {}
    table, key, columns = _TABLES[element]
    cells = ((row[key], row[column]) for row in shipped_table(table) for column in columns)
    return {text.casefold(): (term,) for term, cell in cells for text in cell.split(BETWEEN_NAMES) if text}


@cache
def _keys(element: str) -> frozenset[str]:
    named = [*_spelled(element).values(), *(name.targets for name in everyday_names(element))]
    return frozenset(key for targets in named for key in targets)
