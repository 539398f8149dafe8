"""A proposal as pages show it to one reader."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.catalogue.history import may_know_staff
from metadata_tool.catalogue.models import Entry, Proposal
from metadata_tool.catalogue.proposals import reading
from metadata_tool.catalogue.proposals.comparing import Comparison
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.findings import Finding

from ..display import Difference, Shown, differences, entered_values, texts_of, with_username

_ON_START_PAGE = 5


@dataclass
class ShownProposal:
    proposal: Proposal
    entry: Entry | None  # if the reader may open it
    proposer: str
    decider: str
    may_decide: bool
    may_withdraw: bool
    differences: list[Difference]
    # Only for an open one, which is compared with today's description.
    fingerprint: str = ""
    earlier: list[Shown] = field(default_factory=list)  # what the proposer saw in fields that have changed since
    errors: list[Finding] = field(default_factory=list)

    @property
    def name(self) -> str:
        return str(self.entry or self.proposal)


def shown_proposals(actor: Actor, proposals: Iterable[Proposal]) -> list[ShownProposal]:
    listed = list(proposals)
    if not listed:
        return []
    targets, captions = reading.readable_targets(actor, listed), load_captions()
    return [_shown(actor, proposal, targets.get(proposal.pk), captions) for proposal in listed]


def start_context(actor: Actor) -> dict[str, Any]:
    """For `pages/records/proposals/start.html`."""
    waiting, answers = reading.awaiting_decision(actor), reading.unseen_answers(actor)
    return {
        "proposals": shown_proposals(actor, waiting[:_ON_START_PAGE]),
        "proposal_count": waiting.count(),
        "answers": shown_proposals(actor, answers[:_ON_START_PAGE]),
        "answer_count": answers.count(),
    }


def _shown(actor: Actor, proposal: Proposal, entry: Entry | None, captions: Captions) -> ShownProposal:
    kind = proposal.kind
    username = proposal.username if may_know_staff(actor, proposal.library_id) else ""
    shown = ShownProposal(
        proposal,
        entry,
        proposer=with_username(proposal.library, username),
        decider=_decider(actor, proposal),
        may_decide=reading.may_decide(actor, proposal),
        may_withdraw=reading.may_withdraw(actor, proposal),
        differences=list(differences(proposal.before, proposal.values, captions, kind)),
    )
    if proposal.is_open and entry:
        comparison = Comparison(proposal, entry)
        today, outcome = entered_values(entry.record), entered_values(comparison.outcome)
        shown.differences = list(differences(today, outcome, captions, kind))
        shown.fingerprint, shown.errors = comparison.fingerprint, comparison.errors
        shown.earlier = [
            Shown(key, texts_of(key, proposal.before[key], captions, kind), kind)
            for key in comparison.changed_meanwhile
        ]
    return shown


def _decider(actor: Actor, proposal: Proposal) -> str:
    if proposal.decided_centrally:
        return with_username(_("Central office"), proposal.decided_by if actor.central else "")
    username = proposal.decided_by if may_know_staff(actor, proposal.recipient_id) else ""
    return with_username(proposal.recipient or "", username)
