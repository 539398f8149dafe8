"""A reader's list as links, as a small table and as RIS. Each says what the portal's pages say."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from metadata_tool.catalogue.models import Level
from metadata_tool.formats.ris import Reference, write_ris
from metadata_tool.formats.tables.writing import csv_bytes
from metadata_tool.pages.file_answers import saved_as

from .basket import identifiers_in
from .personal import listed_rows
from .rows import Row
from .site import Site, public_view


def _link(row: Row) -> str:
    """The way in, or else the page that tells where there is one."""
    address = row.opener or row.address
    return row.site.request.build_absolute_uri(address) if address.startswith("/") else address


def _description(row: Row) -> str:
    """Only what all libraries may copy."""
    return row.description if row.entry.level >= Level.COPY else ""


def _links(rows: list[Row]) -> Iterator[bytes]:
    yield "\r\n".join(f"{row.record.name}\r\n{_link(row)}\r\n" for row in rows).encode()


def _table(rows: list[Row]) -> Iterator[bytes]:
    head = [_("Name"), _("Link"), _("Access"), _("Provider"), _("Description")]
    cells = [
        [x.record.name, _link(x), x.way_in_words if x.is_resource else "", x.record.publisher, _description(x)]
        for x in rows
    ]
    return csv_bytes([head, *cells])


def _ris(rows: list[Row]) -> Iterator[bytes]:
    return write_ris(Reference(row.record, _link(row), _description(row)) for row in rows)


class _File(NamedTuple):
    write: Callable[[list[Row]], Iterator[bytes]]
    extension: str
    content_type: str


_FILES = {
    "links": _File(_links, "txt", "text/plain"),
    "csv": _File(_table, "csv", "text/csv"),
    "ris": _File(_ris, "ris", "application/x-research-info-systems"),
}


@public_view
def list_file(site: Site, format_name: str) -> HttpResponse:
    file, rows = _FILES.get(format_name), listed_rows(site, identifiers_in(site.request.GET.get("ids", "")))
    if file is None or not rows:
        raise Http404
    content = b"".join(file.write(rows))
    return HttpResponse(content, f"{file.content_type}; charset=utf-8", headers=saved_as(f"merkliste.{file.extension}"))
