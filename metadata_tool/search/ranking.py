"""Find the cards for a query, and score them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import and_
from typing import NamedTuple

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
_AS_A_WHOLE = 5.0  # for each word of a query that is a heading or a label
EXACT = 1000.0
_SHORTEST_BEGINNING = 3
_USUAL_SIZE = 10_000

# Ways to match a term, the best first. Of each list only the best that a card meets counts.
Ways = list[tuple[float, Probe]]
# Gives further ways for each term, from what the index does not know: subject labels, synonyms, translations.
Widener = Callable[[list[Term]], dict[Term, Ways]]
_Found = Mapping[Probe, Keys]  # the index's answers


class _Match(NamedTuple):
    """The cards that have a wanted term, and those that have only all its pieces."""

    term: Term
    direct: Keys
    in_pieces: Keys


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
    ways, as_a_whole = _wanted_ways(query, wideners, zones)
    banned = _banned_probes(query)
    exact = Probe((name_mark(query.text),) if query.wanted else ())
    asked = [probe for lists in (*ways.values(), as_a_whole) for probe in _probes(lists)]
    found = fulltext.find([exact, *banned, *asked])
    unwanted = union(found[probe] for probe in banned)
    if not query.wanted:
        has_only_signs = query.text.strip() and not query.unwanted
        return Hits({} if has_only_signs else None, unwanted)

    matches = [_match(term, ways, found) for term in dict.fromkeys(query.wanted)]
    by_term = {match.term: match.direct | match.in_pieces for match in matches}
    cards = reduce(and_, (union(by_term[term] for term in group) for group in query.groups()))
    parts = [_scored(as_a_whole, found, _meeting(as_a_whole, found), len(query.wanted) * _AS_A_WHOLE)]
    for match in matches:
        parts += _scores_of(match, ways, found, cards)
    # A name can hold " -word", so the exact name is never unwanted.
    return Hits(total([*parts, {EXACT: found[exact]}]), unwanted - found[exact], by_term)


def _wanted_ways(
    query: Query, wideners: Sequence[Widener], zones: Iterable[str]
) -> tuple[dict[Term, list[Ways]], list[Ways]]:
    """Those of each wanted term and of its pieces, and those of the whole query."""
    terms = [*query.wanted, *(piece for term in query.wanted for piece in _pieces(term))]
    if not terms:
        return {}, []
    # A heading's synonym or a subject's label can have several words.
    phrases = []
    if len(query.wanted) > 1:
        phrases.append(Term(tuple(word for term in query.wanted for word in term.words), phrase=True))
    widened = [widen([*terms, *phrases]) for widen in wideners]
    ways = {}
    for term in dict.fromkeys(terms):
        ways[term] = ways_of(term, zones) + [further.get(term, []) for further in widened]
        if term not in query.wanted:
            # A compound's pieces count as words of their own, not where they are pieces of other compounds.
            ways[term] = [listed[:2] for listed in ways[term]]
    return ways, [further.get(phrase, []) for further in widened for phrase in phrases]


def _banned_probes(query: Query) -> list[Probe]:
    """An unwanted word bans the words that begin with it only if it has a star."""
    banned = []
    for term in query.unwanted:
        banned += [probe for probe in _probes(ways_of(term)) if term.prefix or probe.mode is not Mode.PREFIX]
    return banned


def _probes(lists: list[Ways]) -> list[Probe]:
    return [probe for listed in lists for _weight, probe in listed]


def _meeting(lists: list[Ways], found: _Found) -> Keys:
    return union(found[probe] for probe in _probes(lists))


def _match(term: Term, ways: Mapping[Term, list[Ways]], found: _Found) -> _Match:
    direct, in_pieces = _meeting(ways[term], found), NO_KEYS
    if pieces := _pieces(term):
        in_pieces = reduce(and_, (_meeting(ways[piece], found) for piece in pieces)) - direct
    return _Match(term, direct, in_pieces)


def _scores_of(match: _Match, ways: Mapping[Term, list[Ways]], found: _Found, cards: Keys) -> list[Scores]:
    """What one term adds to the scores of these cards. In pieces, it counts as much as its weakest one."""
    # A rare word says more. The size of the catalogue hardly changes the order, so it is not looked up.
    rarity = math.log(2 + _USUAL_SIZE / (1 + len(match.direct) + len(match.in_pieces)))
    parts = [_scored(ways[match.term], found, cards, rarity)]
    if among := match.in_pieces & cards:
        parts.append(least(_scored(ways[piece], found, among, rarity * _IN_PIECES) for piece in _pieces(match.term)))
    return parts


def _scored(lists: list[Ways], found: _Found, cards: Keys, factor: float) -> Scores:
    return total(first_of((weight * factor, cards & found[probe]) for weight, probe in listed) for listed in lists)
