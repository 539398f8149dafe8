"""Taking a merge back. Each value that it changed returns, unless someone has changed it again since."""

from collections.abc import Mapping
from typing import Any

from metadata_tool.libraries.models import Library
from metadata_tool.schema.copies import counterparts
from metadata_tool.schema.licences import licence_in, with_licence

from ..changes import Changes, undated
from ..models import GONE, Action, Entry, Holding, Level, Merge, Revision
from ..operations import named_levels
from .merging import put, repoint


def separate(changes: Changes, merge: Merge) -> None:
    """Call it with both entries and all libraries locked."""
    kept, dropped = merge.kept, merge.dropped
    kept.level = dropped.level = Level.WRITE
    revisions = merge.action.revisions.filter(entry__in=[kept, dropped]).select_related("holding__library")
    of_entries = {revision.entry_id: revision for revision in revisions if not revision.holding}
    of_holdings = {revision.holding: revision for revision in revisions if revision.holding}

    _revive(changes, dropped, _before(of_entries[dropped.pk]))
    for key, owner in merge.earlier:
        Entry.objects.filter(pk=key).update(merged_into=dropped, owner=owner)
    changes.note_merge(dropped, kept)
    changes.note_merge(kept, dropped)
    if kept.pk in of_entries and kept.state not in GONE:
        _restore_kept(changes, kept, of_entries[kept.pk])
    twins = {holding.library_id: holding for holding in kept.holdings.all()}
    for holding, revision in of_holdings.items():
        if "moved_from" in revision.after and holding.entry_id == kept.pk:
            # Taken up since the merge, it was the kept entry that the library chose.
            if holding.active and not revision.after["active"] and holding.identifier != dropped.identifier:
                continue
            holding.entry = kept
            changes.move(holding, dropped)
            _restore_values(changes, holding, revision, active=holding.active)
        elif holding.entry_id == dropped.pk:
            holding.entry = dropped
            if twin := twins.get(holding.library_id):
                _part(changes, twin, of_holdings.get(twin), holding)
            else:  # of a merge in release 1.0.0, which may not tell what was kept
                put(changes, holding, holding.data, active=True)
    changes.flush()
    _repoint_publications(changes, merge)
    merge.undone_by = changes.action
    merge.save()


def _before(revision: Revision) -> dict[str, Any]:
    before: dict[str, Any] = revision.before or {}
    return before


def _reverted(present: Mapping[str, Any], before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, Any]:
    values = dict(present)
    for key in {*before, *after}:
        if present.get(key) == after.get(key):
            values.pop(key, None)
            if key in before:
                values[key] = before[key]
    return values


def _revive(changes: Changes, dropped: Entry, before: dict[str, Any]) -> None:
    changes.put_back(dropped, before)
    dropped.merged_into, dropped.owner = None, Library.objects.get(code=before["owner"])


def _restore_kept(changes: Changes, kept: Entry, revision: Revision) -> None:
    before, after = _before(revision)["data"], revision.after["data"]
    data = before if kept.data == after else undated(_reverted(kept.data, before, after))
    changes.revise(kept, kept.record_type.from_json(data))
    if "grants" in revision.after:
        present = {library.code: level for library, level in named_levels(kept).items()}
        levels = _reverted(present, _before(revision)["grants"], revision.after["grants"])
        named = {library: levels[library.code] for library in Library.objects.filter(code__in=levels)}
        changes.set_rights(kept, kept.owner, kept.general_level, named)


def _restore_values(changes: Changes, holding: Holding, revision: Revision, *, active: bool) -> None:
    before, after = _before(revision), revision.after
    if holding.data == after["data"]:  # then with its old date
        changes.put_back(holding, {"data": before["data"], "active": active})
    else:
        values = undated(_reverted(holding.data, before["data"], after["data"]))
        if licence_in(holding.data) != licence_in(after["data"]):  # then all of it stays, as a licence is one whole
            values = with_licence(values, holding.data)
        put(changes, holding, values, active=active)


def _part(changes: Changes, twin: Holding, revision: Revision | None, holding: Holding) -> None:
    """The library has two holdings again, or none if it has given the united one up."""
    put(changes, holding, holding.data, active=twin.active)
    # The news of a licence goes back with it, unless the library has seen it meanwhile.
    holding.has_licence_news = holding.has_licence_news and twin.has_licence_news
    if not twin.revisions.filter(action__cause=Action.Cause.LICENSE).exists():
        twin.has_licence_news = False
    if revision is None:  # release 1.0.0 noted nothing where the twin gained nothing
        return
    # One that only the merge had taken up again ends, unless the library has worked on it since.
    is_untouched = all(value == revision.after[key] for key, value in twin.snapshot().items())
    active = twin.active and (_before(revision)["active"] or not is_untouched)
    copies = twin.data.get("copies", [])
    _restore_values(changes, twin, revision, active=active)
    if copies != revision.after["data"].get("copies", []):
        _part_copies(changes, copies, twin, revision, holding)


def _part_copies(changes: Changes, present: list[str], twin: Holding, revision: Revision, holding: Holding) -> None:
    """Each copy goes back as it is now, such as with a barcode that it has got since. New ones stay."""
    united = revision.after["data"].get("copies", [])
    origins, theirs = counterparts(united, present), set(holding.data.get("copies", []))
    ours = set(_before(revision)["data"].get("copies", []))
    returning = [copy for copy in present if origins.get(copy) in theirs]
    staying = [copy for copy in present if origins.get(copy) not in theirs or origins[copy] in ours]
    never_united = sorted(theirs.difference(united))
    for row, copies in ((twin, staying), (holding, returning + never_united)):
        values = {key: value for key, value in undated(row.data).items() if key != "copies"}
        if copies:
            values["copies"] = copies
        put(changes, row, values, active=row.active)


def _repoint_publications(changes: Changes, merge: Merge) -> None:
    revisions = merge.action.revisions.exclude(entry__in=[merge.kept, merge.dropped])
    repointed = Entry.objects.allowing(changes.actor).filter(pk__in=revisions.filter(holding=None).values("entry"))
    publications = repointed.filter(data__resource=merge.kept.identifier)
    holdings = Holding.objects.filter(pk__in=revisions.values("holding"), data__resource=merge.kept.identifier)
    repoint(changes, publications, holdings, merge.dropped.identifier)
