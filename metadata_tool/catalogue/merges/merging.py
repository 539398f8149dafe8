"""Making two entries one, so that no library loses anything of its own.

An attached file stays on the dropped entry: it is its owner's, and the kept entry may have another owner and file.
"""

from itertools import islice
from typing import Any

from django.db.models import QuerySet

from concordance.terms.translator import DATABASE
from metadata_tool.schema.urls import url_key

from ..changes import BATCH, Changes, undated
from ..models import Entry, Holding, Kind, Merge, State
from ..operations import named_levels
from .uniting import Side, as_notes, united


def join(changes: Changes, kept: Entry, dropped: Entry) -> None:
    """Call it with both entries and all libraries locked."""
    earlier = list(dropped.absorbed.values_list("pk", "owner"))
    gaps = dropped.record.to_json(kept.table.shared) | kept.record.to_json(kept.table.shared)
    if "identifiers" in gaps:  # so that a list which has either's number finds the one resource
        gaps["identifiers"] = tuple(dict.fromkeys([*kept.record["identifiers"], *dropped.record["identifiers"]]))
    changes.revise(kept, kept.record.changed(gaps | {"updated": "", "url": kept.record.url}))
    changes.revise(dropped, state=State.MERGED)
    changes.note_merge(kept, dropped)
    dropped.merged_into = kept
    dropped.absorbed.update(merged_into=kept)
    _carry_grants(changes, kept, dropped)
    staying = {holding.library_id: holding for holding in kept.holdings.all()}
    for holding in dropped.holdings.all():
        if holding.library_id not in staying:
            is_theirs = holding.active or holding.library_id == dropped.owner_id
            values = _with_way_in(holding, kept) if is_theirs else undated(holding.data)
            changes.move(holding, kept)
            put(changes, holding, values, active=holding.active)
        elif holding.active:
            _unite(changes, staying[holding.library_id], holding)
    changes.flush()
    if kept.kind == Kind.RESOURCE:
        _repoint_publications(changes, dropped.identifier, kept.identifier)
    Merge.objects.create(action=changes.action, kept=kept, dropped=dropped, earlier=earlier)


def put(changes: Changes, holding: Holding, values: dict[str, Any], *, active: bool) -> None:
    """Without the checks of a form: these values are stored already, and refusing one would lose it."""
    changes.put_back(holding, {"data": changes.dated(values, holding.data), "active": active})


def _carry_grants(changes: Changes, kept: Entry, dropped: Entry) -> None:
    named = named_levels(kept)
    raised = {library: level for library, level in named_levels(dropped).items() if level > named.get(library, 0)}
    if raised:
        changes.set_rights(kept, kept.owner, kept.general_level, named | raised)


def _with_way_in(holding: Holding, kept: Entry) -> dict[str, Any]:
    """The holding's values. A library's way into the resource is its own, so its URL and access are among them."""
    values, theirs, shared = undated(holding.data), holding.record, kept.record
    if theirs.access and theirs.access != shared.access:
        values["access"] = theirs.access
    may_lack_url = values.get("type", shared.type) == DATABASE
    if url_key(theirs.url) != url_key(shared.url) and (theirs.url or may_lack_url):
        values["url"] = theirs.url
    return values


def _unite(changes: Changes, twin: Holding, holding: Holding) -> None:
    """A library has one holding of an entry. The other ends, and hands on all that it has."""
    kept, dropped = twin.entry, holding.entry
    ours, notes = undated(twin.data), [twin.record.internal_note, holding.record.internal_note]
    if twin.active:
        # The dropped description's URL is the library's own only if it wrote that description.
        wrote_it = holding.library_id == dropped.owner_id != kept.owner_id
        theirs = _with_way_in(holding, kept) if wrote_it else undated(holding.data)
        values, spare = united(Side(twin.identifier, ours), Side(holding.identifier, theirs), kept.table)
        notes += spare
    else:
        values = _with_way_in(holding, kept)
        # What the library had given up does not come back to life, but can still be read.
        dormant = [x for x in kept.table.entered if ours.get(x.key) not in (None, "", values.get(x.key))]
        notes += as_notes(twin.identifier, [(x, ours[x.key]) for x in dormant if not x.internal])
    if note := "\n".join(dict.fromkeys(filter(None, notes))):
        values["internal_note"] = note
    put(changes, twin, values, active=True)
    twin.has_licence_news = twin.has_licence_news or holding.has_licence_news
    changes.note_merge(twin, dropped)
    changes.end(holding)


def _repoint_publications(changes: Changes, old: str, new: str) -> None:
    publications = Entry.objects.allowing(changes.actor).filter(kind=Kind.PUBLICATION, data__resource=old)
    holdings = Holding.objects.filter(entry__kind=Kind.PUBLICATION, data__resource=old)
    repoint(changes, publications, holdings, new)


def repoint(changes: Changes, publications: QuerySet[Entry], holdings: QuerySet[Holding], resource: str) -> None:
    """Make these publications, and these overrides of publications, name another resource."""
    keys = iter(publications.values_list("pk", flat=True))
    while batch := list(islice(keys, BATCH)):
        for entry in publications.filter(pk__among=batch).select_related("owner"):
            changes.repoint(entry, resource)
        changes.flush()
    for holding in holdings:
        values = undated(holding.data) | {"resource": resource}
        put(changes, holding, values, active=holding.active)
