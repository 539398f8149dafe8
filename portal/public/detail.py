"""One resource: the standard's info window."""

from typing import Any

from django.db.models.functions import Coalesce
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.cache import add_never_cache_headers
from django.utils.html import json_script
from django.utils.safestring import SafeString, mark_safe

from concordance.classes.catchwords import among_classes
from concordance.classes.notations import ABK, split_class
from concordance.classes.surroundings import ClassView
from concordance.headings.authority import Authority
from concordance.headings.chains.syntax import parse
from concordance.models import Concept
from metadata_tool.browsing.models import ShelfKind
from metadata_tool.catalogue.finding import belonging_to
from metadata_tool.catalogue.models import Entry, Holding, Kind, Level, State
from metadata_tool.catalogue.rights import successor
from metadata_tool.libraries.actors import Actor
from metadata_tool.pages.records.display import Shown
from metadata_tool.schema.identifiers import IDENTIFIER
from metadata_tool.schema.record import ResourceRecord
from metadata_tool.search.index import fulltext

from .downloads import OFFERED
from .holders import holders_of
from .related import related_to
from .rows import Row, rows_for
from .site import Site, public_view

_FACTS = (
    "content_types",
    *("alternative_names", "coverage", "time_span", "fulltext_note", "languages", "creator", "publisher"),
    *("publisher_alternative_names", "publisher_url", "publisher_description", "terms_of_use", "fees", "copyright"),
    "identifiers",
)


def row_or_answer(site: Site, identifier: str, kind: str) -> Row | HttpResponse:
    """The record, or what its address says instead: that it is withdrawn, or where it is now."""
    if not IDENTIFIER.fullmatch(identifier):
        raise Http404
    readable = Entry.objects.allowing(Actor())
    entry = readable.filter(identifier=identifier, kind=kind).first()
    if entry is None:
        held = Holding.objects.filter(identifier=identifier).values_list(Coalesce("entry__merged_into", "entry"))
        other = successor(Actor(), identifier) or readable.filter(pk__in=held).first()
        if other is None:
            raise Http404
        moved = redirect(f"{site.root}{other.kind}s/{other.identifier}/", permanent=True)
        add_never_cache_headers(moved)  # a merge can be undone
        return moved
    rows = rows_for(site, [entry.pk]) if entry.state == State.PUBLISHED else []
    return rows[0] if rows else site.render("withdrawn", {"entry": entry}, status=410)


@public_view
def resource(site: Site, identifier: str) -> HttpResponse:
    row = row_or_answer(site, identifier, Kind.RESOURCE)
    if not isinstance(row, Row):
        return row
    record = row.record
    facts = [Shown.of(record, key, site.captions) for key in _FACTS if record[key]]
    shelves = {kind: site.shelves.with_entry(kind, row.entry.pk, record.subjects) for kind in ShelfKind}
    context = {
        "row": row,
        "facts": facts,
        "licence_kind": Shown.of(row.readers_record, "licence_kind", site.captions),
        "shelves": {kind: [(site.address_of(x), x.name) for x in found] for kind, found in shelves.items()},
        "subjects": [] if site.own_terms and site.shelves.are_own_subjects else subjects_of(row),
        "lasting": site.request.build_absolute_uri(row.opener) if site.readers_library and row.opener else "",
        "is_hidden": bool(site.editor and row.is_free) and not site.offer.has(row.entry.pk),
        **indexing_of(row),
        "holders": holders_of(row),
        "related": rows_for(site, related_to(site, row)),
        "formats": OFFERED if row.entry.level >= Level.COPY else (),
        "publications": _publication_count(site, identifier) if site.indexes["publications"] else 0,
        "linked_data": _linked_data(site, row),
    }
    return site.render("resource", context)


def _publication_count(site: Site, identifier: str) -> int:
    probe = belonging_to(identifier)
    return len(site.cards(Kind.PUBLICATION) & fulltext.find([probe])[probe])


def subjects_of(row: Row) -> list[tuple[str, str]]:
    keys = dict.fromkeys(key for notation in row.record.subjects for key in row.site.shown_subjects(notation))
    return [(key, row.site.subject_name(key)) for key in keys]


def indexing_of(row: Row) -> dict[str, Any]:
    chains = [parse(text) for text in row.record.chains]
    authority, values = Authority(chains), row.record.classes
    labels = {x.value: x.label for x in Concept.objects.filter(among_classes(values)).select_related("scheme")}
    return {
        "chains": [[(link, authority.heading(link)) for link in chain.links] for chain in chains],
        "classes": [
            (*split_class(value), labels.get(value) or (ClassView(value).label if value.startswith(ABK) else ""))
            for value in values
        ],
    }


def _linked_data(site: Site, row: Row) -> SafeString:
    record = row.record
    assert isinstance(record, ResourceRecord)

    def body(name: str, url: str = "") -> dict[str, str] | None:
        if not name:
            return None
        organization = {"@type": "Organization", "name": name}
        if url:
            organization["url"] = url
        return organization

    values: dict[str, Any] = {
        "@context": "https://schema.org",
        "@type": "DataCatalog" if record.url else "CreativeWork",
        "@id": site.request.build_absolute_uri(f"/resources/{row.entry.identifier}/"),
        "identifier": row.entry.identifier,
        "name": record.name,
        "alternateName": record.alternative_names,
        "description": record.description,
        "url": record.url,
        "genre": record.type,
        "keywords": record.keywords,
        "about": [name for _key, name in subjects_of(row)],
        "inLanguage": [code for name in record.languages if (code := site.language_tags.get(name))],
        "isAccessibleForFree": row.is_free,
        "conditionsOfAccess": record.terms_of_use,
        "copyrightNotice": record.copyright,
        "publisher": body(record.publisher, record.publisher_url),
        "creator": body(record.creator),
    }
    script = json_script({key: value for key, value in values.items() if value or value is False})
    return mark_safe(script.replace("application/json", "application/ld+json", 1))
