"""Tables that were saved as a web page or as Excel 2003's XML. Both often come under the name .xls."""

import re
from collections import defaultdict
from collections.abc import Iterator

from lxml import etree

from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.text import clean_line, clean_text

from ..shared.limits import MEGABYTE, UnreadableFile, file_too_large
from ..shared.source import Source
from ..shared.xml_reading import Element, elements, local_name, text_of
from .grid import MOST_COLUMNS, Grid, Linked, Row, filled

_LARGEST = 50 * MEGABYTE  # these are held in memory as a whole
_EXCEL = "urn:schemas-microsoft-com:office:spreadsheet"
_FIRST_TAG = re.compile(r"<([A-Za-z][\w:.-]*)")
_HTML_ROOTS = ("html", "head", "body", "meta", "table", "div", "style", "h1", "h2", "p")
_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_MOST_SPANNED = 1000


def is_markup(source: Source) -> bool:
    head = next(source.chunks()).lstrip()
    if not head.startswith("<"):
        return False
    if _root_of(head) in _HTML_ROOTS:
        return any(_TABLE.search(chunk) for chunk in source.chunks())
    return _root_of(head).endswith("workbook") and _EXCEL in head


def _root_of(head: str) -> str:
    return found[1].lower() if (found := _FIRST_TAG.search(head)) else ""


def markup_grids(source: Source) -> list[Grid]:
    if source.size > _LARGEST:
        raise file_too_large(_LARGEST)
    if _root_of(next(source.chunks())) in _HTML_ROOTS:
        return _web_page(source)
    return _excel_xml(source)


def _web_page(source: Source) -> list[Grid]:
    text = "".join(source.chunks()).replace("\0", "")
    if len(_TABLE.findall(text)) > text.lower().count("</table"):
        raise UnreadableFile(_("The file breaks off in the middle of a row."), text.count("\n") + 1)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, no_network=True)
    page = etree.fromstring(text.encode(errors="replace"), parser)
    if page is None or any(entry.level_name == "FATAL" for entry in parser.error_log):
        raise UnreadableFile(_("The web page is damaged or nested too deeply."))
    etree.strip_elements(page, "script", "style", with_tail=False)
    tables = [(table, rows) for table in page.iter("table") if (rows := list(_table_rows(table)))]
    if len(tables) == 1:
        return [Grid.of("", tables[0][1])]
    grids: dict[str, Grid] = {}
    for number, (table, rows) in enumerate(tables, 1):
        name = _title_of(table)
        if not name or name in grids:
            name = f"{name} {number}".strip()
        grids[name] = Grid.of(name, rows, len(rows))
    return list(grids.values())


def _title_of(table: Element) -> str:
    title = table.find("caption")
    if title is None and (before := table.getprevious()) is not None and re.fullmatch("h[1-6]", local_name(before)):
        title = before
    return "" if title is None else clean_line(text_of(title))[:60]


def _table_rows(table: Element) -> Iterator[Row]:
    rows = (row for row in table.iter("tr") if next(row.iterancestors("table")) is table)
    merged: dict[int, tuple[int, str]] = {}
    for number, row in enumerate(rows, 1):
        cells = {at: text for at, (last, text) in merged.items() if last >= number}
        at = 0
        for cell in row.iterchildren("td", "th"):
            while at in cells:
                at += 1
            cells[at] = _cell_text(cell)
            merged[at] = number + _count(cell.get("rowspan"), 1) - 1, cells[at]
            at += _count(cell.get("colspan"), 1)
        if filled(cells.values()):
            yield number, _in_order(cells)


def _cell_text(cell: Element) -> str:
    if cell.find(".//table") is not None:  # it only lays out the page
        return ""
    pieces = []
    for event, element in etree.iterwalk(cell, events=("start", "end")):
        if element.tag in ("br", "p", "li", "div"):
            pieces.append("\n")
        if event == "start" or element is not cell:
            pieces.append(re.sub(r"\s+", " ", (element.text if event == "start" else element.tail) or ""))
    text = re.sub("\n+", "\n", clean_text("".join(pieces)))
    link = next((link for anchor in cell.iter("a") if (link := anchor.get("href"))), "")
    return Linked(text or link, link.strip()) if link else text


def _count(text: str | None, usual: int) -> int:
    return min(int(text), _MOST_SPANNED) if text and re.fullmatch("[1-9][0-9]{0,8}", text) else usual


def _in_order(cells: dict[int, str]) -> list[str]:
    return [cells.get(at, "") for at in range(min(max(cells) + 1, MOST_COLUMNS))]


def _excel_xml(source: Source) -> list[Grid]:
    sheets: dict[str, list[Row]] = defaultdict(list)
    numbers: dict[str, int] = defaultdict(int)
    hidden = set()
    for element in elements(source, ["Row", "Visible"]):
        sheet = next(element.iterancestors("{*}Worksheet"), None)
        name = "1" if sheet is None else clean_line(_stated(sheet, "Name")) or "1"
        if local_name(element) == "Visible":
            if "Hidden" in text_of(element):
                hidden.add(name)
            continue
        index = _stated(element, "Index")
        numbers[name] = int(index) if re.fullmatch("[0-9]{1,8}", index) else numbers[name] + 1
        if filled((cells := _excel_cells(element)).values()):
            sheets[name].append((numbers[name], _in_order(cells)))
    return [Grid.of(name, rows, len(rows), is_hidden=name in hidden) for name, rows in sheets.items()]


def _stated(element: Element, name: str) -> str:
    return element.get(f"{{{_EXCEL}}}{name}", "")


def _excel_cells(row: Element) -> dict[int, str]:
    cells: dict[int, str] = {}
    place = 0
    for cell in row.iterchildren("{*}Cell"):
        place = _count(_stated(cell, "Index"), place + 1)
        data = cell.find("{*}Data")
        cells[place - 1] = Linked("" if data is None else text_of(data), _stated(cell, "HRef"))
        place += _count(_stated(cell, "MergeAcross"), 0)
    return cells
