"""One pass over a delivery: a preview, or the commit, which stores all of it or nothing."""

from collections.abc import Callable, Container, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext_noop as _

from concordance.database.bulk import insert
from metadata_tool.catalogue.changes import changing
from metadata_tool.catalogue.locks import lock_deliveries
from metadata_tool.catalogue.models import Action
from metadata_tool.exchange.models import Delivery, Item, Options, Outcome
from metadata_tool.formats import read_records
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.findings import Finding, error, warning

from ..match.delivered import remember
from ..match.survey import Survey
from ..plan.adoptions import remember_adoptions
from ..plan.batch import BatchEdit
from ..plan.columns import remembered_columns, without_column
from ..plan.planning import Planner
from ..plan.reach import note_reach
from ..plan.steps import Step, as_chosen
from .tally import PlacedFinding, Tally

Progress = Callable[[float], None]  # from 0 to 1
_READING = 0.3  # the share of the time that reading a file takes


@dataclass
class Plan:
    size: int
    batches: Callable[[], Iterator[list[Step]]]
    identifiers: Container[str] = ()


@contextmanager
def planned(actor: Actor, source: Source | None, options: Options, tally: Tally, progress: Progress) -> Iterator[Plan]:
    """Read the whole file first. The steps are decided only when asked for, against the catalogue as it is then."""
    if source is None:
        edit, tally.kind = BatchEdit(**options.batch), options.kind
        yield Plan(len(edit.entries), lambda: _finished(edit.batches(actor), options))
        return
    # The browser's options have them from the upload, so that another delivery cannot change what this one showed.
    source.column_choices = options.columns if options.asks else remembered_columns(actor.own_library) | options.columns
    source.kind, source.sheet_choices, source.attended = options.kind, options.sheets, options.asks
    with closing(Survey()) as survey:
        try:
            file_format, records = read_records(source, options.format)
            tally.format = file_format.name
            survey.take(records, lambda: progress(_READING * source.file.tell() / source.size))
        finally:
            tally.columns, tally.encoding = source.columns, vars(source).get("encoding", "")
            tally.kind, tally.sheets = next(iter(survey.kinds), source.kind), source.sheets
        if options.complete and survey.count == survey.deleted:
            raise UnreadableFile(_("The file has no records, so it is not taken as your complete list."))
        tally.findings += map(PlacedFinding, [*source.findings, *_doubts(source, survey, options)])

        def batches() -> Iterator[list[Step]]:
            planner = Planner(actor, survey, file_format, options, columns=source.columns, is_whole=not source.unread)
            return _finished(planner.batches(), options)

        yield Plan(survey.count, batches, survey.identifiers)


def _doubts(source: Source, survey: Survey, options: Options) -> Iterator[Finding]:
    """About the file as a whole."""
    if not options.asks:
        yield from without_column(options.columns, source.columns)
    if options.complete and source.unread:
        note = _("No holding ends, because this part of your complete list was not read: %(names)s")
        yield warning("", note, names=", ".join(source.unread))
    for url, others in [pair for pair in survey.shared_urls.most_common(20) if pair[0][0] != "#"]:
        note = _("Several names share the URL %(url)s (records: %(count)s). No record is matched by it.")
        yield warning("url", note, url=url, count=others + 1)
    for number in sorted(survey.shared_references)[:20]:
        note = _("Several names share the identifier %(id)s. No record is matched by it.")
        yield warning("identifiers", note, id=number)


def _finished(batches: Iterator[list[Step]], options: Options) -> Iterator[list[Step]]:
    for batch in batches:
        steps = as_chosen(batch, options)
        note_reach(steps)
        yield steps


def _tallied(
    plan: Plan, tally: Tally, progress: Progress, check: Callable[[Step], Step | None]
) -> Iterator[list[Step]]:
    for batch in plan.batches():
        steps = [step for step in map(check, batch) if step]
        for step in steps:
            tally.add(step)
        yield steps
        progress(min(_READING + (1 - _READING) * tally.outcomes.total() / max(plan.size, 1), 1))


def _store(items: list[dict[str, Any]], delivery: Delivery) -> None:
    if items:
        insert(Item, " ".join(["delivery_id", *items[0]]), ((delivery.pk, *item.values()) for item in items))


def preview(plan: Plan, tally: Tally, progress: Progress, delivery: Delivery | None = None) -> None:
    if delivery:
        delivery.items.all().delete()
    for steps in _tallied(plan, tally, progress, lambda step: step):
        if delivery:
            _store([step.item() for step in steps], delivery)


def commit(actor: Actor, plan: Plan, tally: Tally, progress: Progress, delivery: Delivery) -> None:
    """Decide again under the lock, so that what came in since the preview is neither doubled nor overwritten."""
    cause = Action.Cause.BATCH if delivery.options.batch else Action.Cause.DELIVERY
    with changing(actor, cause) as changes:
        lock_deliveries()
        changes.lock_library().reserved = plan.identifiers
        previewed = set(delivery.items.exclude(basis="").values_list("outcome", "basis"))
        delivery.items.all().delete()
        for steps in _tallied(
            plan, tally, progress, lambda step: _as_previewed(step, previewed) if delivery.previews else step
        ):
            items = [step.item() for step in steps]
            for step in steps:
                step.apply(changes)
            changes.flush()
            for item, step in zip(items, steps, strict=True):
                item["entry_id"] = step.target.entry.pk if step.target else None
            _store(items, delivery)
            remember(delivery, [pair for step in steps if (pair := step.named_holding)])
            remember_adoptions(delivery, [adopted for step in steps if (adopted := step.adoption)])
        delivery.action = changes.action if changes.action.pk else None
        delivery.status, delivery.summary, delivery.failure = Delivery.Status.COMMITTED, tally.to_json(), None
        delivery.save()


def _as_previewed(step: Step, previewed: set[tuple[str, str]]) -> Step | None:
    """What the library has is changed only from the version that the preview showed."""
    if step.target is None or (step.outcome, step.basis) in previewed:
        return step
    if step.outcome == Outcome.ENDED:
        return None
    if step.outcome == Outcome.UPDATED or (step.outcome == Outcome.LINKED and step.target.any_holding):
        note = _("Someone has changed this resource since the preview, so it was left alone.")
        return replace(step, outcome=Outcome.REJECTED, findings=[error("", note)], state="")
    return step
