"""Find the list of records in JSON: the file's array, its objects in a row, or an array inside a wrapper."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from concordance.words.spelling import fold
from metadata_tool.schema.findings import error
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.publication import ANY_FIELD
from metadata_tool.schema.text import clean_line

from .incoming import Incoming
from .json_reading import Path, items, members
from .source import Source

_SAMPLE = 100
_NAME = re.compile("name|title|titel|bezeichnung")
# Arrays that a single record has, and those that stand beside a wrapper's records.
_OF_A_RECORD = {*ANY_FIELD, "licenses", "types", "az_types", "authors", "alternative_titles", "external_ids", "urls"}
_NO_RECORDS = {*_OF_A_RECORD, "facets", "fields", "columns", "errors", "warnings", "categories", "vendors", "tags"}
_NO_RECORDS -= {"collections", "resource"}
_OTHER_PAGE = re.compile("(?:has)?(?:next|prev|previous)(?:page)?(?:url|link|token|cursor)?|(?:has|is)?more|truncated")
_TOTAL = re.compile("(?:result|record)?count|total(?:count|results|items|records|elements|hits)?|numfound|hits")
_PAGES = re.compile("(?:total|num|last)pages?|pages|pagecount")


@dataclass(frozen=True)
class ObjectList:
    items: Callable[[], Iterator[tuple[int, Any]]]  # with their lines, from the start each time
    sample: Sequence[dict[str, Any]]  # the first objects
    is_wrapped: bool = False
    unread: Sequence[str] = ()  # the wrapper's keys that hold or announce further records


def no_object(line: int) -> Incoming:
    return Incoming(line=line, findings=[error("", _("A record must be a JSON object."))])


def object_list(source: Source) -> ObjectList:
    if next(source.chunks()).lstrip().startswith("{") and (wrapped := _Outer(source).wrapped_list()):
        return wrapped
    sample = [item for _line, item in islice(items(source), _SAMPLE) if isinstance(item, dict)]
    return ObjectList(lambda: items(source), sample)


class _Outer:
    """What a file's outer object has. It is a wrapper, or itself a record."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.sizes: Counter[Path] = Counter()
        self.samples: dict[Path, list[dict[str, Any]]] = defaultdict(list)
        self.plain: dict[Path, Any] = {}
        for member in members(source):
            if member.outer == 1 and self._is_record():
                break
            if not member.is_item:
                self.plain[member.path] = member.value
            elif isinstance(member.value, dict):
                self.sizes[member.path] += 1
                if self.sizes[member.path] <= _SAMPLE:
                    self.samples[member.path].append(member.value)

    def _is_record(self) -> bool:
        """A wrapper may have a title too, but then its array has the addresses."""
        if not any(len(path) == 1 and _NAME.search(path[0].lower()) for path in self.plain):
            return not self.sizes
        return not any(path and path[0] not in _OF_A_RECORD and self._has_addresses(path) for path in self.sizes)

    def _has_addresses(self, path: Path) -> bool:
        return any(re.search(r"'(?:https?://|www\.)", repr(item)) for item in self.samples[path])

    def _has_names(self, path: Path) -> bool:
        return any(_NAME.search(key.lower()) for item in self.samples[path] for key in item)

    def wrapped_list(self) -> ObjectList | None:
        if self._is_record():
            return None

        def promise(path: Path) -> tuple[bool, bool, bool, int]:
            return _NO_RECORDS.isdisjoint(path), self._has_addresses(path), self._has_names(path), self.sizes[path]

        def found() -> Iterator[tuple[int, Any]]:
            return ((x.line, x.value) for x in members(self.source) if x.is_item and x.path == best)

        best = max(self.sizes, key=promise)
        unread = [path for path in self.sizes if path != best and self._may_hold_records(path)]
        unread += [path for path, value in self.plain.items() if _tells_of_more(path, value, self.sizes[best])]
        unread += [path for path, sample in self.samples.items() if any(x.get("rel") == "next" for x in sample)]
        names = [clean_line(".".join(path))[:60] for path in dict.fromkeys(unread)]
        return ObjectList(found, self.samples[best], is_wrapped=True, unread=names[:_SAMPLE])

    def _may_hold_records(self, path: Path) -> bool:
        return _NO_RECORDS.isdisjoint(path) or (self._has_names(path) and self._has_addresses(path))


def _tells_of_more(path: Path, value: object, count: int) -> bool:
    keys = [fold(key).replace(" ", "") for key in path[-2:]]
    if not keys or not value:
        return False
    if any(map(_OTHER_PAGE.fullmatch, keys)):
        return value not in ("0", "false")
    if not isinstance(value, str) or not re.fullmatch("[0-9]{1,12}", value):
        return False
    if _TOTAL.fullmatch(keys[-1]) or keys == ["total", "value"]:
        return int(value) > count
    return bool(_PAGES.fullmatch(keys[-1])) and int(value) > 1
