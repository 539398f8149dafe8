"""What a run over a delivery found."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from concordance.words.spelling import term_key
from metadata_tool.catalogue.models import State
from metadata_tool.exchange.models import Delivery, Outcome
from metadata_tool.formats.shared.source import Column, Sheet
from metadata_tool.schema.findings import Finding

from ..plan.steps import Step
from ..plan.terms import waiting_term

_MOST_TERMS = 2000
RECORD_OUTCOMES = [outcome for outcome in Outcome.values if outcome != Outcome.ENDED]


@dataclass(frozen=True, slots=True)
class PlacedFinding:
    finding: Finding
    record: int | None = None
    line: int | None = None
    sheet: str = ""


def placed(
    findings: Iterable[Finding], number: int | None, line: int | None, lines: dict[str, int], sheet: str = ""
) -> Iterator[PlacedFinding]:
    return (PlacedFinding(finding, number, lines.get(finding.field, line), sheet) for finding in findings)


@dataclass
class Tally:
    delivery: Delivery | None = None
    format: str = ""
    encoding: str = ""
    kind: str = ""
    columns: list[Column] = field(default_factory=list)
    outcomes: Counter[str] = field(default_factory=Counter)
    drafts: int = 0
    findings: list[PlacedFinding] = field(default_factory=list)
    lacking: Counter[str] = field(default_factory=Counter)  # fields that keep records drafts, without a term to map
    unmapped: Counter[tuple[str, str]] = field(default_factory=Counter)
    _spellings: dict[str, str] = field(default_factory=dict)
    _deletions: int = 0  # records of the file that end a holding
    sheets: list[Sheet] = field(default_factory=list)

    def add(self, step: Step) -> None:
        self.outcomes[step.outcome] += 1
        if step.outcome == Outcome.ENDED and step.number is not None:
            self._deletions += 1
        if step.state == State.DRAFT:
            self.drafts += 1
        self.findings += placed(step.findings, step.number, step.line, step.lines, step.sheet)
        for finding in step.findings:
            if term := waiting_term(finding):
                self.unmapped[finding.field, self._spellings.setdefault(term_key(term), term)] += 1
            elif finding.blocking and finding.field and step.state == State.DRAFT:
                self.lacking[finding.field] += 1

    @property
    def counts(self) -> dict[str, int]:
        by_outcome = {outcome: self.outcomes[outcome] for outcome in RECORD_OUTCOMES}
        return {"records": sum(by_outcome.values()) + self._deletions, **by_outcome, "drafts": self.drafts}

    @property
    def counts_with_ended(self) -> dict[str, int]:
        return self.counts | {"ended": self.outcomes[Outcome.ENDED]}

    def to_json(self) -> dict[str, Any]:
        return {
            "format": self.format,
            "encoding": self.encoding,
            "kind": self.kind,
            "columns": [asdict(column) for column in self.columns],
            "sheets": [asdict(sheet) for sheet in self.sheets],
            "counts": self.counts_with_ended,
            "findings": [found.finding.to_json() for found in self.findings if found.record is None and self.format],
            "lacking": dict(self.lacking),
            "unmapped": [[key, term, count] for (key, term), count in self.unmapped.most_common(_MOST_TERMS)],
        }
