"""One change to many resources, as steps that are previewed, committed and undone like a delivery's."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.utils.translation import gettext_lazy, gettext_noop

from metadata_tool.catalogue.changes import BATCH
from metadata_tool.catalogue.models import Entry, State
from metadata_tool.catalogue.rights import Standing, standings
from metadata_tool.catalogue.subjects.checks import subject_errors
from metadata_tool.exchange.models import Outcome
from metadata_tool.formats.shared.limits import size_errors
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.checks import cleaned, obstacles, typing_errors
from metadata_tool.schema.fields import Field, Shape
from metadata_tool.schema.findings import Severity, error
from metadata_tool.schema.record import field_value

from .steps import Step

ADD, REMOVE, REPLACE, PUBLISH, WITHDRAW, ADOPT = "add", "remove", "replace", "publish", "withdraw", "adopt"
OPERATIONS = {
    ADD: gettext_lazy("Add a value"),
    REMOVE: gettext_lazy("Remove a value"),
    REPLACE: gettext_lazy("Replace a value"),
    PUBLISH: gettext_lazy("Publish"),
    WITHDRAW: gettext_lazy("Withdraw"),
    ADOPT: gettext_lazy("Adopt"),
}
_NOT_ALLOWED = gettext_noop("Your library's rights, your role or the state of the resource do not allow this.")


@dataclass
class BatchEdit:
    operation: str
    entries: list[int]
    key: str = ""
    old: str = ""  # empty: whatever the field holds
    new: str = ""

    def batches(self, actor: Actor) -> Iterator[list[Step]]:
        for start in range(0, len(self.entries), BATCH):
            keys = self.entries[start : start + BATCH]
            found = standings(actor, Entry.objects.allowing(actor).filter(pk__in=keys))
            yield [self._step(found[pk]) for pk in keys if pk in found]

    def _step(self, standing: Standing) -> Step:
        record, entry = standing.record.changed({"updated": ""}), standing.entry
        unchanged = Step(Outcome.UNCHANGED, [], record, standing)
        refused = Step(Outcome.REJECTED, [error("", _NOT_ALLOWED)], record, standing)
        if self.operation == ADOPT:
            adopted = Step(Outcome.LINKED, [], (standing.any_holding or entry).record, standing)
            return unchanged if standing.holding else adopted if standing.may_adopt else refused
        state = {PUBLISH: State.PUBLISHED, WITHDRAW: State.WITHDRAWN}.get(self.operation)
        if state is None:
            values = field_value(
                standing.entry.table.by_key[self.key],
                self._values(standing.entry.table.by_key[self.key], record.values(self.key)),
            )
            changed = cleaned(record.changed({self.key: values}))
            if changed == record:
                return unchanged
            # As in a delivery, another library's description is overridden, never changed.
            if not (standing.holding or (standing.owns and not standing.entry.table.by_key[self.key].local)):
                return refused
            step = Step(
                Outcome.UPDATED,
                [*typing_errors(changed, record), *subject_errors(changed, record), *size_errors(changed, record)],
                changed,
                standing,
                entry.state if standing.owns else "",
            )
        elif entry.state == state:
            return unchanged
        elif standing.may_publish if state == State.PUBLISHED else standing.may_withdraw:
            step = Step(Outcome.UPDATED, [], record, standing, state)
        else:
            return refused
        if step.state != State.DRAFT or (standing.holding and self.key in standing.holding.overridden):
            missing = obstacles(entry.record if state else step.record)
            step.findings += [replace(finding, level=Severity.ERROR) for finding in missing]
        return replace(step, outcome=Outcome.REJECTED, state="") if step.findings else step

    def _values(self, field: Field, values: tuple[str, ...]) -> list[str]:
        if self.operation == ADD:
            # A field of one value keeps what it has.
            return [*values, self.new]
        new = self.new if self.operation == REPLACE else ""
        if not self.old:
            return [new] if new else []
        within = not field.repeatable and field.shape is not Shape.TERM
        changed = [value.replace(self.old, new) if within else new if value == self.old else value for value in values]
        return [value for value in changed if value]
