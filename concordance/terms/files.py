"""The standard's two-column concordance file (KOBV schema, chapter 7.1)."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from ..models import TERM_LENGTH, Concordance, Direction, Row
from ..spreadsheets import as_spreadsheet_text
from ..words.spelling import fold, term_key
from .translator import Vocabulary

# The standard allows no empty cell, so "no equivalent" needs a word.
NO_EQUIVALENT = "(keine Entsprechung)"
_NO_EQUIVALENT = {"keine entsprechung", "no equivalent"}
_PORTAL_HEADINGS = {"portal", "kobv", "ddc", "ziel", "target", "portalbegriff", "zielbegriff"}
_LIBRARY_HEADINGS = {"bibliothek", "library", "lokal", "local", "rvk", "quelle", "source", "begriff", "term"}

Line = tuple[int, Sequence[str]]


@dataclass
class ParsedFile:
    rows: list[Row] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)  # line number, cause


def parse_lines(lines: Iterable[Line], element: str, direction: str, vocabulary: Vocabulary) -> ParsedFile:
    """Turn a table's numbered lines into unsaved rows. A line that cannot be used is named."""

    def is_portal_term(text: str) -> bool:
        return vocabulary.find(element, text).known or fold(text) in _NO_EQUIVALENT

    pairs: list[Line] = [
        (number, pair) for number, cells in lines if any(cells[:2]) for pair in _pairs_of(cells, is_portal_term)
    ]
    pairs = _without_header(pairs, is_portal_term)
    # The library's term comes first, but the standard prints its own outward table the other way round.
    in_first = sum(1 for _number, pair in pairs if is_portal_term(pair[0]))
    in_second = sum(1 for _number, pair in pairs if is_portal_term(pair[1]))
    portal_first = in_first > in_second

    parsed, seen = ParsedFile(), set()
    for number, pair in pairs:
        own, portal = reversed(pair) if portal_first else pair
        try:
            row = _row(own, portal, element, direction, vocabulary)
        except ValueError as problem:
            parsed.problems.append((number, str(problem)))
            continue
        if (key := (term_key(row.library_term), row.portal_term)) not in seen:
            seen.add(key)
            parsed.rows.append(row)
    return parsed


def _pairs_of(cells: Sequence[str], is_portal_term: Callable[[str], bool]) -> list[list[str]]:
    """A line can name several of the portal's terms, in one cell or in further ones. Other cells are notes."""
    first, second, *rest = *cells, "", ""
    parts = [part.strip() for part in re.split("[;|]", second)]
    listed = parts if not is_portal_term(second) and all(map(is_portal_term, parts)) else [second]
    further = [cell for cell in rest if cell and is_portal_term(cell)]
    return [[first, term] for term in listed + further]


def _without_header(pairs: list[Line], is_portal_term: Callable[[str], bool]) -> list[Line]:
    """What stands above a header, such as a title, goes with it."""
    if not pairs:
        return pairs
    header = next((at for at, (_number, pair) in enumerate(pairs[:5]) if all(pair)), 0)
    _number, cells = pairs[header]
    words = {word for cell in cells for word in fold(cell).split()}
    if words & (_PORTAL_HEADINGS | _LIBRARY_HEADINGS) and not any(map(is_portal_term, cells)):
        return pairs[header + 1 :]
    return pairs


def _row(own: str, portal: str, element: str, direction: str, vocabulary: Vocabulary) -> Row:
    if not own or not portal:
        raise ValueError(_("“%(term)s” has no counterpart in the other column.") % {"term": (own or portal)[:200]})
    if len(own) > TERM_LENGTH:
        raise ValueError(_("The term is longer than %(limit)s characters.") % {"limit": TERM_LENGTH})
    if direction == Direction.IN and fold(portal) in _NO_EQUIVALENT:
        return Row(library_term=own, no_equivalent=True)
    match = vocabulary.find(element, portal)
    if match.candidates:
        raise ValueError(
            _("“%(term)s” is ambiguous: it stands under %(subjects)s.")
            % {"term": portal, "subjects": ", ".join(match.candidates)}
        )
    if not match.known:
        raise ValueError(_("“%(term)s” is no term of the portal.") % {"term": portal[:200]})
    if direction == Direction.OUT and fold(own) in _NO_EQUIVALENT:
        return Row(portal_term=match.targets[0], no_equivalent=True)
    return Row(library_term=own, portal_term=match.targets[0])


def write_file(concordance: Concordance, vocabulary: Vocabulary) -> bytes:
    """Tab-separated, the library's term first. Rows that are not mapped yet cannot stand in it."""
    text = io.StringIO()
    writer = csv.writer(text, dialect="excel-tab")
    for row in concordance.rows.all():
        if row.no_equivalent or (row.library_term and row.portal_term):
            cells = (row.library_term, vocabulary.caption(concordance.element, row.portal_term))
            writer.writerow(as_spreadsheet_text(cell or NO_EQUIVALENT) for cell in cells)
    return text.getvalue().encode("utf-8-sig")


def mappings_of(rows: Iterable[Row], direction: str) -> dict[str, tuple[str, ...]]:
    """Source term -> targets, as `Concordance.set_terms` takes them."""
    spellings: dict[str, str] = {}
    table: dict[str, tuple[str, ...]] = {}
    for row in rows:
        if direction == Direction.IN:
            source, target = row.library_term, row.portal_term
        else:
            source, target = row.portal_term, row.library_term
        term = spellings.setdefault(term_key(source), source)
        table.setdefault(term, ())
        if target:
            table[term] += (target,)
    return table
