"""One change to many resources, as steps that are previewed, committed and undone like a delivery's."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext_lazy

from metadata_tool.catalogue.changes import BATCH
from metadata_tool.catalogue.models import Entry, Journal, State
from metadata_tool.catalogue.operations import as_entered
from metadata_tool.catalogue.own_urls import OTHERS_URL, needs_own_url, proxy_errors, shared_url
from metadata_tool.catalogue.rights import Standing, standings
from metadata_tool.catalogue.subjects.checks import subject_errors
from metadata_tool.exchange.models import Outcome
from metadata_tool.formats.shared.limits import size_errors
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.checks import clean_value, doubts, is_strict, typing_errors
from metadata_tool.schema.fields import NO, YES, Field, Shape
from metadata_tool.schema.findings import Finding, error, warning
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.record import Record, ResourceRecord, field_value
from metadata_tool.schema.stated import is_on

from . import batch_reasons as reasons
from .remarks import IS_CD_ROM, obstacles_as_errors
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
_STATES = {PUBLISH: State.PUBLISHED, WITHDRAW: State.WITHDRAWN}


@dataclass
class BatchEdit:
    operation: str
    entries: list[int]
    key: str = ""
    old: str = ""  # empty: whatever the field holds
    new: str = ""

    def batches(self, actor: Actor) -> Iterator[list[Step]]:
        journals = Journal.titles(actor.library) if self.key == "journal" else {}
        for start in range(0, len(self.entries), BATCH):
            keys = self.entries[start : start + BATCH]
            found = standings(actor, Entry.objects.allowing(actor).filter(pk__in=keys))
            lost = Entry.objects.in_bulk([pk for pk in keys if pk not in found])
            yield [self._step(found[pk], journals) if pk in found else _out_of_reach(lost.get(pk)) for pk in keys]

    def _step(self, standing: Standing, journals: dict[str, str]) -> Step:
        record = standing.record.changed({"updated": ""})
        if self.operation == ADOPT:
            return _adopt(standing, record)
        if self.operation in _STATES:
            return _change_state(standing, record, _STATES[self.operation])
        return self._change_value(standing, record, journals)

    def _change_value(self, standing: Standing, record: Record, journals: dict[str, str]) -> Step:
        field = standing.entry.table.by_key[self.key]
        values = field_value(field, self._values(field, record.values(self.key)))
        changed = as_entered(record.changed({self.key: values}), record)
        if changed[self.key] == record[self.key]:
            return _unchanged(standing, record, self._why_the_same(field, record.values(self.key)))
        # As in a delivery, another library's description is overridden, never changed.
        if not (standing.holding or (standing.owns and not field.local)):
            return _refused(standing, record, reasons.why_not_changed(standing, field))
        if self.key == "journal":
            changed = changed.changed({"journal_title": journals.get(str(changed["journal"]), "")}).following(record)
        errors = [*typing_errors(changed, record), *subject_errors(changed, record), *size_errors(changed, record)]
        state = standing.entry.state if standing.owns else ""
        if state != State.DRAFT or (standing.holding and self.key in standing.holding.overridden):
            errors += obstacles_as_errors(changed)
        step = _updated(standing, changed, state, errors)
        if state and self.key == "url" and standing.holding:
            step.shared_url = shared_url(changed, standing, standing.host.proxy_template)
        return step

    def _values(self, field: Field, values: tuple[str, ...]) -> list[str]:
        if field.shape is Shape.SWITCH:
            return [self._switched(YES if is_on(field, "".join(values)) else NO)]
        if self.operation == ADD:
            # A field of one value keeps what it has.
            return [*values, self.new]
        new = self.new if self.operation == REPLACE else ""
        if not self.old:
            return [new] if new else []
        if takes_parts_of_text(field):
            changed = [value.replace(self.old, new) for value in values]
        else:
            changed = [new if self._is_old(field, value) else value for value in values]
        return [value for value in changed if value]

    def _why_the_same(self, field: Field, values: tuple[str, ...]) -> Finding:
        if field.shape is Shape.SWITCH:
            note = self._why_switch_stays(YES if is_on(field, "".join(values)) else NO)
        elif self.operation == ADD:
            note = self._why_not_added(field, values)
        elif not values and (self.old or self.operation == REMOVE):
            note = reasons.IS_EMPTY
        elif self.old and not self._finds_old(field, values):
            note = self._why_not_found(field, values)
        elif self.operation == REMOVE:
            note = reasons.SAME_TEXT if any(self._values(field, values)) else reasons.IS_DERIVED
        elif self.old and takes_parts_of_text(field):
            note = reasons.SAME_TEXT
        else:
            note = self._why_not_added(field, values)
        return warning(field.key, note, text=self.old, value=self.new)

    def _why_switch_stays(self, present: str) -> str:
        if self.operation == REMOVE:
            return reasons.LACKS_VALUE if self.old else reasons.IS_USUAL
        return reasons.HAS_VALUE if self.new == present else reasons.LACKS_VALUE

    def _why_not_added(self, field: Field, values: tuple[str, ...]) -> str:
        new = clean_value(field, self.new)
        if not new:
            return reasons.SAYS_NOTHING
        return reasons.HAS_VALUE if new in values else reasons.IS_FILLED

    def _why_not_found(self, field: Field, values: tuple[str, ...]) -> str:
        old, folded = self.old.casefold(), [value.casefold() for value in values]
        if takes_parts_of_text(field):
            return reasons.OTHER_CASE if old in folded[0] else reasons.TEXT_NOT_FOUND
        return reasons.OTHER_CASE if old in folded else reasons.LACKS_VALUE

    def _finds_old(self, field: Field, values: tuple[str, ...]) -> bool:
        if takes_parts_of_text(field):
            return any(self.old in value for value in values)
        return any(self._is_old(field, value) for value in values)

    def _is_old(self, field: Field, value: str) -> bool:
        """A link is also known by its label or its address alone."""
        old = clean_value(field, self.old) if is_strict(field) else self.old
        return value == old or (field.shape is Shape.LINK and self.old in field.split(value).values())

    def _switched(self, present: str) -> str:
        """A switch is never empty, so adding sets it. Removing yes gives no, and removing anything resets it."""
        if self.old and self.old != present:
            return present
        if self.operation != REMOVE:
            return self.new
        return {YES: NO, NO: YES}.get(self.old, "")


def takes_parts_of_text(field: Field) -> bool:
    return not (field.repeatable or field.element or field.choices or is_strict(field) or field.key == "journal")


def _adopt(standing: Standing, record: Record) -> Step:
    if standing.holding:
        return _unchanged(standing, record, warning("", reasons.IS_HELD))
    if not standing.may_adopt:
        return _refused(standing, record, reasons.why_not_adopted(standing))
    view = (standing.any_holding or standing.entry).record
    return Step(Outcome.LINKED, [warning("url", OTHERS_URL)] if needs_own_url(view, standing) else [], view, standing)


def _change_state(standing: Standing, record: Record, state: State) -> Step:
    if standing.entry.state == state:
        return _unchanged(standing, record, warning("", reasons.IN_STATE[state]))
    is_allowed = standing.may_publish if state == State.PUBLISHED else standing.may_withdraw
    if not is_allowed:
        return _refused(standing, record, reasons.why_state_stays(standing))
    errors = obstacles_as_errors(standing.entry.record)
    if state == State.PUBLISHED and not standing.entry.record.url and record.url:
        errors += proxy_errors(record, standing.host.proxy_template)
    return _updated(standing, record, state, errors)


def _updated(standing: Standing, record: Record, state: str, errors: list[Finding]) -> Step:
    if errors:
        return Step(Outcome.REJECTED, [error("", reasons.WOULD_BE_INVALID), *errors], record, standing)
    findings = doubts(record)
    is_first_published = standing.entry.state == State.DRAFT and state == State.PUBLISHED
    if record.on_cd_rom() and (is_first_published or not standing.record.on_cd_rom()):
        findings.append(warning("url", IS_CD_ROM))
    return Step(Outcome.UPDATED, findings, record, standing, state)


def _unchanged(standing: Standing, record: Record, reason: Finding) -> Step:
    return Step(Outcome.UNCHANGED, [reason], record, standing)


def _refused(standing: Standing, record: Record, reason: Finding) -> Step:
    return Step(Outcome.REJECTED, [reason], record, standing)


def _out_of_reach(entry: Entry | None) -> Step:
    """Its row has only the identifier, as the library may not read the record."""
    record = KINDS[entry.kind](id=entry.identifier) if entry else ResourceRecord()
    return Step(Outcome.REJECTED, [reasons.why_out_of_reach(entry)], record)
