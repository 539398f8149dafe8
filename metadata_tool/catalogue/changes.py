"""The one way into the catalogue's tables: rights, versions, history and the search index, in batches."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from django.db import transaction
from django.db.models import OuterRef
from django.utils import timezone

from concordance.database import bulk

from ..libraries.actors import Actor
from ..libraries.models import Library, Stamp
from ..schema.checks import obstacles
from ..schema.dates import stamp
from ..schema.findings import Finding
from ..schema.record import Record, plain
from .errors import Invalid, StaleVersion
from .exposure import Exposer
from .indexing import Indexer, as_stored, lock_entries
from .models import GONE, Action, Entry, Grant, Holding, Level, Particulars, Revision, State
from .numbering import Numbering
from .rights import Standing, require

BATCH = 500
_Row = TypeVar("_Row", Entry, Holding)


@dataclass(slots=True)
class _Pending(Generic[_Row]):
    row: _Row
    stored_version: int
    before: dict[str, Any] | None
    extra: dict[str, Any]  # what the snapshot after the change has beyond the row's own
    is_news: bool = True  # to those who hold the entry
    after: dict[str, Any] = field(init=False)  # set by `flush`

    @property
    def is_new(self) -> bool:
        return self.before is None

    def alters(self, *keys: str) -> bool:
        return self.before is None or any(self.after.get(key) != self.before.get(key) for key in keys)


@contextmanager
def changing(actor: Actor, cause: str) -> Iterator["Changes"]:
    """One action in one transaction."""
    with transaction.atomic():
        changes = Changes(actor, cause)
        yield changes
        changes.flush()


class Changes:
    """Collects an action's changes and writes them at `flush`. What changes nothing leaves no trace."""

    def __init__(self, actor: Actor, cause: str) -> None:
        require(actor.edits)
        self.actor = actor
        self.now = timezone.now()
        self.today = stamp(timezone.localdate(self.now))
        username = actor.user.username if actor.user else ""
        self.action = Action(cause=cause, at=self.now, library=actor.library, username=username, central=actor.central)
        self._pending: dict[int, _Pending[Any]] = {}
        self._numbering: Numbering | None = None
        self._indexer = Indexer()
        self._left: set[int] = set()  # entries that have lost a holding to another

    @cached_property
    def _exposer(self) -> Exposer:
        return Exposer(Stamp.begin())

    def lock_library(self) -> Numbering:
        """Until the action ends, nobody else makes a holding for this library."""
        self._numbering = self._numbering or Numbering(self.actor.own_library)
        return self._numbering

    def create(
        self,
        record: Record,
        state: str = State.DRAFT,
        *,
        identifier: str = "",
        findings: list[Finding] | None = None,
        origin: Entry | None = None,
    ) -> Holding:
        """A new entry, with its owner's holding."""
        identifier = identifier or self.lock_library().next()
        entry = Entry(identifier=identifier, owner=self.actor.own_library, origin=origin, created_at=self.now, data={})
        entry.kind, entry.level = record.KIND, Level.WRITE
        self._track(entry, new=True)
        self.revise(entry, record, state=state, findings=findings)
        holding = self.hold(Standing(self.actor, entry), identifier)
        self.set_local(holding, record.to_json(record.TABLE.local), updated=record.updated)
        return holding

    def revise(
        self,
        entry: Entry,
        record: Record | None = None,
        *,
        state: str | None = None,
        findings: list[Finding] | None = None,
    ) -> None:
        """Change the shared description or the state. A record without a date gets today's."""
        standing = Standing(self.actor, entry)
        require(standing.may_edit and (state in (None, entry.state) or standing.owns))
        self._track(entry)
        if record is not None:
            entry.data = self._dated(record.to_json(entry.table.shared), entry.data, record.updated)
        entry.state = state or entry.state
        if entry.state in GONE:
            return
        if entry.state != State.DRAFT:
            entry.findings = []
            if missing := obstacles(record or entry.record):
                raise Invalid(missing, entry.kind)
        elif findings is not None:
            entry.findings = [finding.to_json() for finding in findings]

    def set_rights(self, entry: Entry, owner: Library, general: int, named: Mapping[Library, int]) -> None:
        require(Standing(self.actor, entry).may_manage)
        named = {library: level for library, level in named.items() if level and library != owner}
        pending = self._track(entry)
        if pending.before is not None:
            pending.before["grants"] = dict(entry.grants.values_list("library__code", "level"))
        pending.extra["grants"] = {library.code: int(level) for library, level in named.items()}
        lock_entries([entry.pk])
        if owner != entry.owner:
            # What the old owner had merged into it goes along, with its files.
            entry.absorbed.filter(owner=entry.owner).update(owner=owner)
        entry.owner, entry.general_level = owner, general
        entry.grants.all().delete()
        Grant.objects.bulk_create(Grant(entry=entry, library=key, level=level) for key, level in named.items())

    def hold(self, standing: Standing, identifier: str = "") -> Holding:
        """Make the library's holding, or take up again the one that it gave up."""
        require(standing.may_copy)
        entry, holding = standing.entry, standing.any_holding
        if holding is None:
            holding = Holding(
                entry=entry,
                library=self.actor.own_library,
                identifier=identifier or self.lock_library().next(),
                created_at=self.now,
            )
        self._track(holding, new=holding.pk is None)
        holding.active, holding.seen_version = True, entry.version
        return holding

    def adapt(self, holding: Holding, record: Record, particulars: Particulars | None = None) -> None:
        """Make `record` the library's view of the entry. What differs from the description is an override."""
        shared = holding.entry.record
        # An untouched override stays one, even while the description happens to agree with it.
        overrides = {
            key: plain(record[key])
            for key in (one.key for one in record.TABLE.shared)
            if record[key] != shared[key] or plain(record[key]) == holding.data.get(key)
        }
        self.set_local(holding, overrides | record.to_json(record.TABLE.local), particulars, updated=record.updated)

    def set_local(
        self,
        holding: Holding,
        values: dict[str, Any],
        particulars: Particulars | None = None,
        updated: str = "",
    ) -> None:
        """Replace the holding's overrides and local fields."""
        require(self.actor.central or holding.library == self.actor.library)
        self._track(holding)
        holding.data = self._dated(values, holding.data, updated)
        if particulars is not None:
            holding.particulars = particulars
        if overridden := holding.overridden:
            missing = obstacles(holding.entry.record.changed(holding.data))
            if caused := [f for f in missing if f.field in overridden or (f.field == "url" and "type" in overridden)]:
                raise Invalid(caused, holding.entry.kind)

    def end(self, holding: Holding) -> None:
        require(self.actor.central or holding.library == self.actor.library)
        self._track(holding)
        holding.active = False

    def put_back(self, row: Entry | Holding, snapshot: Mapping[str, Any]) -> None:
        """Return a row to an earlier snapshot, with its date."""
        if isinstance(row, Entry):
            findings = [Finding.from_json(finding) for finding in snapshot["findings"]]
            self.revise(row, row.record_type.from_json(snapshot["data"]), state=snapshot["state"], findings=findings)
        else:
            self.end(row)
            row.active, row.particulars = snapshot["active"], Particulars.from_json(snapshot["particulars"])
        row.data = snapshot["data"]

    def move(self, holding: Holding, entry: Entry) -> None:
        """Make it a holding of another entry, with its history."""
        require(self.actor.central)
        self._track(holding).extra["moved_from"] = holding.entry.identifier
        holding.revisions.update(entry=entry)
        self._left.add(holding.entry_id)
        holding.entry, holding.seen_version = entry, 0

    def note_merge(self, row: Entry | Holding, other: Entry) -> None:
        """It has been joined with `other` or its holding, or parted from it. That counts even if no value changes."""
        require(self.actor.central)
        self._track(row).extra["merged_with"] = other.identifier

    def repoint(self, entry: Entry, resource: str) -> None:
        """A publication's resource has another identifier now. That is no news to those who hold the publication."""
        self.revise(entry, entry.record.changed({"resource": resource, "updated": ""}))
        self._track(entry).is_news = False

    def _dated(self, values: dict[str, Any], stored: dict[str, Any], updated: str) -> dict[str, Any]:
        """A new date alone is no change."""
        values = undated(values)
        return stored if values == undated(stored) else {**values, "updated": updated or self.today}

    def _track(self, row: Entry | Holding, *, new: bool = False) -> _Pending[Any]:
        if id(row) not in self._pending:
            self._pending[id(row)] = _Pending(row, row.version, None if new else row.snapshot(), {})
        return self._pending[id(row)]

    def flush(self) -> None:
        changed = self._take_changed()
        if not changed:
            return
        if self.action.pk is None:
            self.action.save()
        if self._numbering:
            self._numbering.save()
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
        self._announce_stored(stored, revised={change.row.pk for change in entries if change.alters("data", "owner")})

    def _take_changed(self) -> list[_Pending[Any]]:
        pending, self._pending = self._pending.values(), {}
        for change in pending:
            change.after = change.row.snapshot() | change.extra
        return [change for change in pending if change.after != change.before]

    def _stored_entries(self, entries: list[_Pending[Entry]], holdings: list[_Pending[Holding]]) -> set[int]:
        """The keys of those that are in the database already, and change or have a holding that does."""
        keys = {change.row.pk for change in entries} | {change.row.entry.pk for change in holdings}
        return {key for key in keys if key} | self._left

    def _announce_new(self, entries: list[Entry], holdings: list[Holding]) -> None:
        """To the index and to harvesters. All holdings of a new entry are at hand."""
        self._indexer.add(entries, holdings)
        self._exposer.note(entries, holdings)

    def _announce_stored(self, keys: set[int], revised: set[int]) -> None:
        """Other libraries' holdings count too, so these are read again."""
        if keys:
            entries, holdings = as_stored(keys)
            self._indexer.remove(keys)
            self._indexer.add(entries, holdings)
            self._exposer.note(entries, holdings, revised)

    def delete_drafts(self, entries: list[Entry]) -> None:
        """Only what was never published can go."""
        require(all(Standing(self.actor, entry).owns and not entry.published_at for entry in entries))
        self.flush()
        keys = [entry.pk for entry in entries]
        Entry.objects.filter(pk__in=keys).delete()
        self._indexer.remove(keys)

    def _write_entries(self, changed: list[_Pending[Entry]]) -> None:
        for change in changed:
            entry = change.row
            entry.list_as(entry.record)
            if entry.state == State.PUBLISHED:
                entry.published_at = entry.published_at or self.now
            entry.stamp = self._exposer.stamp
            if change.is_news and change.alters("data", "state", "merged_with"):
                entry.revised_version = entry.version + 1
        self._write(Entry, changed)

    def _write_holdings(self, changed: list[_Pending[Holding]]) -> None:
        for change in changed:
            holding = change.row
            if change.alters("data", "active", "moved_from"):
                holding.stamp = self._exposer.stamp
            if holding.data or not change.is_new:
                holding.list_as(holding.entry.record_type.from_json(holding.data))
            if change.is_new:
                vars(holding).update(entry_id=holding.entry.pk, seen_version=holding.entry.version)
        self._write(Holding, changed)

    def _write(self, model: Any, changed: list[_Pending[_Row]]) -> None:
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
        if entries and not self.actor.central:
            current = Entry.objects.filter(pk=OuterRef("entry")).values("version")
            Holding.objects.filter(library=self.actor.library, entry__in=entries).update(seen_version=current)

    def _write_revisions(self, changed: list[_Pending[Any]]) -> None:
        rows = []
        for change in changed:
            row = change.row
            entry, holding = (row.pk, None) if isinstance(row, Entry) else (row.entry_id, row.pk)
            rows.append((self.action.pk, entry, holding, row.version, change.before, change.after))
        bulk.insert(Revision, "action_id entry_id holding_id version before after", rows)


def _require_adopted_entries(entries: list[_Pending[Entry]], holdings: list[_Pending[Holding]]) -> None:
    """While this action waited for its locks, an entry that it adopts may have been merged, undone or deleted."""
    written = {change.row.pk for change in entries}
    adopted = {change.row.entry.pk for change in holdings if change.row.active and change.alters("active")}
    keys = adopted - written
    if keys and Entry.objects.filter(pk__among=keys).exclude(state__in=GONE).count() < len(keys):
        raise StaleVersion


def undated(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key != "updated"}
