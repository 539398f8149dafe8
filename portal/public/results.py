"""The result list, and what helps when it is empty."""

import re
from operator import attrgetter
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.utils.http import urlencode

from concordance.chains.syntax import parse as parse_chain
from concordance.models import Relation
from concordance.morphology import WORD, analyse, name_key
from metadata_tool.catalogue.finding import best_first
from metadata_tool.catalogue.models import Kind
from metadata_tool.search import fulltext, ranking, spelling
from metadata_tool.search.cardbox import FILING_ORDER, Found
from metadata_tool.search.labels import labels_of, subject_probe
from metadata_tool.search.names import LONGEST_QUERY
from metadata_tool.search.queries import Query, Term, parse
from metadata_tool.search.ranking import Hits
from metadata_tool.search.snippets import Marker
from metadata_tool.search.tokens import NAME

from . import facets
from .restrictions import restricted
from .rows import rows_for
from .site import Site, public_view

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
    shown = _ordered(site, cards, hits, page.end_index())[max(page.start_index() - 1, 0) : page.end_index()]
    context: dict[str, Any] = {
        "q": text,
        "page": page,
        "rows": rows_for(site, [card.entry for card in shown], Marker(query)),
        "chosen": restrictions + chosen,
        "has_years": any(map(attrgetter("years"), cards)),
        "has_narrower": _has_narrower(site, query),
        "kept": [(n, v) for n, values in given.lists() for v in values if n not in ("from", "to", "page")],
        "facets": facets.offered(site, available, cards),
        "sort": given.get("sort", ""),
        "unfiltered": len(found),
    }
    if kind == Kind.RESOURCE and site.indexes["publications"] and (query.wanted or restrictions):
        context["publications"] = len(restricted(site, site.cards(hits, Kind.PUBLICATION))[0])
    if not found and query.wanted:
        context |= _ways_out(site, query, hits)
    return site.render("results", context)


def _has_narrower(site: Site, query: Query) -> bool:
    texts = [query.text, *(parse_chain(text).links[0].text for text in site.request.GET.getlist("heading"))]
    keys = {*map(name_key, texts), *(base for term in query.wanted for base in analyse(term.words[0]).bases)}
    return Relation.objects.filter(kind=Relation.Kind.BROADER, target__names__key__in=keys - {""}).exists()


def _ordered(site: Site, cards: list[Found], hits: Hits, most: int) -> list[Found]:
    """At least the first `most`."""
    if site.request.GET.get("sort") == "name":
        return sorted(cards, key=FILING_ORDER)
    if not (recommended := site.recommended):
        return best_first(cards, hits, most)
    cards = best_first(cards, hits)
    scores = hits.scores or {}
    return sorted(cards, key=lambda card: (scores.get(card.id, 0) < ranking.EXACT, card.entry not in recommended))


def _ways_out(site: Site, query: Query, hits: Hits) -> dict[str, Any]:
    """A corrected spelling, and the query without one of its words or a part of its compound.

    Only what this reader would find is offered.
    """
    words = [term.words[0] for term in query.wanted if not (term.phrase or term.prefix)]
    near = spelling.near(words)
    probes = {other: ranking.same_word(other) for others in near.values() for other in others}
    found = fulltext.find(list(probes.values()))
    candidates = set[int]().union(*found.values(), *hits.by_term.values())
    visible = {card.id for card in site.cards(Hits(dict.fromkeys(candidates, 0.0)))} - hits.unwanted
    sets = {term: cards & visible for term, cards in hits.by_term.items()}
    corrected, mended = {}, dict(sets)
    for word in (word for word in words if not sets[Term((word,))]):
        if other := next((other for other in near.get(word, ()) if found[probes[other]] & visible), ""):
            corrected[word], mended[Term((word,))] = other, found[probes[other]] & visible

    def respelled(word: re.Match[str]) -> str:
        other = corrected.get(word[0].lower(), word[0])
        return other.capitalize() if word[0].istitle() else other

    fewer = []
    for left_out in sets if len(sets) > 1 else ():
        rest = [term for term in sets if term != left_out]
        if count := len(set.intersection(*(sets[term] for term in rest))):
            fewer.append((" ".join(map(str, rest)), count))
    for part in analyse(words[0]).parts if len(sets) == len(words) == 1 else ():
        if count := len(site.find(parse(part))[1]):
            fewer.append((part.capitalize(), count))
    meant = WORD.sub(respelled, query.text) if corrected and set.intersection(*mended.values()) else ""
    return {"meant": meant, "fewer": sorted(fewer, key=lambda pair: pair[1])[:4]}


@public_view
def suggestions(site: Site, kind: str = Kind.RESOURCE) -> HttpResponse:
    """Subjects and names for a query whose last word is not finished."""
    site.kind, text = kind, typed_query(site)[:LONGEST_QUERY]
    query = parse(f"{text}*")
    if len(text) < 2 or not query.wanted:
        return JsonResponse({"suggestions": []})
    hits = ranking.search(query, zones=[NAME])
    cards = best_first(site.cards(hits), hits, _SUGGESTIONS)
    names = [
        {"text": row.record.name, "note": row.type, "href": row.address}
        for row in rows_for(site, [card.entry for card in cards])
    ]
    facet = facets.subject_facet(site)
    keys = sorted({key for notation in site.subjects for key in site.shown_subjects(notation)})
    labels = labels_of(tuple((key, site.subject_name(key)) for key in keys))
    fitting = set.intersection(*(labels.find(term)[0] for term in query.wanted))
    used = facet.count(site.cards(_in_subjects(site, fitting)))
    subjects = [
        {
            "text": site.subject_name(key),
            "note": facet.label,
            "href": f"{site.search_path}?{urlencode({'subject': key})}",
        }
        for key, _count in used.most_common()
        if key in fitting
    ]
    return JsonResponse({"suggestions": [*subjects[:3], *names]})


def _in_subjects(site: Site, keys: set[str]) -> Hits:
    probe = subject_probe(n for n in site.subjects if not keys.isdisjoint(site.shown_subjects(n)))
    return Hits(dict.fromkeys(fulltext.find([probe])[probe], 0.0))
