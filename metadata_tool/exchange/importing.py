"""Take a delivered file into the catalogue: all of it, or nothing."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field

from ..catalogue.changes import Changes, changing
from ..catalogue.models import Action, State
from ..catalogue.rights import Standing
from ..formats import read_records
from ..formats.incoming import Incoming
from ..formats.source import Source
from ..libraries.actors import Actor
from ..libraries.models import Role
from ..schema.fields import LOCAL_FIELDS
from ..schema.findings import Finding
from ..schema.identifiers import is_identifier_of
from ..schema.record import plain
from .defaults import parse_defaults
from .models import Delivery, Outcome
from .planning import Planner, Step
from .spool import Spool


@dataclass(frozen=True, slots=True)
class PlacedFinding:
    finding: Finding
    record: int | None = None
    line: int | None = None


def placed(incoming: Incoming, findings: Iterable[Finding]) -> Iterator[PlacedFinding]:
    return (PlacedFinding(f, incoming.number, incoming.lines.get(f.field, incoming.line)) for f in findings)


@dataclass
class Result:
    delivery: Delivery | None = None
    outcomes: Counter[str] = field(default_factory=Counter)
    drafts: int = 0
    findings: list[PlacedFinding] = field(default_factory=list)

    def add(self, step: Step) -> None:
        self.outcomes[step.outcome] += 1
        self.drafts += step.state == State.DRAFT
        self.findings += placed(step.incoming, step.findings)

    @property
    def counts(self) -> dict[str, int]:
        by_outcome = {outcome: self.outcomes[outcome] for outcome in Outcome.values}
        return {"records": self.outcomes.total(), **by_outcome, "drafts": self.drafts}


def import_file(
    actor: Actor,
    source: Source,
    file_name: str,
    *,
    format_name: str = "",
    kind: str = "",
    defaults: Iterable[tuple[str, str]] = (),
    dry_run: bool = False,
) -> Result:
    """Raises `UnreadableFile` or, for a default, `Invalid`; then nothing is stored."""
    actor.require(Role.EDITOR)
    fillers = parse_defaults(defaults, actor.own_library.translator())
    file_format, records = read_records(source, format_name)
    delivered_ids: set[str] = set()

    def surveyed() -> Iterator[Incoming]:
        for incoming in records:
            delivered_ids.add(incoming.record.id)
            yield incoming

    with closing(Spool()) as spool:
        spool.fill(surveyed())
        delivered_ids.discard("")
        result = Result(findings=[PlacedFinding(finding) for finding in source.findings])

        def run(changes: Changes | None) -> None:
            planner = Planner(actor, file_format, fillers, delivered_ids, any_marc=bool(kind))
            for batch in spool.batches():
                for step in planner.plan(batch):
                    result.add(step)
                    if changes:
                        apply(step, changes)
                if changes:
                    changes.flush()

        if dry_run:
            run(None)
            return result
        with changing(actor, Action.Cause.DELIVERY) as changes:
            changes.lock_library().reserved = delivered_ids
            run(changes)
            result.delivery = Delivery.objects.create(
                library=actor.own_library,
                action=changes.action if changes.action.pk else None,
                file_name=file_name[-255:],
                format=file_format.name,
                counts=result.counts,
            )
    return result


def apply(step: Step, changes: Changes) -> None:
    if step.outcome in (Outcome.REJECTED, Outcome.UNCHANGED):
        return
    record, holding = step.record, step.holding
    blocking = [finding for finding in step.findings if finding.blocking]
    if holding is None:
        keeps_id = is_identifier_of(changes.actor.own_library.code, record.id)
        holding = changes.create(record, step.state, identifier=record.id if keeps_id else "", findings=blocking)
        holding.delivered_id, holding.from_delivery = "" if keeps_id else record.id, True
        return
    entry = holding.entry
    overrides = {key: plain(record[key]) for key in holding.overridden}
    if not holding.active:
        changes.hold(Standing(changes.actor, entry, holding))
    if not step.state:
        changes.adapt(holding, record)
        return
    # What the owner itself overrides stays an override.
    shared = record.changed({key: entry.record[key] for key in overrides})
    changes.revise(entry, shared, state=step.state, findings=blocking if entry.findings else None)
    changes.set_local(holding, overrides | record.to_json(LOCAL_FIELDS), updated=record.updated)
