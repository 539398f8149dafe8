"""How a proposal ends: the owner accepts or declines it, or the proposer withdraws it."""

from collections.abc import Callable

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_noop as _

from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.findings import error
from metadata_tool.schema.record import plain

from ..changes import Changes, changing
from ..errors import Invalid, StaleVersion
from ..indexing import lock_entries
from ..models import Action, Entry, Proposal
from ..rights import require, standing
from .comparing import Comparison
from .proposing import checked_remark
from .reading import may_decide, may_withdraw, proposal_for

Status = Proposal.Status
_CLOSED_ALREADY: dict[str, str] = {
    Status.ACCEPTED: _("This proposal has been accepted already."),
    Status.DECLINED: _("This proposal has been declined already."),
    Status.WITHDRAWN: _("This proposal has been withdrawn."),
    Status.LAPSED: _("This proposal has lapsed, because its record no longer exists."),
}


def accept(actor: Actor, key: int, fingerprint: str, reason: str = "") -> Entry:
    """`fingerprint` is that of the `Comparison` which the actor saw."""
    with changing(actor, Action.Cause.PROPOSAL) as changes:
        proposal = _locked_while_open(actor, key, may_decide)
        assert proposal.target is not None
        entry = standing(actor, proposal.target.identifier).entry
        comparison = Comparison(proposal, entry)
        if fingerprint != comparison.fingerprint:
            raise StaleVersion
        if errors := comparison.errors:
            raise Invalid(errors, entry.kind)
        _decide(actor, proposal, Status.ACCEPTED, reason)
        _apply(changes, comparison)
    return entry


def _apply(changes: Changes, comparison: Comparison) -> None:
    proposal, entry = comparison.proposal, comparison.entry
    stored, news_before = entry.data, entry.revised_version
    changes.revise(entry, comparison.outcome)
    if entry.data != stored:
        changes.note_proposal(entry, proposal)
    theirs = entry.holdings.filter(library=proposal.library)
    for holding in theirs:
        # An override that the library has changed since is another one than it proposed.
        ended = [
            key
            for key, proposed in proposal.values.items()
            if holding.data.get(key) in (proposed, plain(entry.record[key]))
        ]
        changes.end_overrides(holding, ended)
    changes.flush()
    # The answer tells the proposer of this change. One that it has yet to see stays on its start page.
    theirs.filter(seen_version__gte=news_before).update(seen_version=entry.version)


@transaction.atomic
def decline(actor: Actor, key: int, reason: str = "") -> None:
    _decide(actor, _locked_while_open(actor, key, may_decide), Status.DECLINED, reason)


@transaction.atomic
def withdraw(actor: Actor, key: int) -> None:
    _close(_locked_while_open(actor, key, may_withdraw), Status.WITHDRAWN)


def acknowledge(actor: Actor, key: int) -> None:
    """Note that the proposing library has seen how it ended."""
    require(may_withdraw(actor, proposal_for(actor, key)))
    Proposal.objects.filter(pk=key).update(is_news=False)


def _locked_while_open(actor: Actor, key: int, is_allowed: Callable[[Actor, Proposal], bool]) -> Proposal:
    """Whatever closes a proposal or gives it another owner holds its entry's lock."""
    target = proposal_for(actor, key).target
    lock_entries([target.pk] if target else [])
    proposal = proposal_for(actor, key)
    require(is_allowed(actor, proposal))
    if not proposal.is_open:
        raise Invalid([error("", _CLOSED_ALREADY[proposal.status])])
    if proposal.target != target:
        raise StaleVersion
    return proposal


def _decide(actor: Actor, proposal: Proposal, status: str, reason: str) -> None:
    proposal.reason = checked_remark(reason)
    proposal.decided_by, proposal.decided_centrally = actor.user.username if actor.user else "", actor.central
    # After a hand-over or a merge, a library may decide on its own proposal.
    proposal.is_news = actor.central or proposal.library != actor.library
    _close(proposal, status)


def _close(proposal: Proposal, status: str) -> None:
    proposal.recipient = proposal.addressee
    proposal.status, proposal.closed_at = status, timezone.now()
    proposal.save()
