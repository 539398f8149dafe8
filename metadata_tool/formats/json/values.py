"""Values in other systems' JSON, where any may be null or have another shape than expected."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from metadata_tool.schema.fields import NO, YES, Shape
from metadata_tool.schema.text import without_entities, without_html

from ..shared.incoming import Collector, Incoming
from ..shared.json_lists import ObjectList, no_object
from ..shared.source import Source

Item = dict[str, Any]
_SWITCH = {"1": YES, "true": YES, "0": NO, "false": NO}


def text_in(value: object) -> str:
    """A text, or the name or title of an object."""
    if isinstance(value, dict):
        value = value.get("name") or value.get("title") or value
    if isinstance(value, dict):  # in each language
        value = value.get("de") or value.get("en")
    return value if isinstance(value, str) else ""


def objects_in(value: object) -> list[Item]:
    return [one for one in (value if isinstance(value, list) else [value]) if one and isinstance(one, dict)]


def switch_in(value: object) -> str:
    """`yes`, `no`, or nothing."""
    return _SWITCH.get(str(value).lower(), "")


class Gatherer(Collector):
    """It carries the fields that it is given, also empty ones."""

    def __init__(self, line: int) -> None:
        super().__init__(line)
        self.incoming.carried = frozenset()

    def take(self, key: str, value: object) -> None:
        """A text, an object with a name, or a list of these."""
        self.incoming.carried |= {key}
        for one in value if isinstance(value, list) else [value]:
            text = text_in(one)
            if key == "name":
                text = without_html(text)
            elif self.fields[key].shape is not Shape.TEXT:  # those lose their HTML when they are added
                text = without_entities(text)
            self.add(key, text)

    def take_present(self, item: Item, keys: dict[str, str]) -> None:
        """`keys` has our field for each of the item's keys."""
        for theirs, ours in keys.items():
            if theirs in item:
                self.take(ours, item[theirs])


def each_record(
    found: ObjectList, source: Source, record_of: Callable[[Item, int], Incoming], known: Collection[str]
) -> Iterator[Incoming]:
    """Filled keys that are not `known` are named once."""
    unused: set[str] = set()
    for line, item in found.items():
        if isinstance(item, dict):
            unused.update(key[:30] for key, value in item.items() if key not in known and value and value != "0")
            yield record_of(item, line)
        else:
            yield no_object(line)
    source.note_unused(unused)
