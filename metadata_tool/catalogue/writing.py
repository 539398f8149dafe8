"""Storing a batch of changed entries and holdings, with their revisions, their index cards and their exposure."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from django.db.models import OuterRef
from django.utils import timezone

from concordance.database import bulk

from ..libraries.models import Stamp
from ..schema.fields import INTERNAL_KEYS
from .errors import StaleVersion
from .exposure import Exposer
from .indexing import Indexer, as_stored, lock_entries
from .models import GONE, Action, Entry, Holding, Revision, State, term_in

BATCH = 500
_Row = TypeVar("_Row", Entry, Holding)


@dataclass(slots=True)
class Pending(Generic[_Row]):
    row: _Row
    stored_version: int
    before: dict[str, Any] | None
    extra: dict[str, Any]  # what the snapshot after the change has beyond the row's own
    is_news: bool = True  # to those who hold the entry
    after: dict[str, Any] = field(init=False)  # set by `close`

    @property
    def is_new(self) -> bool:
        return self.before is None

    def close(self) -> bool:
        """Take the snapshot after the change, and tell whether it is one."""
        self.after = self.row.snapshot() | self.extra
        return self.after != self.before

    def alters(self, *keys: str) -> bool:
        return self.before is None or any(self.after.get(key) != self.before.get(key) for key in keys)


class Writer:
    """For one action. Only `Changes` uses it, as that checks the rights."""

    def __init__(self, action: Action) -> None:
        self.action, self.now, self.indexer = action, action.at, Indexer()
        self.left: set[int] = set()  # entries that have lost a holding to another

    @cached_property
    def _exposer(self) -> Exposer:
        return Exposer(Stamp.begin())

    def write(self, changed: list[Pending[Any]]) -> None:
        if self.action.pk is None:
            self.action.save()
        entries = [change for change in changed if isinstance(change.row, Entry)]
        holdings = [change for change in changed if isinstance(change.row, Holding)]
        stored = self._stored_entries(entries, holdings)
        lock_entries(stored)
        _require_adopted_entries(entries, holdings)
        self._write_entries(entries)
        self._write_holdings(holdings)
        self._mark_seen([change.row for change in entries if not change.is_new])
        self._write_revisions(changed)
        self._announce_new([change.row for change in entries if change.is_new], [change.row for change in holdings])
        revised = {change.row.pk for change in entries if change.alters("data", "owner")}
        self._announce_stored(stored, revised, {change.row.pk for change in holdings if self._turns(change)})

    def _turns(self, change: Pending[Holding]) -> bool:
        """Whether its new days begin or end the licence, or take back a beginning or an end that has passed."""
        if change.before is None:
            return False
        today = timezone.localdate(self.now)
        old, new = (term_in(side["data"]) for side in (change.before, change.after))
        return (old.phase(today), old.last_turn(today)) != (new.phase(today), new.last_turn(today))

    def _stored_entries(self, entries: list[Pending[Entry]], holdings: list[Pending[Holding]]) -> set[int]:
        """The keys of those that are in the database already, and change or have a holding that does."""
        keys = {change.row.pk for change in entries} | {change.row.entry.pk for change in holdings}
        return {key for key in keys if key} | self.left

    def _announce_new(self, entries: list[Entry], holdings: list[Holding]) -> None:
        """To the index and to harvesters. All holdings of a new entry are at hand."""
        self.indexer.add(entries, holdings)
        self._exposer.note(entries, holdings)

    def _announce_stored(self, keys: set[int], revised: set[int], turned: set[int]) -> None:
        """Other libraries' holdings count too, so these are read again."""
        if keys:
            entries, holdings = as_stored(keys)
            self.indexer.remove(keys)
            self.indexer.add(entries, holdings)
            self._exposer.note(entries, holdings, revised, turned)

    def _write_entries(self, changed: list[Pending[Entry]]) -> None:
        for change in changed:
            entry = change.row
            entry.list_as(entry.record)
            if entry.state == State.PUBLISHED:
                entry.published_at = entry.published_at or self.now
            entry.stamp = self._exposer.stamp
            if change.is_news and change.alters("data", "state", "merged_with"):
                entry.revised_version = entry.version + 1
        self._write(Entry, changed)

    def _write_holdings(self, changed: list[Pending[Holding]]) -> None:
        for change in changed:
            holding = change.row
            if change.alters("active", "moved_from") or _alters_files(change):
                holding.stamp = self._exposer.stamp
            if holding.data or not change.is_new:
                holding.list_as(holding.entry.record_type.from_json(holding.data))
            if change.is_new:
                vars(holding).update(entry_id=holding.entry.pk, seen_version=holding.entry.version)
        self._write(Holding, changed)

    def _write(self, model: Any, changed: list[Pending[_Row]]) -> None:
        for change in changed:
            change.row.version, change.row.changed_at = change.stored_version + 1, self.now
        stored = {change.row.pk: change for change in changed if not change.is_new}
        if stored:
            locked = model.objects.select_for_update().filter(pk__in=stored).order_by("pk")
            if dict(locked.values_list("pk", "version")) != {pk: c.stored_version for pk, c in stored.items()}:
                raise StaleVersion
            # An upsert is many times as fast as `bulk_update`, which builds a CASE for each column.
            columns = [column.name for column in model._meta.concrete_fields if not column.unique]
            rows = [change.row for change in stored.values()]
            model.objects.bulk_create(rows, BATCH, update_conflicts=True, update_fields=columns, unique_fields=["id"])
        bulk.create([change.row for change in changed if change.is_new])

    def _mark_seen(self, entries: list[Entry]) -> None:
        """A library needs no notice of its own changes. The central office's are news to everyone."""
        if entries and not self.action.central:
            current = Entry.objects.filter(pk=OuterRef("entry")).values("version")
            Holding.objects.filter(library=self.action.library, entry__in=entries).update(seen_version=current)

    def _write_revisions(self, changed: list[Pending[Any]]) -> None:
        rows = []
        for change in changed:
            row = change.row
            entry, holding = (row.pk, None) if isinstance(row, Entry) else (row.entry_id, row.pk)
            rows.append((self.action.pk, entry, holding, row.version, change.before, change.after))
        bulk.insert(Revision, "action_id entry_id holding_id version before after", rows)


def _require_adopted_entries(entries: list[Pending[Entry]], holdings: list[Pending[Holding]]) -> None:
    """While this action waited for its locks, an entry that it adopts may have been merged, undone or deleted."""
    written = {change.row.pk for change in entries}
    adopted = {change.row.entry.pk for change in holdings if change.row.active and change.alters("active")}
    keys = adopted - written
    if keys and Entry.objects.filter(pk__among=keys).exclude(state__in=GONE).count() < len(keys):
        raise StaleVersion


def _alters_files(change: Pending[Holding]) -> bool:
    before = change.before["data"] if change.before else {}
    return without(before, INTERNAL_KEYS) != without(change.after["data"], INTERNAL_KEYS)


def without(data: Mapping[str, Any], keys: Container[str]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key not in keys}
