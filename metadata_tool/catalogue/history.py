"""Reading the history, within the reader's rights."""

from typing import Any

from django.db.models import F, Q, QuerySet
from django.http import Http404

from ..libraries.actors import Actor
from .models import Entry, Holding, Revision, State
from .rights import Standing


def revisions_for(now: Standing) -> QuerySet[Revision]:
    """Newest first. Other libraries' holdings stay closed, and so does the time as a draft."""
    shared = Q(holding=None) if now.entry.trusted else Q(holding=None) & ~Q(after__state=State.DRAFT.value)
    visible = shared | Q(holding=now.any_holding) if now.any_holding else shared
    return now.entry.revisions.filter(visible).select_related("action__library").order_by("-pk")


def revision_for(now: Standing, revision_id: int) -> Revision:
    revision = revisions_for(now).filter(pk=revision_id).first()
    if revision is None:
        raise Http404
    return revision


def visible_before(entry: Entry, snapshot: dict[str, Any] | None) -> dict[str, Any]:
    """The snapshot, unless it is of a draft that the reader may not know."""
    return {} if not snapshot or (snapshot.get("state") == State.DRAFT and not entry.trusted) else snapshot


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
