"""The resources that a reader of this one may want too."""

from itertools import islice

from metadata_tool.schema.record import ResourceRecord
from metadata_tool.search.kinship import akin

from .rows import Row
from .site import Site

_MOST = 5


def related_to(site: Site, row: Row) -> list[int]:
    """The keys of entries in this portal, the closest first."""
    assert isinstance(row.record, ResourceRecord)
    cards = site.cards()
    others = (entry for entry in cards.best_first(akin(row.record, cards)) if entry != row.entry.pk)
    return list(islice(others, _MOST))
