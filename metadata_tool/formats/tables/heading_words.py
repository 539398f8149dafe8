"""What a heading may mean, by its words.

`heading-words.tsv` turns words and the parts of compounds into notions. `heading-rules.tsv` names the fields that some
notions mean together, the likeliest first. The rule with the most notions counts, and of equal ones the earliest.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from concordance.words.spelling import fold

from .word_tables import word_table

_FILLER, _RESOURCE, _UNKNOWN = "filler", "resource", "?"
# A heading with one of these means nothing but what a rule with that notion says.
_VETOES = frozenset(
    (
        "row",
        "cost",
        "person",
        "secret",
        "account",
        "statistics",
        "picture",
        "frequency",
        "created",
        "system",
        "internal",
    )
)
_ENDINGS = ("", "s", "e", "n", "en", "es", "er")  # of plurals and adjectives, and between a compound's parts
_SHORTEST_PART, _SHORTEST_BESIDE_UNKNOWN, _LONGEST_WORD = 3, 5, 40
_SHORT_PARTS = ("db", "id", "nr", "ab")
_LONGEST_PHRASE = 3
_CAMEL_CASE = re.compile(r"(?<=[a-zäöü])(?=[A-ZÄÖÜ])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_NO_WORD = re.compile(r"\d+|[*:/_]in(?:nen)?\b")  # a year, a number, or the ending of "Nutzer*innen"

_NOTION = {word: row["notion"] for row in word_table("heading-words") for word in row["words"].split()}


@dataclass(frozen=True, slots=True)
class _Rule:
    notions: frozenset[str]
    keys: tuple[str, ...]
    # "alone": beside no other word. "licences": also only in a table that tells of licences.
    # "confirmed": where the cells look like it.
    only: str
    rank: int


_RULES = [
    _Rule(frozenset(row["notions"].split()), tuple(row["fields"].split()), row["only"], rank)
    for rank, row in enumerate(word_table("heading-rules"))
]


@dataclass(frozen=True, slots=True)
class Meaning:
    notions: frozenset[str] = frozenset()
    keys: tuple[str, ...] = ()  # the fields that it may be, the likeliest first
    is_whole: bool = False  # no word is left over
    is_vetoed: bool = False  # it is about something that has no field, such as a price
    needs_content: bool = True
    needs_licences: bool = False
    rank: int = len(_RULES)

    @property
    def sure_key(self) -> str:
        """The field that it is unless the cells speak against it."""
        return self.keys[0] if self.keys and not self.needs_content else ""


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    notions = _notions_in(heading[:100])
    vetoes = notions & _VETOES
    rules = [rule for rule in _RULES if vetoes <= rule.notions <= notions]
    whole = [rule for rule in rules if notions - rule.notions <= {_RESOURCE}]
    if whole:
        best = max(whole, key=_weight)
        return Meaning(
            notions,
            best.keys,
            is_whole=True,
            is_vetoed=not best.keys,
            needs_content=best.only == "confirmed",
            needs_licences=best.only == "licences",
            rank=best.rank,
        )
    rules = [rule for rule in rules if rule.only not in ("alone", "licences")]
    if not rules:
        return Meaning(notions, is_vetoed=bool(vetoes))
    most = max(map(_weight, rules))
    rules = [rule for rule in rules if _weight(rule) == most]
    if not all(rule.keys for rule in rules):
        return Meaning(notions, is_vetoed=True)
    return Meaning(notions, tuple(dict.fromkeys(key for rule in rules for key in rule.keys)), rank=rules[0].rank)


def _weight(rule: _Rule) -> int:
    """Nearly any heading may add "of the database"."""
    return len(rule.notions - {_RESOURCE})


def _notions_in(heading: str) -> frozenset[str]:
    words = fold(_NO_WORD.sub(" ", _CAMEL_CASE.sub(" ", heading))).split()
    # "Link to database" has no end in it, as "valid to" has.
    words = [word for at, word in enumerate(words, 1) if word != "to" or at == len(words)]
    notions: list[str] = []
    while words:
        size = next((n for n in range(_LONGEST_PHRASE, 1, -1) if words[1:] and _known("".join(words[:n]))), 1)
        notions += _notions_of("".join(words[:size]))
        del words[:size]
    return frozenset(notions) - {_FILLER}


def _known(word: str) -> str:
    if word in _NOTION:
        return _NOTION[word]
    stems = (word.removesuffix(ending) for ending in _ENDINGS)
    return next((_NOTION[stem] for stem in stems if len(stem) >= _SHORTEST_PART and stem in _NOTION), "")


def _notions_of(word: str) -> tuple[str, ...]:
    if len(word) > _LONGEST_WORD:
        return (_UNKNOWN,)
    if parts := _compound(word):
        return parts
    cuts = range(len(word) - _SHORTEST_PART, _SHORTEST_BESIDE_UNKNOWN - 1, -1)
    # A compound is what its last part says. Its first can still veto, as in "Kostenstelle".
    last = next((notion for size in cuts if (notion := _known(word[-size:]))), _UNKNOWN)
    first = next((notion for size in cuts if (notion := _known(word[:size])) in _VETOES), _UNKNOWN)
    return _UNKNOWN, first, last


@lru_cache(maxsize=4096)
def _compound(word: str) -> tuple[str, ...]:
    """The notions of a word that is made of known parts alone."""
    if notion := _known(word):
        return (notion,)
    for cut in range(len(word) - 2, 1, -1):
        first, rest = word[:cut], word[cut:]
        if _may_be_part(first) and _may_be_part(rest) and (notion := _known(first)) and (more := _compound(rest)):
            return notion, *more
    return ()


def _may_be_part(text: str) -> bool:
    if _NOTION.get(text) == _FILLER:
        return len(text) > _SHORTEST_PART
    return len(text) >= _SHORTEST_PART or text in _SHORT_PARTS
