import json
from typing import Any

from django import template

from concordance.terms.translator import FREE, LICENSED
from concordance.terms.vocabularies import Captions
from metadata_tool.exchange.wording import finding_text
from metadata_tool.libraries.models import Library
from metadata_tool.schema.record import Record

from ..display import type_captions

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
