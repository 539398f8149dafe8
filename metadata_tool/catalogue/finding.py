"""Searching the catalogue as one library, or the public, has it."""

import heapq
from collections.abc import Collection

from concordance.models import Direction, Element, Row, Subject
from concordance.tables import shipped_table

from ..libraries.models import Library
from ..search import cardbox, fulltext, ranking
from ..search.cardbox import Found
from ..search.fulltext import Probe
from ..search.labels import by_subject
from ..search.models import SHARED
from ..search.queries import parse
from ..search.ranking import Hits, Widener
from ..search.thesaurus import by_class, by_heading, by_synonym, by_translation
from .indexing import copy_mark
from .models import Kind

# Names of subjects that their labels lack.
_DISCIPLINES = [(row["notation"], name) for row in shipped_table("disciplines") for name in row["names"].split(", ")]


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
    labels += _DISCIPLINES
    labels += [(notation, term) for notation, terms in own_terms.items() for term in terms]
    translated = by_translation((s.label, s.english) for s in subjects)
    return [by_subject(labels), by_heading(narrower), by_class, translated, by_synonym]


def cards(hits: Hits, library: Library | None, kind: str = Kind.RESOURCE, *, public: bool = True) -> list[Found]:
    """In filing order if the query wants nothing, and else in none. A library's own card stands in for the shared one.

    Without `public`, drafts come too: show only those that `Entry.objects.allowing` gives.
    """
    box, own = cardbox.current(), library.pk if library else SHARED
    chosen = box.filed if hits.scores is None else filter(None, map(box.by_id.get, hits.scores))
    left_out = hits.unwanted | box.adapted.get(own, set())
    return [
        card
        for card in chosen
        if card.kind == kind
        and (card.public or not public)
        and card.library in (SHARED, own)
        and card.id not in left_out
    ]


def best_first(found: list[Found], hits: Hits, most: int | None = None) -> list[Found]:
    """With `most`, only so many, which saves sorting the rest."""
    if not (scores := hits.scores):
        return found[:most]
    if most and most < len(found):
        ranks = [ranking.rank(scores[card.id], card.sort_key) for card in found]
        worst = heapq.nsmallest(most, ranks)[-1]
        found = [card for card, rank in zip(found, ranks, strict=True) if rank <= worst]
    return sorted(found, key=lambda card: (ranking.rank(scores[card.id], card.sort_key), card.sort_key, card.entry))[
        :most
    ]


def add_copies(hits: Hits, text: str) -> None:
    """The text may be a barcode or an accession number."""
    if hits.scores is not None:
        copy = Probe((copy_mark(text),))
        hits.scores |= dict.fromkeys(fulltext.find([copy])[copy], 2 * ranking.EXACT)


def ranked_keys(text: str, library: Library | None, kind: str = Kind.RESOURCE) -> list[int]:
    """The keys of the entries that a query finds, the best first, whoever may read them."""
    hits = ranking.search(parse(text), wideners(list(Subject.objects.all()), own_subject_terms(library)))
    if kind == Kind.PUBLICATION:
        add_copies(hits, text)
    return [card.entry for card in best_first(cards(hits, library, kind, public=False), hits)]
