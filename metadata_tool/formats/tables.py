"""Rows of cells from CSV, TSV, XLSX, XLS or ODS."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import islice

from python_calamine import CalamineError, CalamineWorkbook

from ..schema.dates import stamp
from ..schema.findings import gettext_noop as _
from ..schema.text import clean_line
from .limits import LARGEST_FILE, LARGEST_RECORD, UnreadableFile, file_too_large
from .source import Source

Row = tuple[int, list[str]]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATORS = "\t;,|"
# The apostrophe that keeps a spreadsheet from running a cell as a formula.
_TEXT_MARK = re.compile(r"'(?='*[=+\-@])")

csv.field_size_limit(LARGEST_RECORD)


def is_workbook(source: Source) -> bool:
    return source.head(4) in (_ZIP, _OLE)


def read_rows(source: Source) -> Iterator[Row]:
    """Numbered rows; empty ones are passed over."""
    rows = _workbook_rows(source) if is_workbook(source) else _text_rows(source)
    return ((number, cells) for number, cells in rows if any(cell.strip() for cell in cells))


def read_term_rows(source: Source) -> list[Row]:
    """The rows of a concordance file, with each cell as one clean line."""
    return [(number, [clean_line(cell) for cell in cells]) for number, cells in read_rows(source)]


def _text_rows(source: Source) -> Iterator[Row]:
    head = [line for _number, line in islice(source.lines(), 200)]
    stated = re.fullmatch(r'"?sep=(.)"?\s*', head[0]) if head else None
    lines = (line.replace("\0", "").rstrip("\x1a") + "\n" for _number, line in source.lines())
    reader = csv.reader(lines, delimiter=stated[1] if stated else _separator(head), skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if not (stated and number == 1):
                yield number, [cell[1:] if _TEXT_MARK.match(cell) else cell for cell in cells]
            number = reader.line_num + 1
    except csv.Error as problem:
        raise UnreadableFile(_("The table is damaged: %(cause)s"), number, cause=str(problem)) from None


def _separator(lines: list[str]) -> str:
    """The one that gives the most rows the same number of columns."""

    def regularity(separator: str) -> int:
        try:
            widths = Counter(len(row) for row in csv.reader(io.StringIO("\n".join(lines)), delimiter=separator))
        except csv.Error:
            return 0
        return max((rows for width, rows in widths.items() if width > 1), default=0)

    return max(_SEPARATORS, key=regularity)


def _workbook_rows(source: Source) -> Iterator[Row]:
    try:
        if source.head(4) == _ZIP:
            with zipfile.ZipFile(source.file) as archive:
                if sum(member.file_size for member in archive.infolist()) > LARGEST_FILE:
                    raise file_too_large()
        source.file.seek(0)
        rows = CalamineWorkbook.from_filelike(source.file).get_sheet_by_index(0).to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile) as problem:
        raise UnreadableFile(_("The table is damaged: %(cause)s"), cause=str(problem)) from None
    for number, cells in enumerate(rows, 1):
        yield number, [_cell_text(cell) for cell in cells]


def _cell_text(cell: object) -> str:
    if isinstance(cell, date):
        return stamp(cell)
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
