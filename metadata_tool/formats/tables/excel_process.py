"""A script that prints a workbook from standard input as JSON lines: a sheet's name, then its rows with their links.

It runs as a process of its own, with limited memory. A workbook of a few bytes can name a cell so far out
that the parser asks for gigabytes, and a failed allocation there ends the whole process.
"""

import io
import json
import posixpath
import re
import resource
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import reduce

from lxml import etree
from python_calamine import CalamineWorkbook, SheetVisibleEnum

MEMORY = 900_000_000
_FORMULA = re.compile(r'HYPERLINK\("([^"]+)"\s*[,;)]')
Place = tuple[int, int]  # row and column


def cell_text(cell: object) -> str:
    if isinstance(cell, date):
        return f"{cell.day:02}.{cell.month:02}.{cell.year}"
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _cell(reference: str) -> Place:
    letters, digits = re.findall(r"[A-Z]+|[0-9]+", reference)[:2]
    return int(digits) - 1, reduce(lambda number, letter: 26 * number + ord(letter) - 64, letters, 0) - 1


def links_of(content: bytes, sheet_name: str) -> dict[Place, str]:
    """The hyperlinks of an XLSX sheet, which calamine does not give."""

    def elements(path: str, *names: str) -> Iterator[etree._Element]:
        tags = [f"{{*}}{name}" for name in (*names, "row")]
        for _event, element in etree.iterparse(archive.open(path), tag=tags, resolve_entities=False):
            yield element
            element.clear()

    def targets(path: str) -> dict[str | None, str]:
        folder, _slash, name = path.rpartition("/")
        listing = f"{folder}/_rels/{name}.rels"
        found = elements(listing, "Relationship") if listing in archive.namelist() else iter(())
        return {element.get("Id"): element.get("Target", "") for element in found}

    def key_of(element: etree._Element) -> str:
        return next((str(value) for name, value in element.attrib.items() if str(name).endswith("}id")), "")

    links = {}
    with suppress(zipfile.BadZipFile, LookupError, ValueError), zipfile.ZipFile(io.BytesIO(content)) as archive:
        keys = {sheet.get("name"): key_of(sheet) for sheet in elements("xl/workbook.xml", "sheet")}
        path = posixpath.join("xl", targets("xl/workbook.xml")[keys[sheet_name]]).lstrip("/")
        addresses = targets(path)
        for element in elements(path, "hyperlink", "f"):
            if address := addresses.get(key_of(element)):
                place = element.get("location")
                links[_cell(element.get("ref", ""))] = f"{address}#{place}" if place else address
            elif (formula := _FORMULA.match(element.text or "")) and (cell := element.getparent()) is not None:
                links[_cell(cell.get("r", ""))] = formula[1]
    return links


def main() -> None:
    with suppress(ValueError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    content = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        sheet = workbook.get_sheet_by_name(about.name)
        if about.visible != SheetVisibleEnum.Visible or sheet.start is None:
            continue
        print(json.dumps(about.name))
        links, left = links_of(content, about.name), sheet.start[1]
        # A cell merged over several rows holds for each of them.
        last_rows = {top: bottom[0] for top, bottom in sheet.merged_cell_ranges or ()}
        merged: dict[int, tuple[int, str]] = {}
        for row, cells in enumerate(sheet.iter_rows()):
            if any(cell != "" for cell in cells):
                texts = [cell_text(cell) for cell in cells]
                merged = {at: held for at, held in merged.items() if held[0] >= row}
                for at, text in enumerate(texts):
                    if (row, left + at) in last_rows:
                        merged[at] = last_rows[row, left + at], text
                texts = [merged[at][1] if at in merged else text for at, text in enumerate(texts)]
                addresses = [links.get((row, left + at)) for at in range(len(texts))] if links else []
                print(json.dumps([row + 1, texts, addresses]))


if __name__ == "__main__":
    main()
