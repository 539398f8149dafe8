"""Findings in the reader's language, for pages, the terminal and JSON."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext

from concordance.terms.vocabularies import Captions

from ..catalogue.errors import Invalid
from ..formats.shared.limits import UnreadableFile
from ..formats.shared.outgoing import Report
from ..schema.findings import Finding, Severity
from ..schema.publication import field_of


def field_label(key: str, kind: str = "") -> str:
    field = field_of(key, kind)
    return gettext(field.label) if field else ""


def finding_text(finding: Finding, kind: str = "") -> str:
    return ": ".join(filter(None, [field_label(finding.field, kind), finding.message.render(gettext)]))


def with_captions(finding: Finding, captions: Captions) -> Finding:
    """A finding about suggested subjects is stored with their notations, and a reader gets their captions."""
    if finding.field != "subjects":
        return finding
    values = dict(finding.message.values)
    for name in values.keys() & {"notation", "notations"}:
        values[name] = "; ".join(captions["subject"].get(one, one) for one in str(values[name]).split(", "))
    return replace(finding, message=replace(finding.message, values=values))


def invalid_text(problem: Invalid) -> str:
    return " ".join(finding_text(finding, problem.kind) for finding in problem.findings)


def level_text(finding: Finding) -> str:
    return gettext("Error") if finding.level is Severity.ERROR else gettext("Warning")


def place_text(record: int | str | None, line: int | None, sheet: str = "") -> str:
    parts = [
        gettext("Record %s") % record if record else "",
        gettext("Sheet “%s”") % sheet if sheet else "",
        gettext("Line %s") % line if line else "",
    ]
    return ", ".join(filter(None, parts))


def refusal_text(problem: UnreadableFile) -> str:
    return ": ".join(filter(None, [place_text(None, problem.line), problem.message.render(gettext)]))


def finding_json(finding: Finding, record: int | str | None, line: int | None = None) -> dict[str, Any]:
    return {
        "record": record or None,
        "line": line,
        "field": finding.field or None,
        "level": finding.level.value,
        "message": finding.message.render(gettext),
    }


def report_json(report: Report) -> dict[str, Any]:
    return {
        "records": report.records,
        "findings": [finding_json(finding, record) for record, finding in report],
    }
