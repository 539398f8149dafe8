"""Downloads around a delivery: the empty template, the kept file and the findings."""

from collections.abc import Iterator

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext as _

from concordance.terms.vocabularies import load_captions
from metadata_tool.exchange.models import Delivery
from metadata_tool.exchange.wording import field_label, level_text, with_captions
from metadata_tool.formats import FORMATS
from metadata_tool.formats.shared.outgoing import Export
from metadata_tool.formats.tables.writing import csv_bytes
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.schema.findings import Finding

from ..access import member_view
from ..file_answers import saved_as
from .result import outcome_labels
from .views import own_delivery


def _attachment(content: Iterator[bytes], format_name: str, name: str) -> HttpResponse:
    return HttpResponse(content, FORMATS[format_name].content_type, headers=saved_as(f"{name}.{format_name}"))


@member_view(Role.EDITOR)
def template(request: HttpRequest, actor: Actor, format_name: str) -> HttpResponse:
    if format_name not in ("xlsx", "csv"):
        raise Http404
    export = Export(actor.own_library.translator(), timezone.localdate())
    return _attachment(FORMATS[format_name].write([], export), format_name, _("template"))


@member_view(Role.EDITOR)
def kept_file(request: HttpRequest, actor: Actor, pk: int) -> HttpResponseBase:
    delivery = own_delivery(actor, pk)
    if not delivery.file or not delivery.file.storage.exists(delivery.file.name or ""):
        raise Http404
    return FileResponse(
        delivery.file.open(), as_attachment=True, filename=delivery.name, content_type="application/octet-stream"
    )


@member_view(Role.EDITOR)
def findings(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    return _attachment(csv_bytes(_finding_rows(own_delivery(actor, pk))), "csv", _("findings-%s") % pk)


def _finding_rows(delivery: Delivery) -> Iterator[list[str]]:
    captions, outcomes = load_captions(), outcome_labels(delivery)

    def cells(finding: Finding, kind: str = "") -> list[str]:
        text = with_captions(finding, captions).message.render(_)
        return [field_label(finding.field, kind), level_text(finding), text]

    yield [_("Record"), _("Line"), _("Name"), _("Outcome"), _("Field"), _("Level"), _("Finding")]
    for stored in delivery.summary.get("findings", ()):
        yield ["", "", "", "", *cells(Finding.from_json(stored))]
    for item in delivery.items.filter(has_findings=True).iterator():
        for line, finding in item.placed_findings:
            yield [
                str(item.number or ""),
                f"{item.sheet}: {line}" if item.sheet and line else str(line or ""),
                item.name,
                str(outcomes[item.outcome]),
                *cells(finding, item.kind),
            ]
