"""How many other libraries a change to a shared description would reach."""

from metadata_tool.catalogue.models import Holding
from metadata_tool.exchange.models import Outcome

from .steps import Step


def note_reach(steps: list[Step]) -> None:
    """A library that overrides all the changed fields sees nothing of it. One query serves the batch."""
    changing = {step.target.entry.pk: (step, keys) for step in steps if step.target and (keys := _changed_keys(step))}
    if not changing:
        return
    holdings = Holding.objects.filter(entry__pk__among=changing, active=True)
    for entry, library, own in holdings.values_list("entry", "library", "data"):
        step, keys = changing[entry]
        if step.target and library != step.target.actor.own_library.pk and not keys <= own.keys():
            step.reach += 1


def _changed_keys(step: Step) -> set[str]:
    if not (step.target and step.state and step.outcome in (Outcome.UPDATED, Outcome.LINKED)):
        return set()
    entry, described = step.target.entry, step.description()
    stored = entry.record
    keys = {field.key for field in entry.table.shared if stored[field.key] != described[field.key]}
    return keys if step.state == entry.state else keys | {"state"}
