"""What comes closest to a query that finds nothing: some of its words, parts of them, or other forms and spellings."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from concordance.words.morphology import analyse, stem_of

from .index.keys import Keys
from .index.scores import first_of, total
from .queries import Query, Term, telling_terms
from .ranking import Hits, Widener, search

_MOST_WIDENED = 6
_RESPELLED, _STEM = 0.9, 0.6
_PARTS = (0.5, 0.3)  # the topic is mostly in the first: Patent-recherche
_COVERAGE = 10.0  # meeting a further word counts for more than where a word stands

Likes = list[tuple[float, Term]]  # what can stand in for a word, the best first


def _likes(term: Term, spellings: Mapping[str, str], neighbours: Sequence[tuple[str, str]]) -> Likes:
    word = term.words[0]
    likes = [(1.0, term), *((1.0, Term(("".join(pair),))) for pair in neighbours if word in pair)]
    if word in spellings:
        likes.append((_RESPELLED, Term((spellings[word],))))
    if stem := stem_of(word):
        likes.append((_STEM, Term((stem,), prefix=True)))
    return likes


def _parts(term: Term) -> Likes:
    return [(share, Term((part,))) for share, part in zip(_PARTS, analyse(term.words[0]).parts, strict=False)]


def nearest(query: Query, wideners: Sequence[Widener], spellings: Mapping[str, str], among: Keys) -> tuple[Query, Hits]:
    """Also gives the wider query that was asked, for marking its words."""
    terms = telling_terms([Term((word,), prefix=term.prefix) for term in query.wanted for word in term.words])
    longest = sorted(terms, key=lambda term: -len(term.words[0]))[:_MOST_WIDENED]
    neighbours = list(pairwise(term.words[0] for term in terms))
    stand_ins = [
        (_likes(term, spellings, neighbours), _parts(term)) if term in longest else ([(1.0, term)], [])
        for term in terms
    ]
    asked = tuple(dict.fromkeys(like for both in stand_ins for likes in both for _share, like in likes))
    wider = Query(query.text, asked, query.unwanted, tuple(pairwise(asked)))
    hits = search(wider, wideners)

    def weighed(likes: Likes) -> list[tuple[float, Keys]]:
        met = ((share, hits.by_term[like] & among) for share, like in likes)
        return [(_COVERAGE * share * math.log(1 + len(among) / len(keys)), keys) for share, keys in met if keys]

    covered = [
        first_of([*weighed(likes), *total({score: keys} for score, keys in weighed(parts)).items()])
        for likes, parts in stand_ins
    ]
    hits.scores = total([hits.scores or {}, *covered])
    return wider, hits
