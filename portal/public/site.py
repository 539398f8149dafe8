"""The portal as a reader has it: the whole consortium's, or one library's."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, wraps
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from concordance.models import Concept, Language, Subject
from concordance.terms.translator import FREE
from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.catalogue import finding
from metadata_tool.catalogue.models import Entry, Holding, Kind, State
from metadata_tool.libraries.actors import Actor
from metadata_tool.search import ranking
from metadata_tool.search.index.cards import Cards
from metadata_tool.search.index.keys import FIRST_LOCAL, NO_KEYS, Keys, union
from metadata_tool.search.models import Card, ChainEntry
from metadata_tool.search.queries import Query
from metadata_tool.search.ranking import Hits, Widener

from .basket import basket_of
from .face import ShownFace, libraries_with_face_of, shown_face

View = Callable[..., HttpResponseBase]


class Site:
    def __init__(self, request: HttpRequest, code: str | None = None) -> None:
        self.request, self.today = request, timezone.localdate()
        self.libraries = {library.code: library for library in libraries_with_face_of(code)}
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

    @cached_property
    def face(self) -> ShownFace | None:
        return shown_face(self.library)

    def render(self, template: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
        return render(self.request, f"portal/public/{template}.html", {"site": self, **context}, status=status)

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
        return Holding.objects.in_term(self.today)

    def _cards_of(self, holdings: QuerySet[Holding]) -> dict[str, Keys]:
        """For each library's code, the cards that can stand for its holdings."""
        keys: dict[str, list[int]] = defaultdict(list)
        for code, entry, holding in holdings.values_list("library__code", "entry", "pk"):
            keys[code] += [entry, FIRST_LOCAL + holding]
        return {code: Keys(listed) for code, listed in keys.items()}

    @cached_property
    def recommended(self) -> Keys:
        if self.library is None:
            return NO_KEYS
        return union(self._cards_of(self.holdings().filter(library=self.library, recommended=True)).values())

    @cached_property
    def all_cards(self) -> Cards:
        """Of both kinds. A library's portal has its holdings and the free resources."""
        cards = finding.cards(self.library)
        # Licences begin and end without anyone saving, so the index cannot know.
        lapsed = self._cards_of(Holding.objects.out_of_term(self.today))
        holders = {code: keys - lapsed.get(code, NO_KEYS) for code, keys in cards.columns["holders"].items()}
        cards = replace(cards, columns=cards.columns | {"holders": holders})
        if self.library:
            cards &= cards.box.having("access", FREE) | holders.get(self.library.code, NO_KEYS)
        return cards

    def cards(self, kind: str = "") -> Cards:
        return self.all_cards.having("kind", kind or self.kind)

    @cached_property
    def wideners(self) -> list[Widener]:
        return finding.wideners(self.subjects.values(), self.own_terms, narrower=self.narrower)

    def find(self, query: Query) -> tuple[Hits, Cards]:
        hits = ranking.search(query, self.wideners)
        return hits, hits.among(self.cards())


def public_view(view: View) -> View:
    """The view gets the site in place of the request."""

    @wraps(view)
    def with_site(request: HttpRequest, code: str | None = None, **parameters: Any) -> HttpResponseBase:
        return view(Site(request, code), **parameters)

    return with_site
