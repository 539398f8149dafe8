"""What a proposal would make of the description as it is today."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from metadata_tool.schema.checks import obstacles
from metadata_tool.schema.findings import Finding
from metadata_tool.schema.record import Record, plain

from ..models import Entry, Proposal, State
from ..operations import errors_of
from ..rights import present_identifier


@dataclass(frozen=True)
class Comparison:
    proposal: Proposal
    entry: Entry

    @cached_property
    def today(self) -> dict[str, Any]:
        """The description's values in the proposal's fields."""
        return {key: plain(self.entry.record[key]) for key in sorted(self.proposal.values)}

    @property
    def fingerprint(self) -> str:
        """Tells whether an owner accepts what it saw. Changes to other fields have no bearing on that."""
        return hashlib.sha256(json.dumps([self.entry.identifier, self.today]).encode()).hexdigest()

    @property
    def changed_meanwhile(self) -> list[str]:
        before, proposed = self.proposal.before, self.proposal.values
        return [key for key, value in self.today.items() if value not in (before[key], proposed[key])]

    @cached_property
    def outcome(self) -> Record:
        values = dict(self.proposal.values)
        for key in self.changed_meanwhile:
            if self.entry.table.by_key[key].repeatable:
                values[key] = _with_same_edits(self.today[key], self.proposal.before[key], values[key])
        if values.get("resource"):
            values["resource"] = present_identifier(values["resource"])
        return self.entry.record.changed(values | {"updated": ""}).following(self.entry.record)

    @property
    def errors(self) -> list[Finding]:
        """Why it cannot be accepted."""
        stored = self.entry.record
        found = errors_of(self.outcome, stored, stored)
        return found if self.entry.state == State.DRAFT else [*found, *obstacles(self.outcome)]


def _with_same_edits(today: list[str], before: list[str], proposed: list[str]) -> list[str]:
    """Today's list, without what the proposal removes and with what it adds, each at the place that it had there."""
    values = [value for value in today if value in proposed or value not in before]
    for place, value in enumerate(proposed):
        if value not in before and value not in values:
            values.insert(place, value)
    return values
