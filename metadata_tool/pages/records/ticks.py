"""The records that are ticked in a list. They travel in its address, so each tab has its own, and none grows stale."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.http import QueryDict

from metadata_tool.schema.identifiers import IDENTIFIER

TICK = "tick"
# gunicorn refuses an address of more than 4,094 characters, and the filter needs room too.
MOST_TICKS = 200
_SEPARATOR = "."


def ticked_in(query: QueryDict) -> list[str]:
    """Each box sends one identifier. Those of other pages come joined."""
    parts = (part for value in query.getlist(TICK) for part in value.split(_SEPARATOR))
    return list(dict.fromkeys(filter(IDENTIFIER.fullmatch, parts)))


def joined(identifiers: Iterable[str]) -> str:
    return _SEPARATOR.join(identifiers)


@dataclass(frozen=True)
class Ticks:
    """As one page of a list has them."""

    wanted: list[str]
    on_page: list[str]
    most: int = MOST_TICKS

    @classmethod
    def of(cls, query: QueryDict, on_page: list[str]) -> "Ticks":
        """After the button that was pressed."""
        if "untick" in query:
            return cls([], on_page)
        added = on_page if "tick_page" in query else []
        return cls(list(dict.fromkeys([*ticked_in(query), *added])), on_page)

    @property
    def kept(self) -> list[str]:
        return self.wanted[: self.most]

    @property
    def are_too_many(self) -> bool:
        return len(self.wanted) > self.most

    @property
    def elsewhere(self) -> list[str]:
        return [identifier for identifier in self.kept if identifier not in self.on_page]

    @property
    def carried(self) -> str:
        """For the hidden field."""
        return joined(self.elsewhere)
