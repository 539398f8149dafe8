"""The libraries that have a record, as its page lists them."""

from typing import NamedTuple

from metadata_tool.catalogue.models import Holding
from metadata_tool.schema.record import Record

from .rows import Row, lasting_address, link_of
from .ways import WORDS, way_through


class Holder(NamedTuple):
    holding: Holding
    record: Record | None = None  # of a resource
    opener: str = ""  # where it differs from the page's own button
    way: str = ""
    way_in_words: str = ""


def holders_of(row: Row) -> list[Holder]:
    """The reader's library comes first."""
    holdings = sorted(row.holdings, key=lambda holding: holding.library != row.site.readers_library)
    return [_holder(row, holding) for holding in holdings]


def _holder(row: Row, holding: Holding) -> Holder:
    link = link_of(holding)
    if not row.is_resource:
        return Holder(holding, opener=link if link != row.link else "")
    way = way_through(holding)
    is_another_way = link and (link != row.link or not row.opener)
    opener = lasting_address(holding.library, row.entry) if is_another_way else ""
    return Holder(holding, holding.exported_record, opener, way, str(WORDS[way]))
