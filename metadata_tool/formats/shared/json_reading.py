"""Stream values out of JSON, so that only one record is in memory at a time."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from metadata_tool.schema.findings import gettext_noop as _

from .limits import LARGEST_RECORD, UnreadableFile, record_too_large
from .source import Source

Path = tuple[str, ...]

_BETWEEN = re.compile(r"[\s,]*")
_DEEPEST_WRAPPER = 4
_BREAKS_OFF, _DAMAGED = _("The file breaks off: %(cause)s"), _("The JSON is damaged: %(cause)s")
# Numbers stay as written: the notation 004 or the date 20240131 is text to us.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _name: None, strict=False)


class _Cursor:
    def __init__(self, source: Source) -> None:
        self._chunks = source.chunks()
        self._text, self._at, self.line = "", 0, 1

    def _move_to(self, at: int) -> None:
        self.line += self._text.count("\n", self._at, at)
        self._at = at

    def _read_on(self) -> bool:
        more = next(self._chunks, None)
        if more is None:
            return False
        if len(self._text) - self._at > LARGEST_RECORD:
            raise record_too_large(self.line)
        self._text, self._at = self._text[self._at :] + more, 0
        return True

    def sign(self) -> str:
        """The next character that is no space or comma; nothing at the end."""
        while True:
            if gap := _BETWEEN.match(self._text, self._at):
                self._move_to(gap.end())
            if self._at < len(self._text) or not self._read_on():
                return self._text[self._at : self._at + 1]

    def skips(self, sign: str) -> bool:
        if self.sign() != sign:
            return False
        self._at += 1
        return True

    def value(self) -> Any:
        self.sign()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except RecursionError:
                raise UnreadableFile(_("The JSON is nested too deeply."), self.line) from None
            except json.JSONDecodeError as problem:
                incomplete = problem.msg.startswith("Unterminated") or problem.pos > len(self._text) - 12
                if incomplete and self._read_on():
                    continue
                line = self.line + self._text.count("\n", self._at, problem.pos)
                raise UnreadableFile(_BREAKS_OFF if incomplete else _DAMAGED, line, cause=problem.msg) from None
            # A number may go on in the next piece.
            if isinstance(value, dict) or end < len(self._text) - 2 or not self._read_on():
                self._move_to(end)
                return value

    def key(self) -> str:
        key = self.value()
        if not self.skips(":") or not isinstance(key, str):
            raise UnreadableFile(_DAMAGED if self.sign() else _BREAKS_OFF, self.line, cause="Expecting ':' delimiter")
        return key

    def array_items(self) -> Iterator[tuple[int, Any]]:
        while not self.skips("]"):
            yield self.line, self.value()


def items(source: Source) -> Iterator[tuple[int, Any]]:
    """The array's items with their lines, one at a time. Objects without an array around them pass too."""
    cursor = _Cursor(source)
    while cursor.sign():
        if cursor.skips("["):
            yield from cursor.array_items()
        else:
            yield cursor.line, cursor.value()


@dataclass(frozen=True, slots=True)
class Member:
    """A plain value in an outer object, or an item of an array there."""

    outer: int  # which of the file's outer values has it, from 0
    path: Path
    line: int
    value: Any
    is_item: bool


def members(source: Source) -> Iterator[Member]:
    cursor, outer = _Cursor(source), 0
    while cursor.sign():
        yield from _members(cursor, outer, ())
        outer += 1


def _members(cursor: _Cursor, outer: int, path: Path) -> Iterator[Member]:
    if cursor.skips("["):
        yield from (Member(outer, path, line, item, is_item=True) for line, item in cursor.array_items())
    elif len(path) < _DEEPEST_WRAPPER and cursor.skips("{"):
        while not cursor.skips("}"):
            yield from _members(cursor, outer, (*path, cursor.key()))
    else:
        yield Member(outer, path, cursor.line, cursor.value(), is_item=False)
