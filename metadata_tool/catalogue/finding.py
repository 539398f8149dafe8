"""Searching the catalogue as one library, or the public, has it."""

from collections.abc import Collection

from django.db.models import QuerySet

from concordance.models import Direction, Element, Row, Subject

from ..libraries.models import Library
from ..search import ranking
from ..search.index import cardbox, fulltext
from ..search.index.cards import Cards
from ..search.index.fulltext import Probe
from ..search.index.keys import NO_KEYS, Keys
from ..search.index.scores import first_of
from ..search.index.tokens import mark
from ..search.labels import by_content_type, by_subject
from ..search.models import SHARED
from ..search.nearness import nearest_cards
from ..search.queries import parse
from ..search.ranking import Hits, Widener
from ..search.thesaurus import by_class, by_heading, by_synonym, by_translation
from .indexing import copy_mark
from .models import Entry, Kind


def own_subject_terms(library: Library | None) -> dict[str, list[str]]:
    """Notation -> the library's names for it, from its outward concordance."""
    terms: dict[str, list[str]] = {}
    if library:
        rows = Row.objects.filter(
            concordance__assignments__library=library,
            concordance__element=Element.SUBJECT,
            concordance__direction=Direction.OUT,
        )
        for notation, term in rows.exclude(library_term="").values_list("portal_term", "library_term"):
            terms.setdefault(notation, []).append(term)
    return terms


def wideners(subjects: Collection[Subject], own_terms: dict[str, list[str]], narrower: bool = False) -> list[Widener]:
    labels = [(s.notation, label) for s in subjects for label in (s.label, s.english, s.display_name) if label]
    labels += [(notation, term) for notation, terms in own_terms.items() for term in terms]
    translated = by_translation((s.label, s.english) for s in subjects)
    return [by_subject(labels), by_content_type, by_heading(narrower), by_class, translated, by_synonym]


def cards(library: Library | None, *, public: bool = True) -> Cards:
    """A library's own card stands in for the shared one.

    Without `public`, drafts come too: show only those that `Entry.objects.allowing` gives.
    """
    box = cardbox.current()
    own = box.having("library", library.pk) if library else NO_KEYS
    keys = own | box.having("library", SHARED) - Keys([box.by_id[key].entry for key in own])
    if public:
        keys = keys & box.public
    return Cards(box, keys, box.columns)


def add_copies(hits: Hits, text: str) -> None:
    """The text may be a barcode or an accession number."""
    if hits.scores is not None:
        copy = Probe((copy_mark(text),))
        hits.scores = first_of([(2 * ranking.EXACT, fulltext.find([copy])[copy]), *hits.scores.items()])


def belonging_to(identifier: str) -> Probe:
    """Finds a resource's publications. A file or an earlier version may name one that has been merged into it."""
    absorbed = Entry.objects.filter(merged_into__identifier=identifier).values_list("identifier", flat=True)
    return Probe(tuple(mark("belongs", name) for name in (identifier, *absorbed)))


class Search:
    """One query to the catalogue as a library has it. It gives the keys of entries, the best first."""

    def __init__(self, text: str, library: Library | None, kind: str = Kind.RESOURCE) -> None:
        self._query = parse(text)
        self._wideners = wideners(list(Subject.objects.all()), own_subject_terms(library))
        self._cards = cards(library, public=False).having("kind", kind)
        self._hits = ranking.search(self._query, self._wideners, box=self._cards.box)
        if kind == Kind.PUBLICATION:
            add_copies(self._hits, text)

    def matches(self) -> list[int]:
        """Whoever may read them."""
        return list(self._hits.among(self._cards).best_first(self._hits.scores))

    def nearest(self, entries: QuerySet[Entry]) -> list[int]:
        """For when none of these entries matches. No other entry's words have a say, so a draft stays secret."""
        if not self._query.wanted:
            return []
        allowed = self._cards.of_entries(Keys(entries.order_by().values_list("pk", flat=True)))
        return nearest_cards(self._query, self._hits, self._wideners, allowed, allowed).entries


def ranked_keys(text: str, library: Library | None, kind: str = Kind.RESOURCE) -> list[int]:
    """The keys of the entries that a query finds, the best first, whoever may read them."""
    return Search(text, library, kind).matches()
