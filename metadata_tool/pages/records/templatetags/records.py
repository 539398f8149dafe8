import json
from dataclasses import replace
from typing import Any

from django import template
from django.utils import timezone

from concordance.terms.translator import FREE, LICENSED
from concordance.terms.vocabularies import Captions
from metadata_tool.catalogue.licences import AHEAD
from metadata_tool.catalogue.models import Entry, Holding, State
from metadata_tool.exchange.incoming.plan.addresses import NO_URL
from metadata_tool.exchange.wording import finding_text
from metadata_tool.libraries.models import Library
from metadata_tool.schema.checks import MISSING
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.findings import Finding, warning
from metadata_tool.schema.record import Record

from ..display import choice_captions, type_captions
from ..form.sections import groups_for

register = template.Library()
register.filter(finding_text)


@register.filter
def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


@register.filter
def still_to_do(entry: Entry) -> list[Finding]:
    """A draft's open findings, in the order and by the fields of the form."""
    findings = entry.open_findings
    if entry.state != State.DRAFT or entry.kind != "resource":
        return findings
    findings = [replace(x, field="content_types") if _is_missing_type(x) else x for x in findings]
    if not entry.record.url and not any(finding.field == "url" for finding in findings):
        findings.append(warning("url", NO_URL))
    order = [key for group in groups_for(entry.kind, overrides=False) for key in group.keys]
    return sorted(findings, key=lambda finding: order.index(finding.field) if finding.field in order else -1)


def _is_missing_type(finding: Finding) -> bool:
    return finding.field == "type" and finding.message.template == MISSING


@register.inclusion_tag("pages/records/marks.html")
def marks(record: Record, captions: Captions, library: Library, state: str = "") -> dict[str, Any]:
    """Type, carrier and access. The library is the one whose CD-ROM server counts."""
    return {
        "lacks_url": state == State.DRAFT and record.KIND == "resource" and not record.url,
        "type": type_captions(record.KIND, captions).get(record.type, record.type),
        "cd_rom": record.KIND == "resource" and record.on_cd_rom(library.cd_rom_server_url),
        "free": record.access == FREE,
        "licensed": record.access == LICENSED,
    }


@register.inclusion_tag("pages/records/licence_marks.html")
def licence_marks(holding: Holding) -> dict[str, Any]:
    """Kind, trial and days, for the holding's own library and the central office."""
    today = timezone.localdate()
    return {
        "holding": holding,
        "kind": choice_captions(FIELD["licence_kind"].choices).get(holding.licence_kind),
        "phase": holding.term.phase(today),
        "today": today,
        "soon": today + AHEAD,
    }
