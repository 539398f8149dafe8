"""The result list, and what helps when it is empty."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.http import urlencode

from concordance.headings.chains.syntax import parse as parse_chain
from concordance.models import Relation
from concordance.words.morphology import analyse
from concordance.words.spelling import name_key
from metadata_tool.catalogue import finding
from metadata_tool.catalogue.models import Kind
from metadata_tool.search import ranking
from metadata_tool.search.index.cards import Cards
from metadata_tool.search.index.keys import union
from metadata_tool.search.index.tokens import NAME
from metadata_tool.search.labels import labels_of
from metadata_tool.search.names import LONGEST_QUERY
from metadata_tool.search.queries import Query, parse
from metadata_tool.search.ranking import Hits
from metadata_tool.search.snippets import Marker

from ..rows import rows_for
from ..site import Site, public_view
from . import facets
from .restrictions import restricted
from .ways_out import ways_out

PAGE_SIZE = 25
_SUGGESTIONS = 8


def typed_query(site: Site) -> str:
    return " ".join(site.request.GET.get("q", "").replace("\0", " ").split())


@public_view
def search(site: Site, kind: str = Kind.RESOURCE) -> HttpResponse:
    site.kind = kind
    text, given = typed_query(site), site.request.GET
    if len(text) > LONGEST_QUERY:
        return site.render("results", {"q": text, "too_long": LONGEST_QUERY})
    query, available = parse(text), facets.facets_of(site)
    hits, found = site.find(query)
    cards, restrictions = restricted(site, found)
    cards, chosen = facets.narrowed(site, available, cards)
    page = Paginator(range(len(cards)), PAGE_SIZE).get_page(given.get("page"))
    shown = islice(_ordered(site, cards, hits), max(page.start_index() - 1, 0), page.end_index())
    context: dict[str, Any] = {
        "q": text,
        "page": page,
        "rows": rows_for(site, list(shown), Marker(query)),
        "chosen": restrictions + chosen,
        "has_years": any(map(cards.keys.intersect, cards.columns["years"].values())),
        "has_narrower": _has_narrower(site, query),
        "kept": [(n, v) for n, values in given.lists() for v in values if n not in ("from", "to", "page")],
        "facets": facets.offered(site, available, cards),
        "sort": given.get("sort", ""),
        "unfiltered": len(found),
    }
    if kind == Kind.RESOURCE and site.indexes["publications"] and (query.wanted or restrictions):
        publications, _choices = restricted(site, hits.among(site.cards(Kind.PUBLICATION)))
        context["publications"] = len(publications)
        if publications and not (cards or text or chosen):  # such as a chain that only publications have
            return redirect(f"{site.root}publications/?{given.urlencode()}")
    if site.library and query.wanted and not cards:
        context["elsewhere"] = len(hits.among(finding.cards(None).having("kind", kind)))
    if not found and query.wanted:
        among, _choices = restricted(site, site.cards())
        among, _choices = facets.narrowed(site, available, among)
        context |= ways_out(site, query, hits, among)
    return site.render("results", context)


def _has_narrower(site: Site, query: Query) -> bool:
    texts = [query.text, *(parse_chain(text).links[0].text for text in site.request.GET.getlist("heading"))]
    keys = {*map(name_key, texts), *(base for term in query.wanted for base in analyse(term.words[0]).bases)}
    return Relation.objects.filter(kind=Relation.Kind.BROADER, target__names__key__in=keys - {""}).exists()


def _ordered(site: Site, cards: Cards, hits: Hits) -> Iterator[int]:
    """Exact names, and then a library's recommendations, come first."""
    if site.request.GET.get("sort") == "name":
        yield from cards.filed()
        return
    exact = union(keys for score, keys in (hits.scores or {}).items() if score >= ranking.EXACT)
    for group in (cards & exact, cards - exact):
        yield from (group & site.recommended).best_first(hits.scores)
        yield from (group - site.recommended).best_first(hits.scores)


@public_view
def suggestions(site: Site, kind: str = Kind.RESOURCE) -> HttpResponse:
    """Subjects and names for a query whose last word is not finished."""
    site.kind, text = kind, typed_query(site)[:LONGEST_QUERY]
    query = parse(f"{text}*")
    if len(text) < 2 or not query.wanted:
        return JsonResponse({"suggestions": []})
    hits = ranking.search(query, zones=[NAME])
    cards = islice(hits.among(site.cards()).best_first(hits.scores), _SUGGESTIONS)
    names = [{"text": row.record.name, "note": row.type, "href": row.address} for row in rows_for(site, list(cards))]
    return JsonResponse({"suggestions": [*_fitting_subjects(site, query)[:3], *names]})


def _fitting_subjects(site: Site, query: Query) -> list[dict[str, str]]:
    """Those with every word of the query in their name. The one with the most records comes first."""
    facet = facets.subject_facet(site)
    keys = sorted({key for notation in site.subjects for key in site.shown_subjects(notation)})
    labels = labels_of(tuple((key, site.subject_name(key)) for key in keys))
    fitting = set.intersection(*(labels.find(term)[0] for term in query.wanted))
    notations = [notation for notation in site.subjects if fitting.intersection(site.shown_subjects(notation))]
    used = facet.count(site.cards().having("subjects", *notations))
    return [
        {
            "text": site.subject_name(key),
            "note": facet.label,
            "href": f"{site.search_path}?{urlencode({'subject': key})}",
        }
        for key, _count in used.most_common()
        if key in fitting
    ]
