"""Take back what a delivery or a batch edit did, except where others have built on it since."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.changes import BATCH, Changes, changing, undated
from metadata_tool.catalogue.indexing import lock_entries
from metadata_tool.catalogue.locks import lock_deliveries
from metadata_tool.catalogue.models import Action, Entry, Kind, Level, Proposal, Revision, State
from metadata_tool.catalogue.rights import Standing, standings
from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.findings import warning

from ..commit.running import Progress
from ..match.delivered import forget
from ..plan.adoptions import forget_adoptions
from .dependants import MERGED, Dependants

_EDITED = _("It has been changed since.")
_CLOSED = _("It is closed to your library now.")
_NO_HOLDING = {"data": {}, "active": False}


def undo(actor: Actor, delivery: Delivery, progress: Progress) -> None:
    with changing(actor, Action.Cause.UNDO) as changes:
        lock_deliveries()
        changes.lock_library()
        delivery.left_alone = []
        if action := delivery.action:
            dependants, batches = Dependants(action), _batches(action)
            for done, keys in enumerate(batches, 1):
                delivery.left_alone += _undo_batch(changes, dependants, keys)
                progress(done / len(batches))
        delivery.status, delivery.failure = Delivery.Status.UNDONE, None
        delivery.save()


def _batches(action: Action) -> list[list[int]]:
    """Publications first: a resource stays for those that stay."""
    batches = []
    for kind in (Kind.PUBLICATION, Kind.RESOURCE):
        keys = sorted(set(action.revisions.filter(entry__kind=kind).values_list("entry", flat=True)))
        batches += [keys[start : start + BATCH] for start in range(0, len(keys), BATCH)]
    return batches


def _undo_batch(changes: Changes, dependants: Dependants, keys: list[int]) -> list[dict[str, Any]]:
    actor, action = changes.actor, dependants.action
    # Locked first, so that nobody adopts an entry between the check and the change.
    lock_entries(keys)
    found = standings(actor, Entry.objects.allowing(actor, Level.NONE).filter(pk__in=keys))
    revisions: dict[int, list[Revision]] = defaultdict(list)
    for revision in action.revisions.filter(entry__in=keys).select_related("entry"):
        revisions[revision.entry_id].append(revision)
    # Completing a waiting draft is a late part of its delivery, not somebody's edit.
    later = Revision.objects.filter(entry__in=keys, action__gt=action.pk, action__cause=Action.Cause.MAPPING)
    completions: dict[int, list[Revision]] = defaultdict(list)
    for revision in later.order_by("pk"):
        completions[revision.entry_id].append(revision)
    dependants.load(keys)

    left, drafts, taken_back = [], [], []
    for pk, own in sorted(revisions.items()):
        standing = found.get(pk)
        reason = _reason_to_leave(standing, own, completions[pk], dependants)
        if standing and not reason:
            drafts += _take_back(changes, standing, own)
            if standing.any_holding:
                taken_back.append(standing.any_holding.pk)
        elif not (reason == MERGED and dependants.is_second_half(own)):
            entry = own[0].entry
            name = str(entry) if standing is None or standing.entry.level else entry.identifier
            left.append({"identifier": entry.identifier, "name": name, **warning("", reason).to_json()})
    forget(action.delivery, taken_back)
    forget_adoptions(action.delivery, taken_back)
    # A proposal is no reason to keep an entry. Its library is told, and can still read what it wrote.
    Proposal.lapse([pk for pk, standing in found.items() if standing.entry.state == State.UNDONE], changes.now)
    changes.delete_drafts(drafts)
    return left


def _reason_to_leave(
    standing: Standing | None, revisions: list[Revision], completions: list[Revision], dependants: Dependants
) -> str:
    if dependants.merged(revisions):
        return MERGED
    if standing is None or not _is_untouched(standing, revisions, completions):
        return _EDITED
    if standing.entry.level == Level.NONE:  # with its holding, the library would get back into the draft
        return _CLOSED
    shared = next((revision for revision in revisions if not revision.holding_id), None)
    return dependants.reason(standing.entry, shared) if shared else ""


def _same(first: dict[str, Any], second: dict[str, Any]) -> bool:
    return first | {"data": undated(first["data"])} == second | {"data": undated(second["data"])}


def _is_untouched(standing: Standing, revisions: list[Revision], completions: list[Revision]) -> bool:
    """By content, not by version: a later delivery that was undone is no obstacle."""
    for revision in revisions:
        if revision.holding_id:
            if standing.any_holding is None or not _same(standing.any_holding.snapshot(), revision.after):
                return False
        elif not _same(standing.entry.snapshot(), _completed(revision.after, completions)):
            return False
    return True


def _completed(snapshot: dict[str, Any], completions: list[Revision]) -> dict[str, Any]:
    for completion in completions:
        if completion.before and _same(completion.before, snapshot):
            snapshot = completion.after
    return snapshot


def _take_back(changes: Changes, standing: Standing, revisions: list[Revision]) -> list[Entry]:
    """Gives the entry if it is a draft to delete. One that was public stays, as undone."""
    entry = standing.entry
    if not entry.published_at and any(not r.holding_id and r.before is None for r in revisions):
        return [entry]
    for revision in revisions:
        if revision.holding_id and standing.any_holding:
            changes.put_back(standing.any_holding, revision.before or _NO_HOLDING)
            if revision.before is None:
                standing.any_holding.delivered_id = ""
        elif revision.before:
            changes.put_back(entry, revision.before)
        else:
            changes.revise(entry, state=State.UNDONE)
    return []
