"""Rows of cells from CSV, TSV, XLSX, XLS or ODS."""

import csv
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections import Counter
from collections.abc import Iterator
from itertools import chain, groupby, islice
from pathlib import Path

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

Row = tuple[int, list[str]]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATORS = "\t;,|"
# The apostrophe that keeps a spreadsheet from running a cell as a formula.
_TEXT_MARK = re.compile(r"'(?='*[=+\-@])")
_END = "\0end"
_WORKBOOK_SECONDS = 300
_ROWS_BESIDE_RECORDS = 50

csv.field_size_limit(LARGEST_RECORD)


class Linked(str):
    """A cell's text, and the address that a click on it opens."""

    link: str

    def __new__(cls, text: str, link: str | None) -> "Linked":
        cell = super().__new__(cls, text)
        cell.link = link or ""
        return cell


def is_workbook(source: Source) -> bool:
    return source.head(4) in (_ZIP, _OLE)


def read_sheets(source: Source) -> Iterator[tuple[str, Iterator[Row]]]:
    """Each sheet's name and its numbered rows, without the empty ones. A text file is one nameless sheet."""
    if not is_workbook(source):
        yield "", (row for row in _text_rows(source) if any(cell.strip() for cell in row[1]))
        return
    for name, rows in groupby(_workbook_rows(source), key=lambda found: found[0]):
        yield name, (row for _name, row in rows)


def read_term_rows(source: Source) -> list[Row]:
    """The rows of a concordance file, with each cell as one clean line."""
    for _name, rows in read_sheets(source):
        return [(number, [clean_line(cell) for cell in cells]) for number, cells in rows]
    return []


def _text_rows(source: Source) -> Iterator[Row]:
    head = [line.replace("\0", "") for _number, line in islice(source.lines(), 200)]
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


def _workbook_rows(source: Source) -> Iterator[tuple[str, Row]]:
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
    with tempfile.TemporaryFile() as workbook, tempfile.TemporaryFile() as printed:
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
        printed.seek(0)
        if sum(1 for _line in printed) > MOST_RECORDS + _ROWS_BESIDE_RECORDS:
            raise too_many_records()
        printed.seek(0)
        name = ""
        for item in map(json.loads, printed):
            if isinstance(item, str):
                name = item
            elif any(cell.strip() for cell in item[1]):
                yield name, (item[0], [*map(Linked, item[1], item[2])] if item[2] else item[1])
