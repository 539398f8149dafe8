"""Who sees a proposal: the library that made it, the one that it is with, and the central office."""

from django.db.models import Q, QuerySet

from metadata_tool.libraries.actors import Actor

from ..errors import Http404
from ..models import Entry, Proposal

_OPEN = Q(status=Proposal.Status.OPEN)


def _proposals() -> QuerySet[Proposal]:
    return Proposal.objects.select_related("library", "recipient", "entry__owner", "entry__merged_into__owner")


def _addressed_to(actor: Actor) -> Q:
    library = actor.own_library
    owned = Q(entry__merged_into=None, entry__owner=library) | Q(entry__merged_into__owner=library)
    return (_OPEN & owned) | Q(recipient=library)


def _visible_to(actor: Actor) -> QuerySet[Proposal]:
    return _proposals() if actor.central else _proposals().filter(_addressed_to(actor) | Q(library=actor.library))


def received(actor: Actor) -> QuerySet[Proposal]:
    """Open ones first, and then the newest."""
    return _open_first(_proposals().filter(_addressed_to(actor)))


def made(actor: Actor) -> QuerySet[Proposal]:
    return _open_first(_proposals().filter(library=actor.own_library))


def _open_first(proposals: QuerySet[Proposal]) -> QuerySet[Proposal]:
    return proposals.alias(is_closed=~_OPEN).order_by("is_closed", "-pk")


def awaiting_decision(actor: Actor) -> QuerySet[Proposal]:
    """The one that has waited longest comes first."""
    return received(actor).filter(_OPEN).order_by("pk")


def unseen_answers(actor: Actor) -> QuerySet[Proposal]:
    return made(actor).filter(is_news=True).order_by("-closed_at", "pk")


def open_for(actor: Actor, entry: Entry) -> QuerySet[Proposal]:
    return _visible_to(actor).filter(_OPEN, Q(entry=entry) | Q(entry__merged_into=entry)).order_by("pk")


def proposal_for(actor: Actor, key: int) -> Proposal:
    """Fetch and authorise in one step."""
    proposal = _visible_to(actor).filter(pk=key).first()
    if proposal is None:
        raise Http404
    return proposal


def readable_targets(actor: Actor, proposals: list[Proposal]) -> dict[int, Entry]:
    """For each proposal's key its entry, unless that is gone, or a draft that is closed to the actor by now."""
    targets = {proposal.pk: proposal.target.pk for proposal in proposals if proposal.target}
    entries = Entry.objects.allowing(actor).select_related("owner").in_bulk(targets.values())
    return {key: entries[target] for key, target in targets.items() if target in entries}


def may_decide(actor: Actor, proposal: Proposal) -> bool:
    """Not a library that may merely write: the remark is for the owner, who answers for the description."""
    return actor.edits and (actor.central or proposal.addressee == actor.library)


def may_withdraw(actor: Actor, proposal: Proposal) -> bool:
    return actor.edits and proposal.library == actor.library
