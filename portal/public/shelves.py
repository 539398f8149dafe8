"""The page of a subject or a collection."""

from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from metadata_tool.browsing.models import ShelfKind
from metadata_tool.browsing.shelves import Shelf
from metadata_tool.pages.browsing.forms import IntroductionForm
from metadata_tool.search.index.cards import Cards
from metadata_tool.search.names import LONGEST_QUERY
from metadata_tool.search.queries import parse

from .rows import rows_for
from .search.results import typed_query
from .site import Site, public_view

PAGE_SIZE = 100
_MOST_FOUND = 8


@dataclass(frozen=True, eq=False)
class Section:
    heading: str
    cards: Cards
    anchor: str
    is_further: bool = False  # the library has not put these here itself


@public_view
def shelf_page(site: Site, kind: str, key: str) -> HttpResponse:
    shelf = site.shelves.find(kind, key)
    if shelf is None:
        raise Http404
    by_content = site.request.GET.get("sort") == "content"
    sections = _sections(site, shelf, by_content=by_content)
    placed = [(section, entry) for section in sections for entry in section.cards.filed()]
    page = Paginator(placed, PAGE_SIZE).get_page(site.request.GET.get("page"))
    picks = shelf.picks if page.number == 1 else []
    arranging = "arrange" in site.request.GET and site.editor is not None
    found = _found_for_editor(site) if arranging else []
    rows = {row.entry.pk: row for row in rows_for(site, [*picks, *found, *(entry for _section, entry in page)])}
    context: dict[str, Any] = {
        "shelf": shelf,
        "address": site.address_of(shelf),
        "narrowing": f"{site.search_path}?{urlencode({kind: shelf.key})}",
        "count": len(shelf.resources),
        "is_handpicked": kind == ShelfKind.COLLECTION and not shelf.listed,  # its picks are all that it has
        "picks": [rows[entry] for entry in picks if entry in rows],
        "sections": [
            (section, [rows[entry] for _section, entry in entries if entry in rows])
            for section, entries in groupby(page, key=lambda pair: pair[0])
        ],
        "contents": _contents(sections) if by_content else [],
        "by_content": by_content,
        "page": page,
        "arranging": arranging,
    }
    if not arranging:
        return site.render("shelf", context)
    context |= {
        "looked_for": typed_query(site),
        "found": [rows[entry] for entry in found if entry in rows],
        "introduction_form": IntroductionForm(shelf=shelf),
        "action": reverse(f"browsing:arrange_{kind}", args=[shelf.key]),
    }
    response = site.render("shelf", context)
    add_never_cache_headers(response)
    return response


def _sections(site: Site, shelf: Shelf, *, by_content: bool) -> list[Section]:
    """All but the top picks. What the library has put here stands before what joins by its portal subjects."""
    rest = shelf.resources - shelf.top.keys
    own = rest & shelf.listed.keys if shelf.listed else rest
    further = rest - own.keys
    if by_content:
        sections = [Section(name, cards, f"own-{at}") for at, (name, cards) in enumerate(_by_content(site, own))]
        for at, (name, cards) in enumerate(_by_content(site, further)):
            sections.append(Section(_("More on this subject: %s") % name, cards, f"more-{at}", is_further=True))
    else:
        heading = _("All others") if shelf.top else _("All resources")
        sections = [Section(heading, own, "own"), Section(_("More on this subject"), further, "more", is_further=True)]
    return [section for section in sections if section.cards]


def _by_content(site: Site, cards: Cards) -> list[tuple[str, Cards]]:
    """A resource stands under each of its content types."""
    captions = site.captions["content"]
    typed = [(caption, cards.having("content_types", key)) for key, caption in captions.items()]
    return [*typed, (_("Other"), cards - cards.having("content_types", *captions).keys)]


def _contents(sections: list[Section]) -> list[tuple[Section, int]]:
    """The library's own sections, each with the page on which it begins."""
    contents, before = [], 0
    for section in sections:
        if not section.is_further:
            contents.append((section, before // PAGE_SIZE + 1))
        before += len(section.cards)
    return contents


def _found_for_editor(site: Site) -> list[int]:
    """Any resource of the portal can become a top pick."""
    query = parse(typed_query(site)[:LONGEST_QUERY])
    if not query.wanted:
        return []
    hits, cards = site.find(query)
    return list(islice(cards.best_first(hits.scores), _MOST_FOUND))
