"""One publication, for readers."""

from django.http import HttpResponse

from metadata_tool.catalogue.models import Kind, Level
from metadata_tool.catalogue.rights import present_identifier
from metadata_tool.pages.records.display import Shown
from metadata_tool.pages.records.groups import keys_of

from .detail import indexing_of, row_or_answer
from .downloads import OFFERED
from .holders import holders_of
from .rows import Row
from .site import Site, public_view

_NOT_AMONG_FACTS = (
    *("type", "name", "subtitle", "description", "access", "chains", "classes", "resource"),
    *("non_filing", "filing_title", "archive_access", "union_number", "price", "licence_code"),
)


@public_view
def publication(site: Site, identifier: str) -> HttpResponse:
    site.kind = Kind.PUBLICATION
    row = row_or_answer(site, identifier, Kind.PUBLICATION)
    if not isinstance(row, Row):
        return row
    record = row.record
    shared = {field.key for field in record.TABLE.shared}.difference(_NOT_AMONG_FACTS)
    context = {
        "row": row,
        "facts": [Shown.of(record, key, site.captions) for key in keys_of(site.kind) if key in shared and record[key]],
        "belongs_to": site.entries().filter(identifier=present_identifier(str(record["resource"]))).first(),
        **indexing_of(row),
        "holders": holders_of(row),
        "formats": [offered for offered in OFFERED if not offered.kobv and row.entry.level >= Level.COPY],
    }
    return site.render("publication", context)
