"""Find the cards for a query, and score them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import and_

from concordance.words.morphology import analyse
from concordance.words.spelling import plain

from .index import fulltext
from .index.cards import Cards
from .index.fulltext import Mode, Probe
from .index.keys import NO_KEYS, Keys, union
from .index.scores import Scores, first_of, least, total
from .index.tokens import KEYWORDS, KIN, NAME, PART, TEXT, WHOLE, name_mark
from .queries import Query, Term

# A name counts for more than keywords, subject and description together.
ZONES = {NAME: 4.0, KEYWORDS: 1.5, TEXT: 1.0}
_SAME, _DERIVED, _IN_COMPOUND, _BEGINNING, _IN_PIECES = 1.0, 0.7, 0.6, 0.2, 0.7
EXACT = 1000.0
_SHORTEST_BEGINNING = 3
_USUAL_SIZE = 10_000

# Ways to match a term, the best first. Of each list only the best that a card meets counts.
Ways = list[tuple[float, Probe]]
# Gives further ways for each term, from what the index does not know: subject labels, synonyms, translations.
Widener = Callable[[list[Term]], dict[Term, Ways]]


@dataclass
class Hits:
    scores: Scores | None = None  # None where the query wants nothing, which is everything
    unwanted: Keys = NO_KEYS
    by_term: Mapping[Term, Keys] = field(default_factory=dict)

    def among(self, cards: Cards) -> Cards:
        return (cards if self.scores is None else cards & union(self.scores.values())) - self.unwanted


def ways_of(term: Term, zones: Iterable[str] = ZONES) -> list[Ways]:
    return [[(ZONES[zone] * share, probe) for share, probe in _in_zone(term, zone)] for zone in zones]


def same_word(word: str, zones: Iterable[str] = ZONES) -> Probe:
    return Probe(tuple(zone + WHOLE + base for zone in zones for base in sorted(analyse(word).bases)))


def _in_zone(term: Term, zone: str) -> Ways:
    def probe(*tiers: tuple[str, Iterable[str]], mode: Mode = Mode.ANY) -> Probe:
        return Probe(tuple(zone + tier + form for tier, forms in tiers for form in forms), mode)

    written = [plain(word) for word in term.words]
    if term.phrase:
        return [(_SAME, probe((WHOLE, written), mode=Mode.PHRASE))]
    if term.prefix:
        return [(_SAME, probe((WHOLE, written), mode=Mode.PREFIX))]
    found = analyse(term.words[0])
    bases, roots = sorted(found.bases), sorted(found.roots)
    ways = [
        (_SAME, probe((WHOLE, bases))),
        (_DERIVED, probe((KIN, bases + roots), (WHOLE, roots))),
        (_IN_COMPOUND, probe((PART, bases + roots))),
    ]
    if zone == NAME and len(found.surface) >= _SHORTEST_BEGINNING and not found.surface.isdigit():
        ways.append((_BEGINNING, probe((WHOLE, written), mode=Mode.PREFIX)))
    return ways


def _pieces(term: Term) -> list[Term]:
    """`Zeitungsarchiv` also finds `Archiv der Zeitungen`."""
    parts = () if term.phrase or term.prefix else analyse(term.words[0]).parts
    return [Term((part,)) for part in parts] if len(parts) > 1 else []


def search(query: Query, wideners: Sequence[Widener] = (), zones: Iterable[str] = ZONES) -> Hits:
    """Every wanted term must match. It takes one database query, beside those of the wideners."""
    terms = [*query.wanted, *(piece for term in query.wanted for piece in _pieces(term))]
    # A heading's synonym or a subject's label can have several words.
    phrase = [Term(tuple(word for term in query.wanted for word in term.words), True)] * (len(query.wanted) > 1)
    wider = [widen([*terms, *phrase]) for widen in wideners if terms]
    ways = {term: ways_of(term, zones) + [found.get(term, []) for found in wider] for term in dict.fromkeys(terms)}
    # A compound's pieces count as words of their own, not where they are pieces of other compounds.
    ways |= {piece: [listed[:2] for listed in ways[piece]] for piece in ways if piece not in query.wanted}
    whole = [found.get(term, []) for found in wider for term in phrase]
    banned = [
        probe
        for term in query.unwanted
        for zone in ways_of(term)
        for _weight, probe in zone
        if term.prefix or probe.mode is not Mode.PREFIX
    ]
    exact = Probe((name_mark(query.text),) if query.wanted else ())
    asked = [probe for lists in (*ways.values(), whole) for listed in lists for _weight, probe in listed]
    found = fulltext.find([exact, *banned, *asked])
    hits = Hits(unwanted=union(found[probe] for probe in banned))
    if not query.wanted:
        hits.scores = {} if query.text.strip() and not query.unwanted else None
        return hits

    def matching(lists: list[Ways]) -> Keys:
        return union(found[probe] for listed in lists for _weight, probe in listed)

    def scored(lists: list[Ways], cards: Keys, factor: float) -> Scores:
        return total(first_of((weight * factor, cards & found[probe]) for weight, probe in listed) for listed in lists)

    direct = {term: matching(ways[term]) for term in query.wanted}
    pieced = {t: reduce(and_, (matching(ways[p]) for p in _pieces(t))) - direct[t] for t in query.wanted if _pieces(t)}
    hits.by_term = {term: direct[term] | pieced.get(term, NO_KEYS) for term in query.wanted}
    cards = reduce(and_, (union(map(hits.by_term.__getitem__, group)) for group in query.groups()))
    parts = [scored(whole, matching(whole), len(query.wanted) * 5.0)]
    for term, all_cards in hits.by_term.items():
        # A rare word says more. The size of the catalogue hardly changes the order, so it is not looked up.
        rarity = math.log(2 + _USUAL_SIZE / (1 + len(all_cards)))
        parts.append(scored(ways[term], cards, rarity))
        if among := pieced.get(term, NO_KEYS) & cards:
            parts.append(least(scored(ways[piece], among, rarity * _IN_PIECES) for piece in _pieces(term)))
    hits.scores = total([*parts, {EXACT: found[exact]}])
    hits.unwanted -= found[exact]  # a name can hold " -word"
    return hits
