"""The one way into the catalogue's tables: rights, versions, history and the search index, in batches."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.utils import timezone

from ..libraries.actors import Actor
from ..libraries.models import Library
from ..released.particulars import ChangesParticulars, Particulars, with_particulars
from ..schema.checks import obstacles
from ..schema.dates import stamp
from ..schema.fields import FIELDS, Shape
from ..schema.findings import Finding
from ..schema.record import Record, plain
from .errors import Invalid
from .indexing import lock_entries
from .models import GONE, Action, Entry, Grant, Holding, Level, Proposal, State
from .numbering import Numbering
from .rights import Standing, require
from .writing import BATCH as BATCH
from .writing import Pending, Writer, without

# A record's date is public, and tells of its description. These fields do not touch it.
_NOT_DATING = {"updated", *(field.key for field in FIELDS if field.private or field.shape is Shape.SWITCH)}


@contextmanager
def changing(actor: Actor, cause: str) -> Iterator["Changes"]:
    """One action in one transaction."""
    with transaction.atomic():
        changes = Changes(actor, cause)
        yield changes
        changes.flush()


class Changes(ChangesParticulars):
    """Collects an action's changes and writes them at `flush`. What changes nothing leaves no trace."""

    def __init__(self, actor: Actor, cause: str) -> None:
        require(actor.edits)
        self.actor = actor
        self.now = timezone.now()
        self.today = stamp(timezone.localdate(self.now))
        username = actor.user.username if actor.user else ""
        self.action = Action(cause=cause, at=self.now, library=actor.library, username=username, central=actor.central)
        self._pending: dict[int, Pending[Any]] = {}
        self._numberings: dict[int, Numbering] = {}
        self._writer = Writer(self.action)

    def lock_library(self) -> Numbering:
        """Until the action ends, nobody else makes a holding for this library."""
        return self._numbering_of(self.actor.own_library)

    def _numbering_of(self, library: Library) -> Numbering:
        if library.pk not in self._numberings:
            self._numberings[library.pk] = Numbering(library)
        return self._numberings[library.pk]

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
        self.set_own(holding, record.to_json(record.TABLE.local), updated=record.updated)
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
            entry.data = self.dated(record.to_json(entry.table.shared), entry.data, record.updated)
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
        entry, holding, library = standing.entry, standing.any_holding, standing.actor.own_library
        require(self.actor.central or library == self.actor.library)
        if holding is None:
            identifier = identifier or self._numbering_of(library).next()
            holding = Holding(entry=entry, library=library, identifier=identifier, created_at=self.now)
        self._track(holding, new=holding.pk is None)
        holding.active, holding.seen_version = True, entry.version
        return holding

    def adapt(self, holding: Holding, record: Record, particulars: Particulars | None = None) -> None:
        """Make `record` the library's view of the entry. What differs from the description is an override."""
        record, shared = with_particulars(record, particulars).upon(holding.record), holding.entry.record
        # An untouched override stays one, even while the description happens to agree with it.
        overrides = {
            key: plain(record[key])
            for key in (one.key for one in record.TABLE.shared)
            if record[key] != shared[key] or plain(record[key]) == holding.data.get(key)
        }
        self.set_own(holding, overrides | record.to_json(record.TABLE.local), updated=record.updated)

    def set_own(self, holding: Holding, values: dict[str, Any], updated: str = "") -> None:
        """Replace the holding's overrides and local fields."""
        require(self.actor.central or holding.library == self.actor.library)
        self._track(holding)
        holding.data = self.dated(values, holding.data, updated)
        if overridden := holding.overridden:
            missing = obstacles(holding.entry.record.changed(holding.data))
            if caused := [f for f in missing if f.field in overridden or (f.field == "url" and "type" in overridden)]:
                raise Invalid(caused, holding.entry.kind)

    def end_overrides(self, holding: Holding, keys: Collection[str]) -> None:
        """The one change that an owner makes to another library's holding: it has accepted these as corrections."""
        require(self.action.cause == Action.Cause.PROPOSAL and Standing(self.actor, holding.entry).owns)
        self._track(holding)
        holding.data = self.dated(without(holding.data, keys), holding.data)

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
            row.active = snapshot["active"]
        row.data = snapshot["data"]

    def move(self, holding: Holding, entry: Entry) -> None:
        """Make it a holding of another entry, with its history."""
        require(self.actor.central)
        self._track(holding).extra["moved_from"] = holding.entry.identifier
        holding.revisions.update(entry=entry)
        self._writer.left.add(holding.entry_id)
        holding.entry, holding.seen_version = entry, 0

    def note_merge(self, row: Entry | Holding, other: Entry) -> None:
        """It has been joined with `other` or its holding, or parted from it. That counts even if no value changes."""
        require(self.actor.central)
        self._track(row).extra["merged_with"] = other.identifier

    def note_licence(self, holding: Holding, licence: dict[str, Any]) -> None:
        """The central office has entered it. The library is told until someone has seen that."""
        require(self.actor.central)
        self._track(holding).extra["licence"] = licence
        holding.has_licence_news = True

    def note_proposal(self, entry: Entry, proposal: Proposal) -> None:
        """By name, so that the history tells whose correction it was even after that library has left."""
        library = proposal.library
        proposer = {"library": library.pk, "name": library.short_name, "username": proposal.username}
        self._track(entry).extra["proposed_by"] = proposer

    def repoint(self, entry: Entry, resource: str) -> None:
        """A publication's resource has another identifier now. That is no news to those who hold the publication."""
        self.revise(entry, entry.record.changed({"resource": resource, "updated": ""}))
        self._track(entry).is_news = False

    def dated(self, values: dict[str, Any], stored: dict[str, Any], updated: str = "") -> dict[str, Any]:
        """The values to store in place of `stored`, with their date. A new date alone is no change."""
        values = undated(values)
        if values == undated(stored):
            return stored
        if without(values, _NOT_DATING) != without(stored, _NOT_DATING):
            return {**values, "updated": updated or self.today}
        return {**values, "updated": stored["updated"]} if "updated" in stored else values

    def _track(self, row: Entry | Holding, *, new: bool = False) -> Pending[Any]:
        if id(row) not in self._pending:
            self._pending[id(row)] = Pending(row, row.version, None if new else row.snapshot(), {})
        return self._pending[id(row)]

    def flush(self) -> None:
        pending, self._pending = self._pending.values(), {}
        if changed := [change for change in pending if change.close()]:
            for numbering in self._numberings.values():
                numbering.save()
            self._writer.write(changed)

    def delete_drafts(self, entries: list[Entry]) -> None:
        """Only what was never published can go."""
        require(all(Standing(self.actor, entry).owns and not entry.published_at for entry in entries))
        self.flush()
        keys = [entry.pk for entry in entries]
        Proposal.lapse(keys, self.now)
        Entry.objects.filter(pk__in=keys).delete()
        self._writer.indexer.remove(keys)


def undated(data: Mapping[str, Any]) -> dict[str, Any]:
    return without(data, ("updated",))
