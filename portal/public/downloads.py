"""A record, or a reader's list, as a file. Anyone gets what all libraries may copy."""

from django.http import Http404, HttpResponse

from metadata_tool.catalogue.models import Kind
from metadata_tool.exchange.outgoing.exporting import export
from metadata_tool.exchange.outgoing.selection import PORTAL, Selection
from metadata_tool.formats import FORMATS
from metadata_tool.libraries.actors import Actor
from metadata_tool.pages.file_answers import saved_as

from .basket import identifiers_in
from .site import Site, public_view

OFFERED = [FORMATS[name] for name in ("xlsx", "csv", "marcxml", "metalib", "mab", "json")]


@public_view
def download(site: Site, format_name: str) -> HttpResponse:
    identifiers = identifiers_in(site.request.GET.get("ids", ""))
    kind = Kind.PUBLICATION if site.request.GET.get("kind") == Kind.PUBLICATION else Kind.RESOURCE
    file_format = FORMATS.get(format_name)
    if file_format is None or (file_format.kobv and kind == Kind.PUBLICATION):
        raise Http404
    pieces, report = export(Selection(Actor(), PORTAL, kind=kind, only=identifiers), file_format, derived=False)
    content = b"".join(pieces)
    if not report.records:
        raise Http404
    name = f"{identifiers[0] if len(identifiers) == 1 else 'liste'}.{file_format.extension}"
    return HttpResponse(content, file_format.content_type, headers=saved_as(name))
