"""What helps a reader whose query finds nothing. Only what this reader would find is offered."""

import re
from itertools import islice
from typing import Any

from concordance.words.morphology import analyse
from concordance.words.spelling import WORD, plain
from metadata_tool.search import ranking, spelling
from metadata_tool.search.index import fulltext
from metadata_tool.search.index.cards import Cards
from metadata_tool.search.index.keys import NO_KEYS, Keys
from metadata_tool.search.nearness import nearest
from metadata_tool.search.queries import Query, Term
from metadata_tool.search.ranking import Hits
from metadata_tool.search.snippets import Marker

from ..rows import rows_for
from ..site import Site

_NEAREST = 10


def ways_out(site: Site, query: Query, hits: Hits, narrowed: Cards) -> dict[str, Any]:
    """Another spelling, shorter queries, and the nearest of the cards that the reader's filters leave."""
    visible = site.cards().keys - hits.unwanted
    sets = {term: keys & visible for term, keys in hits.by_term.items()}
    corrected, mended = _corrected(sets, visible)
    wider, near = nearest(query, site.wideners, corrected, visible)

    def respelled(word: re.Match[str]) -> str:
        other = corrected.get(word[0].lower(), word[0])
        return other.capitalize() if word[0].istitle() else other

    nearest_keys = list(islice(near.among(narrowed).best_first(near.scores), _NEAREST))
    return {
        "meant": WORD.sub(respelled, query.text) if corrected and mended else "",
        "meant_keeps_filters": mended.intersect(narrowed.keys),
        "fewer": _shorter_queries(query, sets, near, visible)[:4],
        "nearest": rows_for(site, nearest_keys, Marker(wider)),
    }


def _shorter_queries(query: Query, sets: dict[Term, Keys], near: Hits, visible: Keys) -> list[tuple[str, int]]:
    """Without one of the words, or else a part of the only word. Each with its count, the narrowest first."""
    found: dict[str, Keys] = {}
    if len(sets) == 1:
        for part in analyse(query.wanted[0].words[0]).parts:
            found[_unlinked(part).capitalize()] = near.by_term.get(Term((part,)), NO_KEYS) & visible
    else:
        for left_out in sets:
            rest = [term for term in sets if term != left_out]
            found[" ".join(map(str, rest))] = Keys.intersection(*(sets[term] for term in rest))
    unwanted = "".join(f" -{term}" for term in query.unwanted)
    counted = [(text + unwanted, len(keys)) for text, keys in found.items() if keys]
    return sorted(counted, key=lambda pair: pair[1])


def _unlinked(part: str) -> str:
    """`Zeitung` for the `Zeitungs` of a compound."""
    return part[:-1] if part.endswith("s") and plain(part[:-1]) in analyse(part).bases else part


def _corrected(sets: dict[Term, Keys], visible: Keys) -> tuple[dict[str, str], Keys]:
    """Spellings for the words that find nothing, and what the query finds with them."""
    near = spelling.near([term.words[0] for term, keys in sets.items() if not (keys or term.phrase or term.prefix)])
    probes = {other: ranking.same_word(other) for others in near.values() for other in others}
    found = fulltext.find(list(probes.values()))
    corrected, mended = {}, dict(sets)
    for word, others in near.items():
        if other := next((other for other in others if found[probes[other]].intersect(visible)), ""):
            corrected[word], mended[Term((word,))] = other, found[probes[other]] & visible
    return corrected, Keys.intersection(*mended.values())
