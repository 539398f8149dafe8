"""Reading the history, within the reader's rights."""

from datetime import timedelta
from typing import Any, NamedTuple

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from ..libraries.actors import Actor
from ..libraries.models import Library
from .changes import undated
from .errors import Http404
from .lookups import readable_holdings
from .models import Action, Entry, Holding, Level, Revision, State
from .rights import Standing


def revisions_for(now: Standing) -> QuerySet[Revision]:
    """Newest first. Other libraries' holdings stay closed, and so does the time as a draft."""
    entry, published = now.entry, ~Q(after__state=State.DRAFT.value)
    own = Q(entry=entry) if entry.trusted else Q(entry=entry) & published
    absorbed = Q(entry__in=list(entry.absorbed.values_list("pk", flat=True)))
    visible = Q(holding=None) & (own | (absorbed & published))
    visible |= Q(holding__library=now.actor.library) & (Q(entry=entry) | absorbed)
    return Revision.objects.filter(visible).select_related("action__library", "entry").order_by("-pk")


def revision_for(now: Standing, revision_id: int) -> Revision:
    revision = revisions_for(now).filter(pk=revision_id).first()
    if revision is None:
        raise Http404
    return revision


def visible_before(entry: Entry, revision: Revision) -> dict[str, Any]:
    """The snapshot before the revision, unless it is of a draft that the reader may not know."""
    before: dict[str, Any] = revision.before or {}
    trusted = entry.trusted and revision.entry_id == entry.pk
    return {} if before.get("state") == State.DRAFT and not trusted else before


def may_know_staff(reader: Actor, library_id: int | None) -> bool:
    """Who of another library's staff did something is that library's own business."""
    return reader.central or (reader.library is not None and reader.library.pk == library_id)


def visible_username(reader: Actor, action: Action) -> str:
    return action.username if may_know_staff(reader, None if action.central else action.library_id) else ""


def restorable_from(standing: Standing, revision: Revision) -> int | None:
    """The present version of the revision's row, if the reader can go back from it to this revision."""
    # One click must not put a merged duplicate's values in the place of this record's.
    if revision.entry_id != standing.entry.pk:
        return None
    if revision.holding_id:
        current, allowed = standing.any_holding or standing.entry, standing.may_adapt
    else:
        current, allowed = standing.entry, standing.may_edit
    if not allowed or undated(revision.after["data"]) == undated(current.data):
        return None
    return current.version


def snapshot_at(row: Entry | Holding, version: int | None) -> dict[str, Any] | None:
    revisions = row.revisions.filter(holding=None) if isinstance(row, Entry) else row.revisions.all()
    revision = revisions.filter(version=version or 0).first()
    return revision.after if revision else None


def unseen_changes(actor: Actor) -> QuerySet[Holding]:
    """The library's holdings whose description someone else has changed or withdrawn."""
    holdings = readable_holdings(actor)
    return holdings.filter(entry__revised_version__gt=F("seen_version")).order_by("-entry__changed_at", "pk")


def seen_snapshots(holdings: list[Holding]) -> dict[int, dict[str, Any]]:
    """For each holding's key, the description as its library last saw it."""
    wanted = {(holding.entry_id, holding.seen_version): holding.pk for holding in holdings}
    revisions = Revision.objects.filter(
        holding=None,
        entry__in=[entry for entry, _v in wanted],
        version__in=[version for _e, version in wanted],
    )
    return {wanted[r.entry_id, r.version]: r.after["data"] for r in revisions if (r.entry_id, r.version) in wanted}


class Merged(NamedTuple):
    other: Entry
    is_undone: bool
    new_rights: list[tuple[Library, str]]  # for the owner's eyes: what the merge has allowed named libraries


def unseen_merges(holdings: list[Holding]) -> dict[int, Merged]:
    """For each holding's key, the last merge or its undoing that its library has not seen."""
    entries = [holding.entry_id for holding in holdings]
    merges = Revision.objects.filter(entry__in=entries, holding=None, after__has_key="merged_with")
    last = {revision.entry_id: revision for revision in merges.select_related("action").order_by("pk")}
    return {
        holding.pk: _merged(holding, revision)
        for holding in holdings
        if (revision := last.get(holding.entry_id)) and revision.version > holding.seen_version
    }


def _merged(holding: Holding, revision: Revision) -> Merged:
    before, grants = (side.get("grants", {}) for side in (revision.before or {}, revision.after))
    raised = [code for code, level in grants.items() if level > before.get(code, Level.NONE)]
    libraries = Library.objects.filter(code__in=raised if holding.library_id == holding.entry.owner_id else [])
    return Merged(
        Entry.objects.get(identifier=revision.after["merged_with"]),
        revision.action.cause == Action.Cause.UNMERGE,
        [(library, str(Level(grants[library.code]).label)) for library in libraries],
    )


def description_before_move(holding: Holding) -> dict[str, Any] | None:
    """For a holding that a merge has just moved: the description that its library knew."""
    if holding.seen_version:
        return None
    move = holding.revisions.filter(after__has_key="moved_from").order_by("pk").last()
    former = Entry.objects.filter(identifier=move.after["moved_from"] if move else "", state=State.MERGED)
    return former.values_list("data", flat=True).first()


def recently_handed_over() -> QuerySet[Revision, dict[str, Any]]:
    since = timezone.now() - timedelta(days=30)
    handed_over = Action.objects.filter(cause=Action.Cause.HAND_OVER, at__gte=since)
    return Revision.objects.filter(action__in=handed_over).values("entry")  # type: ignore[return-value]
