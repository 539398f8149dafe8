"""What comes closest to a query that finds nothing. A card is near only if it is about the query's topic."""

from collections.abc import Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from . import everyday, spelling
from .aspects import aspects_of
from .fitting import Fitting
from .index import cardbox
from .index.cardbox import Box, Having
from .index.cards import Cards
from .index.keys import Keys
from .index.scores import at_least, within
from .labels import content_ways
from .queries import Query, Term
from .ranking import Evidence, Hits, Ways, Widener, plain_ways, widened_ways
from .thesaurus import synonym_ways

MOST_NEAREST = 10
_SHORTEST_LOOSE_PART = 4  # the Bio of Bioinformatik is not that of Biografie
_SYNONYM, _LIKELY_SUBJECT, _SIDE_SUBJECT, _LIKELY_CONTENT = 0.3, 1.1, 0.2, 0.4
_SHARE_OF_BEST = 0.25


class Nearest(NamedTuple):
    entries: list[int]  # their keys, the nearest first
    query: Query  # the wider one that was asked, for marking its words
    hits: Hits
    spellings: dict[str, str]  # for the words that find nothing
    respelled_hits: Keys  # what the query finds with them


def nearest_cards(query: Query, hits: Hits, wideners: Sequence[Widener], visible: Cards, narrowed: Cards) -> Nearest:
    """The nearest of the `narrowed` cards, where `hits` has none. Nothing but the `visible` ones has a say in it."""
    among = visible.keys - hits.unwanted
    spellings, respelled_hits = spelling.corrected({term: keys & among for term, keys in hits.by_term.items()}, among)
    wider, near = nearest(query, wideners, spellings, among, visible.box)
    scores = within(near.scores or {}, narrowed.keys)
    close = narrowed & at_least(scores, _SHARE_OF_BEST * max(scores, default=0))
    return Nearest(list(islice(close.best_first(scores), MOST_NEAREST)), wider, near, spellings, respelled_hits)


def nearest(
    query: Query, wideners: Sequence[Widener], spellings: Mapping[str, str], among: Keys, box: Box | None = None
) -> tuple[Query, Hits]:
    """Also gives the wider query that was asked, for marking its words."""
    aspects = aspects_of(query, spellings)
    asked = list(dict.fromkeys(term for aspect in aspects for term in aspect.terms()))
    ways = widened_ways(asked, [*wideners, _by_synonym, _by_topic, _by_likely_content])
    for part in (part.term for aspect in aspects for part in aspect.parts):
        if len(part.words[0]) < _SHORTEST_LOOSE_PART and part not in query.wanted:
            ways[part] = plain_ways(ways[part])
    evidence = Evidence(ways, box or cardbox.current())
    wider = Query(query.text, tuple(asked), query.unwanted, tuple(pairwise(asked)))
    by_term = {term: evidence.cards(term) for term in asked}
    return wider, Hits(Fitting(evidence, among).scores(aspects), by_term=by_term)


def _by_synonym(terms: list[Term]) -> dict[Term, Ways]:
    """Where no card has the word itself, its synonym counts nearly as much."""
    return {term: synonym_ways(everyday.synonyms().find(term.words), _SYNONYM) for term in terms if not term.prefix}


def _by_topic(terms: list[Term]) -> dict[Term, Ways]:
    """What has the subject only among others hardly has this one topic of it."""
    likely = {term: tuple(everyday.likely_subjects().find(term.words)) for term in terms if not term.prefix}
    return {
        term: [(_LIKELY_SUBJECT, Having("main_subject", subjects)), (_SIDE_SUBJECT, Having("subjects", subjects))]
        for term, subjects in likely.items()
    }


def _by_likely_content(terms: list[Term]) -> dict[Term, Ways]:
    types = everyday.likely_content_types()
    return {term: content_ways(types.find(term.words), _LIKELY_CONTENT) for term in terms if not term.prefix}
