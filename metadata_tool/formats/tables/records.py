"""Records from the rows of one sheet."""

from collections.abc import Iterator
from statistics import median_high

from concordance.terms.access import Access, read_access
from concordance.terms.translator import DATABASE, FREE, LICENSED
from metadata_tool.schema.fields import FIELD, YES, Field, Shape
from metadata_tool.schema.findings import error, obstacle
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.publication_fields import BOOK
from metadata_tool.schema.stated import choice_of, passed_over, says_nothing
from metadata_tool.schema.text import clean_line, without_entities
from metadata_tool.schema.urls import clean_url, is_web_url

from ..shared.incoming import Collector, Incoming
from ..shared.source import Column
from .cells import values_of
from .contents import is_access, is_medium, is_subject, says_cd_rom, tick_of
from .dialects import plain_heading
from .grid import MOST_COLUMNS, NOTHING, Absent, Listed, filled, link_of
from .heading_words import meaning_of
from .headings import field_of, system_of
from .layout import Layout, example_of
from .ticks import ticked_values

_TELL_THE_MEDIUM = ("name", "type", "content_types", "access", "reach", "url")
_OF_A_DISC = {"access": LICENSED, "type": DATABASE}


class SheetReader:
    def __init__(self, layout: Layout, sheet: str = "") -> None:
        """`sheet` is its name, where several are read."""
        self.layout, self.sheet, self.columns = layout, sheet, layout.columns
        self.is_typed = not layout.dialect.is_ours
        self.carried = frozenset(layout.keys)
        self.partial = self._partial_keys() | layout.dialect.partial
        self.mostly_full = bool(layout.body) and median_high(map(filled, layout.body[:20])) > 2
        self.has_several_notes = sum(column.key == "internal_note" for column in self.columns) > 1
        self.is_of_discs = says_cd_rom(layout.grid.name) and is_medium(layout.grid.name)
        self.guesses = self._guesses_from_sheet()
        self.unused: set[str] = set()  # the headings of filled columns without a field
        self.short_rows: list[int] = []
        self.last_line = 0

    def records(self) -> Iterator[Incoming]:
        header = self.layout.header
        for number, cells in self.layout.grid.rows(header.end):
            self.last_line = number
            if [cell.strip() for cell in cells] in header.rows:  # printed again on each page, or two files joined
                continue
            if len(cells) < len(self.columns):
                self.short_rows.append(number)
            self._note_cells(cells)
            yield self._record(number, self._rewritten(cells))

    def _note_cells(self, cells: list[str]) -> None:
        for column, cell in zip(self.columns, cells, strict=False):
            if cell and not column.key and not cell.isspace() and not _tells_hidden(column):
                self.unused.add(column.heading)
            if cell and not column.example:
                column.example = example_of(column, cell)

    def _rewritten(self, cells: list[str]) -> list[str]:
        if self.layout.dialect.rewritten is None:
            return cells
        headings = [plain_heading(column.heading) for column in self.columns]
        changed = self.layout.dialect.rewritten(dict(zip(headings, cells, strict=False)))
        return [changed.get(x, cell) for x, cell in zip(headings, cells, strict=False)] + cells[len(headings) :]

    def _record(self, number: int, cells: list[str]) -> Incoming:
        collector = Collector(number, KINDS[self.layout.kind])
        incoming = collector.incoming
        incoming.typed_lists, incoming.sheet, incoming.partial = True, self.sheet, self.partial
        if len(self.columns) < MOST_COLUMNS and filled(cells[len(self.columns) :]):
            note = _("The row has more cells than the header. Is a separator not in quotation marks?")
            incoming.findings.append(error("", note))
        pairs = [pair for pair in zip(self.columns, cells, strict=False) if not isinstance(pair[1], Absent)]
        is_whole = len(pairs) == len(self.columns)
        incoming.carried = self.carried if is_whole else frozenset(column.key for column, _cell in pairs) - {""}
        pairs = [(column, cell) for column, cell in pairs if cell]
        for column, cell in pairs:
            if column.key:
                self._add(collector, column, cell)
        if not collector.has("url"):
            collector.add("url", next((link_of(cell) for column, cell in pairs if column.key == "name"), ""))
        if collector.has("url"):
            incoming.carried |= {"url"}
        if self.layout.kind == "publication":
            _as_media_list(collector)
        elif self.is_typed:
            self._infer(incoming, pairs)
        if self.mostly_full and is_whole and collector.has("name") and filled(cells) == 1:
            incoming.findings.append(obstacle("", _("The row has only a name. Is it a heading or a total?")))
        return collector.finish()

    def _add(self, collector: Collector, column: Column, cell: str) -> None:
        field = collector.fields[column.key]
        if field.key != "name" and cell.strip() in NOTHING:
            return
        if field.shape is Shape.URL or field.shape is Shape.LINK:
            for part in cell.values if isinstance(cell, Listed) else [cell]:
                self._add_text(collector, field, column, _with_link(field, column, part))
        elif field.internal and (column.guessed or (self.has_several_notes and field_of(column.heading) != field.key)):
            if not says_nothing(cell.strip()):
                collector.add(field.key, f"{column.heading}: {cell}" if self.has_several_notes else cell)
        else:
            self._add_text(collector, field, column, cell)

    def _add_text(self, collector: Collector, field: Field, column: Column, cell: str) -> None:
        # The collector takes the HTML out of long texts.
        if self.is_typed and "&" in cell and field.shape is not Shape.TEXT and field.shape is not Shape.KEPT:
            cell = Listed([*map(without_entities, cell.values)]) if isinstance(cell, Listed) else without_entities(cell)
        for key, value in values_of(field, column.heading, cell, is_typed=self.is_typed):
            if key in collector.fields:
                collector.add(key, value)

    def _infer(self, incoming: Incoming, pairs: list[tuple[Column, str]]) -> None:
        """What the row or its sheet says by the way."""
        incoming.guesses.update(self.guesses)
        incoming.is_cd_rom = self.is_of_discs
        for column, cell in pairs:
            if column.key in ("licence_kind", "reach") and (access := read_access(cell)):
                self._infer_access(incoming, column, cell, access)
            elif _tells_hidden(column):
                incoming.hidden = tick_of(cell) == YES
            elif _is_on_disc(column, cell):
                incoming.is_cd_rom = True
                if column.key in _OF_A_DISC and is_medium(cell):
                    incoming.guesses[column.key] = (_OF_A_DISC[column.key],)

    def _infer_access(self, incoming: Incoming, column: Column, cell: str, access: Access) -> None:
        """The cell's other statements fill gaps, such as the trial in "Testzugang"."""
        if column.key == "licence_kind":
            incoming.guesses["access"] = (cell,)
        elif access.is_free is not None and "access" not in self.carried:
            incoming.guesses.setdefault("access", (FREE if access.is_free else LICENSED,))
        if access.unknown and choice_of(FIELD[column.key], cell) is not None:
            incoming.findings.append(passed_over(column.key, cell, access))

    def _guesses_from_sheet(self) -> dict[str, tuple[str, ...]]:
        """Some libraries keep a sheet for each kind of access, or for each subject."""
        if self.sheet and "access" not in self.carried and is_access(self.sheet):
            return {"access": (self.sheet,)}
        if self.sheet and "subjects" not in self.carried and is_subject(self.sheet):
            return {"subjects": (self.sheet,)}
        return {}

    def _partial_keys(self) -> frozenset[str]:
        """A column of ISSNs says nothing of a DBIS number, nor one with ticks for "Aufsatzdatenbank" of others."""

        def is_part(column: Column) -> bool:
            if column.key == "identifiers":
                return column.guessed or bool(system_of(column.heading))
            if column.key == "links":
                return column.guessed
            return column.key != "access" and bool(ticked_values(column.heading, column.key))

        return self.carried - {column.key for column in self.columns if column.key and not is_part(column)}


def _with_link(field: Field, column: Column, cell: str) -> str:
    """A hyperlink stands in for a text such as "zur Datenbank". A further link may take its label from the heading."""
    link = link_of(cell)
    if field.shape is Shape.URL:
        if is_web_url(clean_url(clean_line(cell))):
            return cell
        return link or ("" if field.key == "url" and says_cd_rom(cell) else cell)
    if link and link not in cell:
        return f"{cell}|{link}"
    if column.guessed and is_web_url(cell) and " " not in cell and "guide" in meaning_of(column.heading).notions:
        return f"{column.heading.replace('|', ' ')}|{cell}"
    return cell


def _tells_hidden(column: Column) -> bool:
    return not column.key and meaning_of(column.heading).notions == {"hidden"}


def _is_on_disc(column: Column, cell: str) -> bool:
    if column.key:
        return column.key in _TELL_THE_MEDIUM and says_cd_rom(cell)
    if says_cd_rom(column.heading):
        return tick_of(cell) == YES
    return len(cell) < 40 and says_cd_rom(cell) and (is_medium(cell) or "format" in meaning_of(column.heading).notions)


def _as_media_list(collector: Collector) -> None:
    if not collector.has("type"):
        collector.add("type", BOOK)
    collector.incoming.weak_id = True
