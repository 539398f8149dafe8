"""The portal as a reader has it: the whole consortium's, or one library's."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from concordance.models import Concept, Language, Subject
from concordance.terms import FREE
from concordance.vocabularies import Captions, load_captions
from metadata_tool.catalogue import finding
from metadata_tool.catalogue.models import Entry, Holding, Kind, State
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.search import ranking
from metadata_tool.search.cardbox import Found
from metadata_tool.search.models import Card, ChainEntry
from metadata_tool.search.queries import Query
from metadata_tool.search.ranking import Hits

from .basket import basket_of

View = Callable[..., HttpResponseBase]


class Site:
    def __init__(self, request: HttpRequest, code: str | None = None) -> None:
        self.request, self.today = request, timezone.localdate()
        self.libraries = {library.code: library for library in Library.objects.all()}
        if code is not None and code not in self.libraries:
            raise Http404
        self.library = self.libraries[code] if code else None
        self.root = f"/libraries/{code}/" if code else "/"
        self.kind: str = Kind.RESOURCE  # of the records that the page lists
        self.basket = basket_of(request)
        self.narrower = bool(request.GET.get("narrower"))
        self.name = settings.PORTAL_NAME or _("Database portal")

    @property
    def search_path(self) -> str:
        return self.root + ("search/" if self.kind == Kind.RESOURCE else "publications/")

    def render(self, template: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
        return render(self.request, f"public/{template}.html", {"site": self, **context}, status=status)

    @cached_property
    def subjects(self) -> dict[str, Subject]:
        return {subject.notation: subject for subject in Subject.objects.select_related("shown_under")}

    @cached_property
    def own_terms(self) -> dict[str, list[str]]:
        return finding.own_subject_terms(self.library)

    @cached_property
    def captions(self) -> Captions:
        return load_captions(self.subjects.values())

    @cached_property
    def language_tags(self) -> dict[str, str]:
        return {x.name: x.iso639_1 or x.iso639_2b for x in Language.objects.all()}

    @cached_property
    def indexes(self) -> dict[str, bool]:
        """Which of the optional ways in have anything to show."""
        tables = {
            "chains": ChainEntry.objects.all(),
            "classes": Concept.objects.all(),
            "publications": Card.objects.filter(kind=Kind.PUBLICATION, public=True),
        }
        return {name: rows.exists() for name, rows in tables.items()}

    def shown_subjects(self, notation: str) -> list[str]:
        """Under what a subject's resources are listed: the library's own terms, or else a notation."""
        subject = self.subjects.get(notation)
        return self.own_terms.get(notation) or ([(subject.shown_under or subject).notation] if subject else [])

    def subject_name(self, key: str) -> str:
        subject = self.subjects.get(key.replace("xx", "00"))
        return subject.portal_name if subject else key

    def entries(self, kind: str | None = Kind.RESOURCE) -> QuerySet[Entry]:
        entries = Entry.objects.allowing(Actor()).filter(state=State.PUBLISHED)
        return entries.filter(kind=kind) if kind else entries

    def holdings(self) -> QuerySet[Holding]:
        """Those that readers can use today."""
        return Holding.objects.filter(active=True).exclude(self._out_of_term)

    @property
    def _out_of_term(self) -> Q:
        return Q(licence_end__lt=self.today) | Q(licence_start__gt=self.today)

    @cached_property
    def _lapsed(self) -> dict[int, set[str]]:
        """Licences begin and end without anyone saving, so the index cannot know."""
        lapsed = defaultdict(set)
        for entry, code in Holding.objects.filter(self._out_of_term).values_list("entry", "library__code"):
            lapsed[entry].add(code)
        return lapsed

    @cached_property
    def recommended(self) -> set[int]:
        if self.library is None:
            return set()
        return set(self.holdings().filter(library=self.library, recommended=True).values_list("entry", flat=True))

    def find(self, query: Query) -> tuple[Hits, list[Found]]:
        hits = ranking.search(query, finding.wideners(self.subjects.values(), self.own_terms, self.narrower))
        if self.kind == Kind.PUBLICATION:
            finding.add_copies(hits, query.text)
        return hits, self.cards(hits)

    def cards(self, hits: Hits | None = None, kind: str = "") -> list[Found]:
        """A library's portal has its holdings and the free resources."""
        cards = finding.cards(hits or Hits(), self.library, kind or self.kind)
        if lapsed := self._lapsed:
            cards = [_without(card, lapsed[card.entry]) if card.entry in lapsed else card for card in cards]
        if self.library:
            code = self.library.code
            cards = [card for card in cards if card.access == FREE or code in card.holders]
        return cards

    def all_cards(self) -> list[Found]:
        return [card for kind in Kind for card in self.cards(kind=kind)]


def _without(card: Found, codes: set[str]) -> Found:
    return card._replace(holders="|".join(code for code in card.holders.split("|") if code not in codes))


def public_view(view: View) -> View:
    """The view gets the site in place of the request."""

    @wraps(view)
    def with_site(request: HttpRequest, code: str | None = None, **parameters: Any) -> HttpResponseBase:
        return view(Site(request, code), **parameters)

    return with_site
