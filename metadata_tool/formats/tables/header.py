"""Find a table's header among its first rows. It may stand below a title, take two rows, or be missing."""

from collections.abc import Mapping
from dataclasses import dataclass

from metadata_tool.schema.urls import is_web_url

from .contents import is_address, says_cd_rom
from .grid import filled
from .heading_words import meaning_of
from .headings import field_of, heading_key

ROWS_ABOVE_HEADER = 20


@dataclass(frozen=True)
class Header:
    headings: list[str]  # none if the table has no header
    rows: list[list[str]]  # as they stand in the file
    end: int  # how many rows it takes, with what stands above it


@dataclass(frozen=True)
class HeaderSearch:
    rows: list[list[str]]
    kind: str
    choices: Mapping[str, str]

    def header(self) -> Header:
        at = self._header_row()
        if at is None or self._is_record(at):
            return Header([], [], self._title_rows())
        rows = self.rows
        if at + 1 < len(rows) and self._is_lower_row(at + 1):
            at += 1
        elif not (at and self._is_upper_row(at - 1)):
            return Header(rows[at], [rows[at]], at + 1)
        return Header(self._joined(rows[at - 1], rows[at]), rows[at - 1 : at + 1], at + 1)

    def _field(self, cell: str) -> str:
        if self.kind != "resource":
            return field_of(cell[:100], self.kind)
        return field_of(cell[:100]) or meaning_of(cell[:100]).sure_key

    def _fields_named(self, cells: list[str]) -> set[str]:
        return set(map(self._field, cells)) - {""}

    def _known(self, cells: list[str]) -> int:
        """How many fields a row names, counting the user's choices."""
        return len({self._field(cell) or self.choices.get(heading_key(cell), "") for cell in cells} - {""})

    def _candidates(self) -> list[list[str]]:
        """The first rows, down to the lowest that can be the header."""
        rows = self.rows[:ROWS_ABOVE_HEADER]
        # A row with an address is a record, and the header cannot stand below it.
        first_record = next((at for at, cells in enumerate(rows) if any(map(_is_address, cells))), len(rows))
        above = rows[:first_record]
        if any(filled(cells) > 1 and "name" in self._fields_named(cells) for cells in above):
            return above
        # Unless it is a title that names its source: then a row of known headings follows.
        for at in range(first_record, len(rows)):
            if not any(map(_is_address, rows[at])) and self._is_of_headings(rows[at]):
                return rows[: at + 1]
        return above

    def _is_of_headings(self, cells: list[str]) -> bool:
        named = self._fields_named(cells)
        return len(named) > 1 and not named.isdisjoint(("name", "id", "url"))

    def _header_row(self) -> int | None:
        candidates = self._candidates()
        if not candidates:
            return None
        widest = max(map(filled, self.rows[:ROWS_ABOVE_HEADER]))
        # The first row with about as many cells as the records have, unless another has clearly more known headings.
        header = next((at for at, cells in enumerate(candidates) if filled(cells) > widest / 2), None)
        if header is not None and self._known(candidates[header]) == widest:
            return header
        known = [self._known(cells) for cells in candidates]
        for at in sorted(range(len(known)), key=lambda at: -known[at]):
            if known[at] > max(1, 0 if header is None else known[header]) and not self._repeats(at):
                return at
        # In a list of one column, the width does not tell a title from the header.
        if widest == 1:
            return next((at for at, count in enumerate(known) if count), None)
        return header

    def _repeats(self, at: int) -> bool:
        """Whether it has a value that its column has again, as "frei". Cells may say "Link" below "Link"."""
        cells = self.rows[at]
        if field_of(cells[0][:100], self.kind) == "name":
            return False
        pairs = (pair for row in self.rows[at + 1 :] if row != cells for pair in zip(cells, row, strict=False))
        return any(cell and cell == other and self._field(cell) != "url" for cell, other in pairs)

    def _is_record(self, at: int) -> bool:
        """The first row of a table without a header may lack an address."""
        cells = self.rows[at]
        if any(heading_key(cell) in self.choices for cell in cells if cell) or self._is_lower_row(at + 1):
            return False
        if self._lacks_address(at):
            return self._repeats(at) or not self._known(cells)
        return self._repeats(at) and not (self._known(cells) > filled(cells) / 2 and self._is_of_headings(cells))

    def _lacks_address(self, at: int) -> bool:
        places = {place for row in self.rows[at + 1 :] for place, cell in enumerate(row) if _is_address(cell)}
        above = [self.rows[at][place] if place < len(self.rows[at]) else "" for place in places]
        return bool(above) and all(cell in ("", "-") or says_cd_rom(cell) for cell in above)

    def _title_rows(self) -> int:
        """How many rows of a single cell stand above a wider table."""
        return next((at for at, cells in enumerate(self.rows[:3]) if filled(cells) > 1), 0)

    def _is_lower_row(self, at: int) -> bool:
        """Whether it goes on with the header, as "von" and "bis" do below "Lizenz"."""
        if at >= len(self.rows):
            return False
        upper, cells = self.rows[at - 1], self.rows[at]
        if filled(cells) < 2 or cells == upper or any(map(_is_address, cells)):
            return False
        pairs = list(zip(upper + [""] * len(cells), cells, strict=False))
        # A record such as "Test;Datenbank" consists of headings too, but below a header without gaps it has a name.
        if all(top for top, lower in pairs if lower):
            below_name = [lower for top, lower in pairs if self._field(top) == "name"]
            if below_name and self._field(below_name[0]) != "name" and below_name[0]:
                return False
        known = self._known(cells)
        if known >= max(self._known(upper), 2) and known > filled(cells) / 2 and "name" in self._fields_named(cells):
            return True
        has_no_name = all(lower in ("", top) for top, lower in pairs if self._field(top) == "name")
        has_group = any(lower and not top for top, lower in pairs)
        return has_no_name and has_group and all(meaning_of(cell[:100]).is_whole for cell in cells if cell)

    def _is_upper_row(self, at: int) -> bool:
        """Whether it has the headings of groups of columns. A title stands alone, at the left."""
        upper, lower = self.rows[at], self.rows[at + 1]
        left = next(place for place, cell in enumerate([*lower, "end"]) if cell)
        return any(upper[left + 1 :]) and not any(map(_is_address, upper))

    def _joined(self, upper: list[str], lower: list[str]) -> list[str]:
        """A column takes its group's heading where it needs it."""
        width = max(len(upper), len(lower))
        headings: list[str] = []
        group = ""
        for top, own in zip(upper + [""] * (width - len(upper)), lower + [""] * (width - len(lower)), strict=True):
            group = top or group
            both = f"{group} {own}".strip()
            if not own or own == group:
                headings.append(own or top)
            elif own in headings or self._needs_group(own, both, is_first=bool(top), earlier=headings):
                headings.append(both)
            else:
                headings.append(own)
        return headings

    def _needs_group(self, own: str, both: str, *, is_first: bool, earlier: list[str]) -> bool:
        """A group's end is not marked, so further right a heading that says enough stays alone."""
        if self.kind != "resource" or heading_key(own) in self.choices:
            return False
        together, exact = meaning_of(both[:100]), field_of(own[:100])
        if exact and not is_first and exact not in self._fields_named(earlier):
            return False
        if together.is_vetoed:
            return is_first and exact in ("", "name", "url") and len(both) - len(own) < 25
        return together.is_whole and together.sure_key not in ("", exact)


def _is_address(cell: str) -> bool:
    return is_address(cell) and (is_web_url(cell) or " " not in cell)
