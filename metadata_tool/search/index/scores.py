"""Scores of cards. Thousands have the same one, so each score stands once, with the keys of its cards."""

from collections.abc import Iterable

from .keys import NO_KEYS, Keys, union

Scores = dict[float, Keys]  # no card is there twice


def first_of(listed: Iterable[tuple[float, Keys]]) -> Scores:
    """Each card gets the first score under which it is listed."""
    scores: Scores = {}
    done = NO_KEYS
    for score, keys in listed:
        if new := keys - done:
            done |= new
            _put(scores, score, new)
    return scores


def total(parts: Iterable[Scores]) -> Scores:
    sums: Scores = {}
    for part in filter(None, parts):
        earlier, sums = sums, {}
        known, gaining = union(earlier.values()), union(part.values())
        for gain, keys in part.items():
            _put(sums, gain, keys - known)
        for score, keys in earlier.items():
            _put(sums, score, keys - gaining)
            if keys.intersect(gaining):
                for gain, others in part.items():
                    _put(sums, score + gain, keys & others)
    return sums


def least(parts: Iterable[Scores]) -> Scores:
    return first_of(sorted((pair for part in parts for pair in part.items()), key=lambda pair: pair[0]))


def greatest(parts: Iterable[Scores]) -> Scores:
    return first_of(sorted((pair for part in parts for pair in part.items()), key=lambda pair: -pair[0]))


def times(scores: Scores, factor: float) -> Scores:
    return first_of((score * factor, keys) for score, keys in scores.items())


def at_least(scores: Scores, lowest: float) -> Keys:
    return union(keys for score, keys in scores.items() if score >= lowest)


def within(scores: Scores, keys: Keys) -> Scores:
    return {score: kept for score, scored in scores.items() if (kept := scored & keys)}


def _put(scores: Scores, score: float, keys: Keys) -> None:
    """Rounded, so that a query of many words does not give each card a score of its own."""
    if keys:
        score = round(score, _decimals(score))
        scores[score] = scores[score] | keys if score in scores else keys


def _decimals(score: float) -> int:
    if score < 1:
        return 3
    return 2 if score < 10 else 1
