"""Any JSON objects as the rows of a table, with their keys as its headings."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from metadata_tool.schema.stated import as_text
from metadata_tool.schema.text import clean_line

from ..shared.incoming import Incoming
from ..shared.json_lists import ObjectList, no_object
from ..shared.source import Column, Source
from .contents import is_address
from .grid import MOST_COLUMNS, Absent, Grid, Linked, Listed, Row
from .header import Header
from .heading_words import meaning_of
from .layout import layout_of
from .reading import readers_of, records_of

# The keys under which a nested object has its text, and its address.
_LABELS = ("name", "title", "label", "titel", "bezeichnung", "display_name", "value", "text", "rendered", "de", "en")
_ADDRESSES = ("url", "href", "link", "uri")
# These only hold a record's own keys together.
_CONTAINERS = ("attributes", "fields", "properties", "metadata", "meta", "data", "_source", "node", "acf")
_DEEPEST = 3


def read_list(found: ObjectList, source: Source) -> Iterator[Incoming]:
    headings: dict[str, None] = {}
    for _line, item in found.items():
        if isinstance(item, dict) and len(headings) < 2 * MOST_COLUMNS:
            headings.update(dict.fromkeys(_cells_of(item)))
    kept = list(headings)[:MOST_COLUMNS]
    strays: deque[int] = deque()

    def rows() -> Iterator[Row]:
        for line, item in found.items():
            if isinstance(item, dict):
                cells = _cells_of(item)
                yield line, [cells.get(heading, Absent()) for heading in kept]
            else:
                strays.append(line)

    layout = layout_of(Grid.of("", rows()), source, header=Header(kept, [], 0))
    # Records that are grouped, as under their subjects, lie deeper than a row reaches.
    source.unread += [column.heading for column in layout.columns if _has_records(column, found)]
    for incoming in records_of(readers_of([layout], source), source):
        while strays and strays[0] < (incoming.line or 0):
            yield no_object(strays.popleft())
        yield incoming
    yield from map(no_object, strays)
    source.note_unused(list(headings)[MOST_COLUMNS:])


def _has_records(column: Column, found: ObjectList) -> bool:
    if not column.has_addresses or column.key not in ("", "url") or "url" in meaning_of(column.heading).notions:
        return False
    lists = (value for item in found.sample if isinstance(value := item.get(column.heading), list))
    return any(isinstance(value, dict) for values in lists for value in values)


def _cells_of(item: dict[str, Any], prefix: str = "", depth: int = 1) -> dict[str, str]:
    cells: dict[str, str] = {}
    inner: dict[str, str] = {}
    for key, value in item.items():
        heading = clean_line(f"{prefix}{key}")[:100]
        if isinstance(value, list):
            cells[heading] = Listed([text for one in value if (text := _text_of(one))])
        elif not isinstance(value, dict) or depth == _DEEPEST:
            cells[heading] = _text_of(value)
        elif key in _CONTAINERS:
            inner |= _cells_of(value, prefix, depth + 1)
        else:
            label = _label_key(value)
            if label or not value:
                cells[heading] = _text_of(value.get(label))
            inner |= _cells_of({x: y for x, y in value.items() if x != label}, f"{heading}.", depth + 1)
    return cells | {heading: cell for heading, cell in inner.items() if heading not in cells}


def _label_key(item: dict[str, Any]) -> str:
    keys = {key.lower(): key for key, value in item.items() if value and isinstance(value, str)}
    return next((keys[label] for label in _LABELS if label in keys), "")


def _text_of(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(one for one in value if isinstance(one, str))
    if not isinstance(value, dict):
        return as_text(value)
    link = next((text for key in _ADDRESSES if isinstance(text := value.get(key), str) and is_address(text)), "")
    label = value[key] if (key := _label_key(value)) else link
    return Linked(label, link) if link else str(label)
