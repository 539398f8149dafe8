"""The shipped words and phrases that point to a subject, and how a word of a text is looked up in them."""

from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from concordance.shipped_tables import shipped_table
from concordance.words.dictionaries import dictionary, german_bases
from concordance.words.morphology import analyse
from concordance.words.spelling import plain, words_of

GERMAN, ENGLISH = "de", "en"
HISTORY, LITERATURE, LANGUAGE = "900", "800", "400"
# A discipline's name; a term that belongs to it; a word that others use too; a phrase that only looks like a cue.
NAME, TERM, HINT, NONE = 1.0, 0.6, 0.2, 0.0
_STRENGTHS = {"name": NAME, "term": TERM, "hint": HINT, "none": NONE}
_SHORTEST_STEM = 4


class Cue(NamedTuple):
    notation: str
    strength: float
    language: str = ""
    is_noun: bool = False  # a German one, which a text would capitalise
    # For a country or a language: pairs of a broad subject and what it becomes there, such as 900 and 950.
    narrows: tuple[tuple[str, str], ...] = ()


class _Tables(NamedTuple):
    words: dict[str, list[Cue]]
    stems: dict[str, list[Cue]]  # written with a star: `pharma*`
    phrases: dict[str, dict[tuple[str, ...], list[Cue]]]  # by the first word, then by the others


@cache
def _tables() -> _Tables:
    tables = _Tables(defaultdict(list), defaultdict(list), defaultdict(dict))
    for row in shipped_table("subject-cues"):
        _add(tables, row["cues"], Cue(row["notation"], _STRENGTHS[row["strength"]], row["language"]))
    for row in shipped_table("subject-areas"):
        narrower = {HISTORY: row["history"], LITERATURE: row["literature"], LANGUAGE: row["language"]}
        narrows = tuple((broad, narrow) for broad, narrow in narrower.items() if narrow)
        _add(tables, row["cues"], Cue("", NONE, narrows=narrows))
    return tables


def _add(tables: _Tables, listed: str, cue: Cue) -> None:
    for written in listed.split(", "):
        first, *others = map(plain, words_of(written))
        if others:
            tables.phrases[first].setdefault(tuple(others), []).append(cue)
        elif written.endswith("*"):
            tables.stems[first].append(cue)
        else:
            tables.words[first].append(cue._replace(is_noun=cue.language == GERMAN and written[0].isupper()))


def phrase_at(words: list[str], at: int) -> tuple[int, list[Cue]]:
    """The length and the cues of the longest phrase that begins there, or 0 and none."""
    length, found = 0, []
    for first in _forms(words[at]):
        for others, cues in _tables().phrases.get(first, {}).items():
            following = words[at + 1 : at + 1 + len(others)]
            if len(following) < len(others) or len(others) < length:
                continue
            if all(wanted in analyse(word).bases for wanted, word in zip(others, following, strict=True)):
                length, found = 1 + len(others), cues
    return length, found


@lru_cache(maxsize=1 << 16)
def cues_of(written: str, language: str) -> tuple[Cue, ...]:
    """Those of the word itself or else of its parts, in their order. The language is the text's, if that is known."""
    word = written.lower()
    for form in _forms(word):
        cues = _tables().words.get(form, [])
        if language == GERMAN and written.islower():
            cues = [cue for cue in cues if not cue.is_noun]  # `recht` and `wählen` are not `Recht` and `Wahlen`
        if fitting := _fitting(cues, word, language):
            return fitting
    parts = analyse(word).parts if language != ENGLISH or not dictionary(ENGLISH).get(word) else ()
    of_parts = tuple(cue for part in parts if len(part) < len(word) for cue in cues_of(part.capitalize(), GERMAN))
    surface = plain(word)
    for length in range(len(surface), _SHORTEST_STEM - 1, -1):
        if cues := _tables().stems.get(surface[:length], []):
            return tuple(dict.fromkeys((*cues, *(cue for cue in of_parts if cue.notation != cues[0].notation))))
    return of_parts


def _forms(word: str) -> list[str]:
    """As it is written first: `plays` is a cue, and `play` none."""
    analysis = analyse(word)
    return [analysis.surface, *sorted(analysis.bases - {analysis.surface})]


def _fitting(cues: list[Cue], word: str, language: str) -> tuple[Cue, ...]:
    """The other language's cues count only for a foreign word: `Art`, `war` and `Roman` mean other things there."""
    if own := tuple(cue for cue in cues if cue.language in (language or ENGLISH, "")):
        return own
    if language == GERMAN and german_bases(word):
        return ()
    if language == ENGLISH and dictionary(ENGLISH).get(word):
        return ()
    return tuple(cues)
