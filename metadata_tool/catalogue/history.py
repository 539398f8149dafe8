"""Reading the history, within the reader's rights."""

from datetime import timedelta
from typing import Any, NamedTuple

from django.db.models import F, Q, QuerySet
from django.http import Http404
from django.utils import timezone

from ..libraries.actors import Actor
from .models import Action, Entry, Holding, Revision, State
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


def snapshot_at(row: Entry | Holding, version: int | None) -> dict[str, Any] | None:
    revisions = row.revisions.filter(holding=None) if isinstance(row, Entry) else row.revisions.all()
    revision = revisions.filter(version=version or 0).first()
    return revision.after if revision else None


def unseen_changes(actor: Actor) -> QuerySet[Holding]:
    """The library's holdings whose description someone else has changed or withdrawn."""
    holdings = Holding.objects.filter(library=actor.library, active=True, entry__in=Entry.objects.allowing(actor))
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
    other: Entry  # the entry that the holding has left, or that the library's second holding has
    is_undone: bool
    has_moved: bool


def unseen_merges(holdings: list[Holding]) -> dict[int, Merged]:
    """For each holding's key, the last merge or its undoing that its library has not seen."""
    unseen = [holding for holding in holdings if not holding.seen_version]
    causes = Action.Cause.MERGE, Action.Cause.UNMERGE
    revisions = Revision.objects.filter(holding__in=unseen, action__cause__in=causes).select_related("action")
    found = {}
    for revision in revisions.order_by("pk"):
        moved_from = revision.after.get("moved_from")
        if revision.holding_id and (identifier := moved_from or revision.after.get("twin_of")):
            is_undone = revision.action.cause == Action.Cause.UNMERGE
            found[revision.holding_id] = Merged(Entry.objects.get(identifier=identifier), is_undone, bool(moved_from))
    return found


def recently_handed_over() -> QuerySet[Revision, dict[str, Any]]:
    since = timezone.now() - timedelta(days=30)
    handed_over = Action.objects.filter(cause=Action.Cause.HAND_OVER, at__gte=since)
    return Revision.objects.filter(action__in=handed_over).values("entry")  # type: ignore[return-value]
