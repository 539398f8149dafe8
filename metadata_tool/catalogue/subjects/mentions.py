"""Find the cues in a name and a description, and weigh each by where it stands."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from concordance.words.dictionaries import word_list
from concordance.words.spelling import WORD

from .cues import ENGLISH, GERMAN, HINT, HISTORY, NAME, TERM, Cue, cues_of, phrase_at

LONGEST_TEXT = 3000
_IN_NAME = 2.5
# A description says first what it is about, and then what else it touches: so many words on, a cue counts half.
_HALVING_WORDS = 50
_LAW, _SUBORDINATE = "340", 0.4
_ASPECTS = (HISTORY, "370")
_WITH_OWN_ASPECTS = ("1", "2", "33", "34", "4", "5", "6", "7", "8")  # how their notations begin
_COMMON_WORDS = {
    GERMAN: word_list("der die das des dem den und mit von zu zum zur aus auf für ist sind im ein eine nach über bei"),
    ENGLISH: word_list("the of and to for with from is are on by that this as it"),
}
_EXCLUDING = word_list("excluding except excludes außer ausgenommen")
_BREAK = re.compile(r"[,;:!?()\[\]/|\n]|(?<=\w\w)\.")
_JOINT = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})")  # in names such as `MusicBase`
_PERIOD = re.compile(r"\b(1[0-9]{3}) ?(?:-|–|to|bis) ?([12][0-9]{3})\b")
_OLD_BEGINNING, _OLD_END = 1860, 1980
_PERIOD_IN_TEXT = 0.6


class Mention(NamedTuple):
    cue: Cue
    written: str
    prominence: float
    in_name: bool


def find_mentions(name: str, text: str) -> list[Mention]:
    name, text = name[:LONGEST_TEXT], text[:LONGEST_TEXT]
    found = [
        Mention(cue, written, _IN_NAME * share, in_name=True)
        for _at, cue, written, share in _read(_JOINT.sub(" ", name), _language_of(name))
    ]
    found += [
        Mention(cue, written, share / (1 + at / _HALVING_WORDS), in_name=False)
        for at, cue, written, share in _read(text, _language_of(text))
    ]
    if period := _past_period(name):
        # With a discipline in the name, the years only limit that.
        has_discipline = any(mention.in_name and mention.cue.strength == NAME for mention in found)
        found.append(Mention(Cue(HISTORY, HINT if has_discipline else TERM), period, _IN_NAME, in_name=True))
    elif period := _past_period(text):
        found.append(Mention(Cue(HISTORY, TERM), period, _PERIOD_IN_TEXT, in_name=False))
    return found


def _language_of(text: str) -> str:
    words = WORD.findall(text.lower())
    german, english = (sum(word in _COMMON_WORDS[language] for word in words) for language in (GERMAN, ENGLISH))
    if german == english:
        return ""
    return GERMAN if german > english else ENGLISH


def _read(text: str, language: str) -> Iterator[tuple[int, Cue, str, float]]:
    """Each cue with its word's number, its spelling in the text, and the share of its strength that it has there."""
    before = 0
    for clause in _BREAK.split(text):
        for run in _runs(WORD.findall(clause), language):
            notations = [cue.notation for _at, cue, _written in run]
            for at, cue, written in run:
                yield before + at, cue, written, _share(cue.notation, notations)
        before += len(clause.split())


def _runs(written: list[str], language: str) -> Iterator[list[tuple[int, Cue, str]]]:
    """Cues that follow each other directly, as words or as the parts of a compound."""
    words = [word.lower() for word in written]
    run: list[tuple[int, Cue, str]] = []
    at = 0
    while at < len(words) and words[at] not in _EXCLUDING:
        length, cues = phrase_at(words, at)
        if not length:
            length, cues = 1, list(cues_of(written[at], language))
        if not cues and run:
            yield run
            run = []
        run += [(at, cue, " ".join(written[at : at + length])) for cue in cues]
        at += length
    yield run


def _share(notation: str, run: list[str]) -> float:
    """As in the DDC, the law of anything is law, and the history or teaching of music is music."""
    if run[-1] == _LAW and notation != _LAW:
        return _SUBORDINATE
    if notation in _ASPECTS and notation == run[-1] and any(other.startswith(_WITH_OWN_ASPECTS) for other in run):
        return _SUBORDINATE
    return 1


def _past_period(text: str) -> str:
    """Years that make a collection a source for historians. Recent ones only tell what an index covers."""
    for found in _PERIOD.finditer(text):
        first, last = int(found[1]), int(found[2])
        if first < last and (first < _OLD_BEGINNING or last < _OLD_END):
            return found[0]
    return ""
