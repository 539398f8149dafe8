"""A script that prints a workbook from standard input as JSON lines: a sheet's name, then its rows.

It runs as a process of its own, with limited memory. A workbook of a few bytes can name a cell so far out
that the parser asks for gigabytes, and a failed allocation there ends the whole process.
"""

import json
import resource
import sys
from contextlib import suppress
from datetime import date

from python_calamine import CalamineWorkbook, SheetVisibleEnum

MEMORY = 900_000_000


def cell_text(cell: object) -> str:
    if isinstance(cell, date):
        return f"{cell.day:02}.{cell.month:02}.{cell.year}"
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def main() -> None:
    with suppress(ValueError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    workbook = CalamineWorkbook.from_filelike(sys.stdin.buffer)
    for about in workbook.sheets_metadata:
        sheet = workbook.get_sheet_by_name(about.name)
        if about.visible == SheetVisibleEnum.Visible and sheet.start is not None:
            print(json.dumps(about.name))
            for number, cells in enumerate(sheet.iter_rows(), 1):
                if any(cell != "" for cell in cells):
                    print(json.dumps([number, [cell_text(cell) for cell in cells]]))


if __name__ == "__main__":
    main()
