"""How well a card fits the aspects of a query. A fit lies between 0 and 1."""

import math
from functools import cache, partial

from .aspects import ASIDE, FORM, TOPIC, Aspect
from .index.keys import Keys, union
from .index.scores import Scores, at_least, first_of, greatest, times, total, within
from .ranking import Evidence

_WEIGHTS = {TOPIC: 1.0, FORM: 0.6, ASIDE: 0.25}
_FIRST_PART = 1.2  # the topic is mostly in it: Patent-recherche
_IN_PARTS = 0.8
_TELLING_PART = 8  # letters: Künstler-nachlass is near to Nachlass, but Pollen-flug is not to Flug
_HALF_FIT = 1.35  # the strength that fits half: a keyword does, a mention in the description a third
_LEAST_FIT = 0.275  # so one of two topics is enough as a keyword, and not as a mention
_MOST_TOPICS = 2.5  # a longer query does not need more
_FEW, _MENTION, _AMONG_FEW = 3, 0.8, 1.55  # where only so few cards have a word, a mention counts as a keyword
_COMMON_SHARE, _COMMON_COUNT = 0.25, 30  # a word that so many cards have is no topic here
_ON_ALL_SUBJECTS, _PLAINLY_OF_A_FORM = ("000", "030"), 0.9


class Fitting:
    def __init__(self, evidence: Evidence, among: Keys) -> None:
        self._evidence, self._among = evidence, among
        # Each term is asked for twice: whether a card is near, and how near.
        self._strength = cache(partial(evidence.strength, among=among))

    def scores(self, aspects: list[Aspect]) -> Scores:
        """Of the cards that are about the topics. Each aspect counts by its role and its rarity."""
        fits = [(aspect, self._fit(aspect, may_be_rare=True)) for aspect in aspects]
        topics = [aspect for aspect in aspects if self._is_topic(aspect)] or aspects
        covered = total(self._fit(aspect, may_be_rare=True, only_topics=True) for aspect in topics)
        near = at_least(covered, _LEAST_FIT * min(len(topics), _MOST_TOPICS)) | self._universal(fits)
        sums = total(times(within(fit, near), _WEIGHTS[aspect.role] * self._rarity(fit)) for aspect, fit in fits)
        # Fits lie close together. Squared, they outweigh the length of a name, by which equal cards are ordered.
        return first_of((score**2, keys) for score, keys in sums.items())

    def _universal(self, fits: list[tuple[Aspect, Scores]]) -> Keys:
        """A general encyclopaedia is near to `Lexikon` with any topic."""
        of_the_form = union(at_least(fit, _PLAINLY_OF_A_FORM) for aspect, fit in fits if aspect.role == FORM)
        return of_the_form & union(self._evidence.box.having("main_subject", key) for key in _ON_ALL_SUBJECTS)

    def _rarity(self, fit: Scores) -> float:
        return math.log(2 + len(self._among) / (1 + len(at_least(fit, max(fit, default=0) / 2))))

    def _is_topic(self, aspect: Aspect) -> bool:
        having = self._evidence.cards(aspect.term) & self._among
        return aspect.role == TOPIC and len(having) <= max(_COMMON_COUNT, _COMMON_SHARE * len(self._among))

    def _fit(self, aspect: Aspect, *, may_be_rare: bool, only_topics: bool = False) -> Scores:
        """Through its best stand-in, or through its parts."""
        strengths = greatest(times(self._strength(term), share) for share, term in aspect.likes)
        if may_be_rare and sum(map(len, strengths.values())) <= _FEW:
            strengths = greatest([strengths, {_AMONG_FEW: at_least(strengths, _MENTION)}])
        whole = first_of((_fit_of(strength), keys) for strength, keys in strengths.items())
        parts = [part for part in aspect.parts if self._is_topic(part) or not only_topics]
        weights = [_WEIGHTS[part.role] * (_FIRST_PART if part is aspect.parts[0] else 1) for part in parts]
        fits = [self._fit(part, may_be_rare=may_be_rare and len(parts) == 1) for part in parts]
        in_parts = total(times(fit, _IN_PARTS * x / sum(weights)) for fit, x in zip(fits, weights, strict=True))
        if parts and self._is_topic(aspect.parts[0]):
            # Without its first part a compound is about something else, unless the rest is a topic of its own.
            telling = [fit for part, fit in zip(parts, fits, strict=True) if part is parts[0] or _is_long(part)]
            in_parts = within(in_parts, union(keys for fit in telling for keys in fit.values()))
        return greatest([whole, in_parts])


def _is_long(part: Aspect) -> bool:
    return len(part.term.words[0]) >= _TELLING_PART


def _fit_of(strength: float) -> float:
    """Faint signs count for next to nothing."""
    return round(strength**2 / (strength**2 + _HALF_FIT**2), 2)
