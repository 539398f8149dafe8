"""The first library finds a proposed correction on its start page, and the answer to one of its own."""

from metadata_tool.catalogue.models import Entry, Kind, State
from metadata_tool.catalogue.proposals import closing, proposing
from metadata_tool.catalogue.proposals.comparing import Comparison
from metadata_tool.libraries.actors import Actor


def add_proposals(actors: dict[str, Actor]) -> None:
    ours, theirs = actors["MUS"], actors["BSP"]
    entry = _first_of(ours)
    values = {"keywords": (*entry.record.keywords, "Literaturrecherche")}
    remark = "Unter diesem Stichwort suchen unsere Studierenden danach."
    proposing.propose(theirs, entry.identifier, entry.version, entry.record.changed(values), remark)

    entry = _first_of(theirs)
    values = {"keywords": (*entry.record.keywords, "Fachinformation")}
    proposal = proposing.propose(ours, entry.identifier, entry.version, entry.record.changed(values))
    closing.accept(theirs, proposal.pk, Comparison(proposal, entry).fingerprint)


def _first_of(owner: Actor) -> Entry:
    return Entry.objects.filter(owner=owner.library, kind=Kind.RESOURCE, state=State.PUBLISHED).earliest("pk")
