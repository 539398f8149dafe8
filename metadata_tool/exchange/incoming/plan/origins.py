"""Whether a stored value came from one of the library's own files."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db.models import Q

from metadata_tool.catalogue.models import Action, Revision
from metadata_tool.catalogue.rights import Standing
from metadata_tool.libraries.models import Library

_FROM_FILES = (Action.Cause.DELIVERY, Action.Cause.MAPPING)


class _Change(NamedTuple):
    before: dict[str, Any]
    after: dict[str, Any]
    is_own_file: bool


class Origins:
    """The first question reads the history of all the batch's holdings. Most deliveries never ask."""

    def __init__(self, library: Library, batch: Iterable[Standing]) -> None:
        self.library = library
        self._unread = {standing.entry.pk for standing in batch if standing.any_holding}
        self._read: set[int] = set()
        self._changes: dict[tuple[int, bool], list[_Change]] = defaultdict(list)  # by entry, and whether of the holding

    def is_delivered(self, standing: Standing, key: str) -> bool:
        entry, holding = standing.entry, standing.any_holding
        if entry.pk not in self._read:
            self._load(self._unread | {entry.pk})
        row = holding if holding and key in holding.data else entry
        value = row.data.get(key)
        for change in self._changes[entry.pk, row is holding]:
            if change.after.get(key) == value != change.before.get(key):
                return change.is_own_file
        return False

    def _load(self, keys: set[int]) -> None:
        """The newest first. An undo only brings back a value that has an origin of its own."""
        revisions = Revision.objects.filter(Q(holding=None) | Q(holding__library=self.library), entry__pk__among=keys)
        rows = revisions.exclude(action__cause=Action.Cause.UNDO).order_by("-pk")
        columns = "entry", "holding", "before", "after", "action__library", "action__cause"
        for entry, holding, before, after, library, cause in rows.values_list(*columns):
            is_own_file = library == self.library.pk and cause in _FROM_FILES
            change = _Change(before["data"] if before else {}, after["data"], is_own_file)
            self._changes[entry, holding is not None].append(change)
        self._read |= keys
        self._unread = set()
