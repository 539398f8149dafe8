"""Proposing and accepting, as the pages do it."""

from metadata_tool.catalogue.proposals import closing, proposing, reading
from metadata_tool.catalogue.proposals.comparing import Comparison
from tests.cast import fresh, holding_of


def propose(actor, entry, remark="", **values):
    entry = fresh(entry)
    return proposing.propose(actor, entry.identifier, entry.version, entry.record.changed(values), remark)


def propose_overrides(actor, entry, *keys):
    return proposing.propose_overrides(actor, entry.identifier, holding_of(actor, entry).version, keys)


def stored(proposal):
    return type(proposal).objects.get(pk=proposal.pk)


def comparison(proposal):
    proposal = stored(proposal)
    return Comparison(proposal, proposal.target)


def accept(actor, proposal):
    return closing.accept(actor, proposal.pk, comparison(proposal).fingerprint)


def waiting_for(actor):
    return list(reading.awaiting_decision(actor))


def answers_for(actor):
    return [proposal.status for proposal in reading.unseen_answers(actor)]
