"""From the cues of a text to its subjects, and to whether the first is beyond doubt."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from concordance.shipped_tables import shipped_table

from .cues import HINT, HISTORY, LANGUAGE, LITERATURE, NAME
from .mentions import Mention

# Subject -> the words that speak for it -> their weight.
Votes = dict[str, dict[str, float]]

_GENERAL, _NEWS, _LINGUISTICS = "000", "070", "410"
_BY_AREA = (HISTORY, LITERATURE, LANGUAGE)
_REPEATED = 0.35  # what a cue counts when it comes again
_MANY_DISCIPLINES, _FOR_EACH_DISCIPLINE = 4, 0.45
# What is about these areas is mostly listed under them, whether it is history or not.
_AREA_STUDIES, _AREA_ALONE = ("950", "960", "980", "990"), 0.3
# An area needs this prominence, and this share of all areas that are named.
_CLEAR_AREA, _AREA_SHARE = 0.8, 0.6
_MOVED = 0.65
# The first family of subjects is sure if it has this much more weight than so many times that of the next.
_SURE_WEIGHT, _SURE_LEAD = 0.4, 1.1


class Verdict(NamedTuple):
    votes: Votes
    sure: str  # a notation, or nothing


@cache
def _broadest() -> dict[str, str]:
    rows = shipped_table("subject-families")
    return {notation: row["broadest"] for row in rows for notation in row["others"].split(", ")}


def family_of(notation: str) -> str:
    """Related subjects support each other: medicine is not in doubt because drugs are named too."""
    return _broadest().get(notation, notation)


def weigh(mentions: list[Mention]) -> Verdict:
    votes = _count(mentions)
    for written in _listed_disciplines(mentions):
        votes[_GENERAL].setdefault(written, _FOR_EACH_DISCIPLINE)
    _make_old_news_history(votes, mentions)
    _add_areas(votes, mentions)
    return Verdict(votes, _beyond_doubt(votes, mentions))


def totals(votes: Votes) -> dict[str, float]:
    return {notation: sum(words.values()) for notation, words in votes.items()}


def _count(mentions: list[Mention]) -> Votes:
    votes: Votes = defaultdict(dict)
    spellings: dict[tuple[str, str], str] = {}
    for cue, written, prominence, _in_name in mentions:
        if not cue.notation:
            continue
        first = spellings.setdefault((cue.notation, written.lower()), written)
        words = votes[cue.notation]
        if first in words:
            words[first] += _REPEATED * cue.strength * prominence
        else:
            words[first] = cue.strength * prominence
    return votes


def _listed_disciplines(mentions: list[Mention]) -> list[str]:
    """A text that lists many is about none of them, unless the name says which matters."""
    if any(found.in_name and found.cue.strength > HINT and found.cue.notation != _GENERAL for found in mentions):
        return []
    named = {family_of(found.cue.notation): found.written for found in mentions if found.cue.strength == NAME}
    return list(named.values()) if len(named) >= _MANY_DISCIPLINES else []


def _make_old_news_history(votes: Votes, mentions: list[Mention]) -> None:
    """Libraries list the newspapers of the past as sources for history."""
    if any(found.in_name and family_of(found.cue.notation) == HISTORY for found in mentions):
        _move(votes, source=_NEWS, target=HISTORY)


def _add_areas(votes: Votes, mentions: list[Mention]) -> None:
    """History, literature and language become those of an area, if the text names mainly one."""
    areas: dict[str, Votes] = defaultdict(lambda: defaultdict(dict))
    for found in mentions:
        for broad, narrow in found.cue.narrows:
            areas[broad][narrow].setdefault(found.written, found.prominence)
        if family_of(found.cue.notation) in _BY_AREA and found.cue.notation not in (*_BY_AREA, _LINGUISTICS):
            areas[family_of(found.cue.notation)][found.cue.notation].setdefault(found.written, found.prominence)
    for broad, named in areas.items():
        weights = totals(named)
        narrow = max(weights, key=weights.__getitem__)
        if narrow in _AREA_STUDIES:
            for written, prominence in named[narrow].items():
                votes[narrow].setdefault(written, _AREA_ALONE * prominence)
        if weights[narrow] >= _CLEAR_AREA and weights[narrow] > _AREA_SHARE * sum(weights.values()):
            _move(votes, source=broad, target=narrow)


def _move(votes: Votes, source: str, target: str) -> None:
    """A part stays, so that the source is still offered."""
    for written, weight in votes.get(source, {}).items():
        votes[target][written] = votes[target].get(written, 0) + weight * _MOVED
        votes[source][written] = weight * (1 - _MOVED)


def _beyond_doubt(votes: Votes, mentions: list[Mention]) -> str:
    weights = totals(votes)
    families: dict[str, float] = defaultdict(float)
    for notation, weight in weights.items():
        families[family_of(notation)] += weight
    if not families:
        return ""
    family = max(families, key=families.__getitem__)
    weight = families.pop(family)
    if family != _GENERAL:
        # An encyclopaedia or a bibliography of chemistry is chemistry.
        families[_GENERAL] = weights.get(_GENERAL, 0)
    if weight < _SURE_WEIGHT + _SURE_LEAD * max(families.values(), default=0):
        return ""
    if not _has_more_than_hints(family, mentions):
        return ""
    return max((notation for notation in weights if family_of(notation) == family), key=weights.__getitem__)


def _has_more_than_hints(family: str, mentions: list[Mention]) -> bool:
    if family == _GENERAL and _listed_disciplines(mentions):
        return True
    return any(found.cue.strength > HINT and family_of(found.cue.notation) == family for found in mentions)
