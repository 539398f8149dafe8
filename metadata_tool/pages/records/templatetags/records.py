import json
from typing import Any

from django import template
from django.utils import timezone

from concordance.terms.translator import FREE, LICENSED
from concordance.terms.vocabularies import Captions
from metadata_tool.catalogue.licences import AHEAD
from metadata_tool.catalogue.models import Holding
from metadata_tool.exchange.wording import finding_text
from metadata_tool.libraries.models import Library
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.record import Record

from ..display import choice_captions, type_captions

register = template.Library()
register.filter(finding_text)


@register.filter
def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


@register.inclusion_tag("pages/records/marks.html")
def marks(record: Record, captions: Captions, library: Library) -> dict[str, Any]:
    """Type, carrier and access. The library is the one whose CD-ROM server counts."""
    return {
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
