"""Rows of cells from CSV, TSV, XLSX, XLS, ODS or a web page."""

import csv
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import IO

from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.text import clean_line

from ..shared.limits import (
    LARGEST_FILE,
    LARGEST_RECORD,
    MOST_RECORDS,
    UnreadableFile,
    file_too_large,
    record_too_large,
    too_many_records,
)
from ..shared.source import Source
from .grid import Grid, filled
from .grid import Linked as Linked
from .grid import Row as Row
from .markup import is_markup, markup_grids

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATORS = "\t;,|"
# The apostrophe that keeps a spreadsheet from running a cell as a formula.
_TEXT_MARK = re.compile(r"'(?='*[=+\-@])")
_KBART = "publication_title\t"
_END = "\0end"
_WORKBOOK_SECONDS = 300
_ROWS_BESIDE_RECORDS = 50

csv.field_size_limit(LARGEST_RECORD)


def is_workbook(source: Source) -> bool:
    return source.head(4) in (_ZIP, _OLE)


@contextmanager
def opened_grids(source: Source) -> Iterator[list[Grid]]:
    """The sheets that have any rows, also hidden ones. A text file is one nameless sheet."""
    if is_workbook(source):
        with tempfile.TemporaryFile() as printed:
            _print_workbook(source, printed)
            yield _printed_grids(printed)
    elif is_markup(source):
        yield markup_grids(source)
    else:
        yield [Grid.of("", (row for row in _text_rows(source) if any(cell.strip() for cell in row[1])))]


def read_sheets(source: Source) -> Iterator[tuple[str, Iterator[Row]]]:
    """Each visible sheet's name and its numbered rows, without the empty ones."""
    with opened_grids(source) as grids:
        yield from ((grid.name, grid.rows()) for grid in grids if not grid.is_hidden)


def read_term_rows(source: Source) -> list[Row]:
    """The rows of a concordance file, with each cell as one clean line."""
    for _name, rows in read_sheets(source):
        return [(number, [clean_line(cell) for cell in cells]) for number, cells in rows]
    return []


def _text_rows(source: Source) -> Iterator[Row]:
    head = [line.replace("\0", "") for _number, line in islice(source.lines(), 200)]
    if head and head[0].startswith(_KBART) and not _is_quoted_soundly(source):
        yield from _unquoted_rows(source)
        return
    stated = re.fullmatch(r'"?sep=([^"\s]|\t)"?[\s;,]*', head[0]) if head else None
    lines = (line.replace("\0", "").rstrip("\x1a") + "\n" for _number, line in source.lines())
    # The csv module takes an open quote at the end of a file for a whole cell. Then it swallows this last line.
    reader = csv.reader(
        chain(lines, [_END]), delimiter=stated[1] if stated else _separator(head), skipinitialspace=True
    )
    number = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise UnreadableFile(_("The file breaks off, or a quotation mark here is never closed."), number)
            if not (stated and number == 1):
                yield number, [cell[1:] if _TEXT_MARK.match(cell) else cell for cell in cells]
            number = reader.line_num + 1
    except csv.Error:
        raise record_too_large(number) from None


def _is_quoted_soundly(source: Source) -> bool:
    """As it is after a spreadsheet has saved it."""
    try:
        deque(csv.reader((f"{line}\n" for _number, line in source.lines()), delimiter="\t", strict=True), maxlen=0)
    except csv.Error:
        return False
    return True


def _unquoted_rows(source: Source) -> Iterator[Row]:
    """KBART has no quoting, so a title may begin with a quotation mark."""
    for number, line in source.lines():
        yield number, [unquoted(cell) for cell in line.replace("\0", "").split("\t")]


def unquoted(cell: str) -> str:
    """A cell that is still quoted as a whole, in CSV's way."""
    if len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', ""):
        return cell[1:-1].replace('""', '"')
    return cell


def _separator(lines: list[str]) -> str:
    """The one that gives the most rows the same number of columns, and then the most columns."""

    first = lines[0] if lines else ""

    def regularity(separator: str) -> tuple[int, int]:
        try:
            widths = Counter(map(len, csv.reader((f"{line}\n" for line in lines), delimiter=separator)))
        except csv.Error:
            return 0, 0
        rows, width = max(((rows, width) for width, rows in widths.items() if width > 1), default=(0, 0))
        # A list of one column has commas in some of its rows, but not in its heading.
        if rows <= (widths.total() - widths[0]) / 2 and separator not in first and separator != "\t":
            return 0, 0
        # Cells of many lines can hold another separator more often than the file has rows.
        if any(first.count(other) > 20 * max(first.count(separator), 1) for other in _SEPARATORS):
            return 0, 0
        if separator == "\t" and rows:
            return rows, 1_000_000
        return rows, width

    return max(_SEPARATORS, key=regularity)


def _print_workbook(source: Source, printed: IO[bytes]) -> None:
    damaged = UnreadableFile(_("This is no readable workbook. It is damaged, encrypted, or has too large a sheet."))
    if source.head(4) == _ZIP:
        try:
            with zipfile.ZipFile(source.file) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
        except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError):
            raise damaged from None
        if unpacked > LARGEST_FILE:
            raise file_too_large()
    script = Path(__file__).with_name("excel_process.py")
    with tempfile.TemporaryFile() as workbook:
        source.file.seek(0)
        shutil.copyfileobj(source.file, workbook)
        workbook.seek(0)
        try:
            command = [sys.executable, "-P", str(script)]
            subprocess.run(
                command,
                stdin=workbook,
                stdout=printed,
                stderr=subprocess.DEVNULL,
                timeout=_WORKBOOK_SECONDS,
                check=True,
            )
        except subprocess.SubprocessError:
            raise damaged from None


def _printed_grids(printed: IO[bytes]) -> list[Grid]:
    printed.seek(0)
    starts, sizes, position = [], [], 0
    for line in printed:
        position += len(line)
        if line.startswith(b"{"):
            starts.append((json.loads(line), position))
            sizes.append(0)
        else:
            sizes[-1] += 1
    grids = [
        Grid.of(about["name"], _printed_rows(printed, start, size), size, is_hidden=about["hidden"])
        for (about, start), size in zip(starts, sizes, strict=True)
    ]
    if sum(grid.size for grid in grids if not grid.is_hidden) > MOST_RECORDS + _ROWS_BESIDE_RECORDS:
        raise too_many_records()
    return [grid for grid in grids if grid.start]


def _printed_rows(printed: IO[bytes], position: int, size: int) -> Iterator[Row]:
    for _row in range(size):
        printed.seek(position)  # another sheet may have been read meanwhile
        line = printed.readline()
        position += len(line)
        number, cells, links = json.loads(line)
        if filled(cells):
            yield number, [*map(Linked, cells, links)] if links else cells
