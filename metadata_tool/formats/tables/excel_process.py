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
from itertools import product

from lxml import etree
from python_calamine import CalamineWorkbook, SheetVisibleEnum

MEMORY = 900_000_000
_FORMULA = re.compile(r'HYPERLINK\("([^"]+)"\s*[,;)]')
_MONTH_AND_YEAR = "17"  # the built-in format mmm-yy
_NO_PART_OF_A_DATE = re.compile(r'\[[^]]*]|"[^"]*"|\\.')
_SHOWN_MONTH = re.compile(r"(?:\d\d?[ ./-]+\d{4}|[^\W\d]+[ ./-]+\d{2,4}|\d\d/\d\d|\d{4}-\d\d)")
Place = tuple[int, int]  # row and column


def cell_text(cell: object, *, shows_month: bool = False) -> str:
    if isinstance(cell, date) and shows_month and cell.day == 1:
        return f"{cell.month:02}/{cell.year}"
    if isinstance(cell, date):
        return f"{cell.day:02}.{cell.month:02}.{cell.year}"
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _cell(reference: str) -> Place:
    letters, digits = re.findall(r"[A-Z]+|[0-9]+", reference)[:2]
    return int(digits) - 1, reduce(lambda number, letter: 26 * number + ord(letter) - 64, letters, 0) - 1


def _elements(archive: zipfile.ZipFile, path: str, *names: str) -> Iterator[etree._Element]:
    tags = [f"{{*}}{name}" for name in (*names, "row")]
    for _event, element in etree.iterparse(archive.open(path), tag=tags, resolve_entities=False):
        yield element
        element.clear()


def _targets(archive: zipfile.ZipFile, path: str) -> dict[str | None, str]:
    folder, _slash, name = path.rpartition("/")
    listing = f"{folder}/_rels/{name}.rels"
    found = _elements(archive, listing, "Relationship") if listing in archive.namelist() else iter(())
    return {element.get("Id"): element.get("Target", "") for element in found}


def _path_of(archive: zipfile.ZipFile, sheet_name: str) -> str:
    keys = {sheet.get("name"): _attribute(sheet, "id") for sheet in _elements(archive, "xl/workbook.xml", "sheet")}
    return posixpath.join("xl", _targets(archive, "xl/workbook.xml")[keys[sheet_name]]).lstrip("/")


def links_of(content: bytes, sheet_name: str) -> dict[Place, str]:
    """The hyperlinks of an XLSX sheet, which calamine does not give."""
    links = {}
    with suppress(zipfile.BadZipFile, LookupError, ValueError), zipfile.ZipFile(io.BytesIO(content)) as archive:
        path = _path_of(archive, sheet_name)
        addresses = _targets(archive, path)
        for element in _elements(archive, path, "hyperlink", "f"):
            if address := addresses.get(_attribute(element, "id")):
                place = element.get("location")
                links[_cell(element.get("ref", ""))] = f"{address}#{place}" if place else address
            elif (formula := _FORMULA.match(element.text or "")) and (cell := element.getparent()) is not None:
                links[_cell(cell.get("r", ""))] = formula[1]
    return links


def months_of(content: bytes, sheet_name: str) -> set[Place]:
    """The cells of an XLSX or ODS sheet that show a month. Excel stores a typed 12/2027 as that month's first day."""
    unreadable = suppress(zipfile.BadZipFile, LookupError, ValueError, etree.XMLSyntaxError)
    with unreadable, zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            return set(_months_in_ods(archive, sheet_name))
        if styles := _month_styles(archive):
            cells = _elements(archive, _path_of(archive, sheet_name), "c")
            return {_cell(cell.get("r", "")) for cell in cells if _is_cell(cell) and cell.get("s") in styles}
    return set()


def _months_in_ods(archive: zipfile.ZipFile, sheet_name: str) -> Iterator[Place]:
    """Such a file has each cell's text as it is shown."""
    row = 0
    for element in _elements(archive, "content.xml", "table-row"):
        if _attribute(next(element.iterancestors("{*}table"), element), "name") != sheet_name:
            continue
        column, rows = 0, int(_attribute(element, "number-rows-repeated") or 1)
        for cell in element:
            columns = int(_attribute(cell, "number-columns-repeated") or 1)
            if _attribute(cell, "date-value") and _SHOWN_MONTH.fullmatch("".join(map(str, cell.itertext())).strip()):
                yield from product(range(row, row + rows), range(column, column + columns))
            column += columns
        row += rows


def _attribute(element: etree._Element, name: str) -> str:
    return next((str(value) for key, value in element.attrib.items() if str(key).endswith(f"}}{name}")), "")


def _is_cell(element: etree._Element) -> bool:
    return etree.QName(element).localname == "c"


def _month_styles(archive: zipfile.ZipFile) -> set[str]:
    formats, styles = {_MONTH_AND_YEAR}, set[str]()
    for element in _elements(archive, "xl/styles.xml", "numFmt", "cellXfs"):
        code = _NO_PART_OF_A_DATE.sub("", element.get("formatCode", "")).lower()
        if "m" in code and "y" in code and "d" not in code:
            formats.add(element.get("numFmtId", ""))
        styles.update(str(at) for at, style in enumerate(element) if style.get("numFmtId") in formats)
    return styles


def main() -> None:
    with suppress(ValueError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    content = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.start is None:
            continue
        print(json.dumps({"name": about.name, "hidden": about.visible != SheetVisibleEnum.Visible}))
        links, months, left = links_of(content, about.name), months_of(content, about.name), sheet.start[1]
        # A cell merged over several rows holds for each of them.
        last_rows = {top: bottom[0] for top, bottom in sheet.merged_cell_ranges or ()}
        merged: dict[int, tuple[int, str]] = {}
        for row, cells in enumerate(sheet.iter_rows()):
            if any(cell != "" for cell in cells):
                texts = [cell_text(cell, shows_month=(row, at) in months) for at, cell in enumerate(cells, left)]
                merged = {at: held for at, held in merged.items() if held[0] >= row}
                for at, text in enumerate(texts):
                    if (row, left + at) in last_rows:
                        merged[at] = last_rows[row, left + at], text
                texts = [merged[at][1] if at in merged else text for at, text in enumerate(texts)]
                addresses = [links.get((row, left + at)) for at in range(len(texts))] if links else []
                print(json.dumps([row + 1, texts, addresses]))


if __name__ == "__main__":
    main()
