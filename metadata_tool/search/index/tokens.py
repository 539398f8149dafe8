"""A record as the tokens of the index. A token is a zone, a tier and a form of a word."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from concordance.headings.chains.syntax import Chain, Link
from concordance.words.morphology import STOP_WORDS, analyse, part_forms
from concordance.words.spelling import name_key, plain, words_of
from metadata_tool.schema.filing import leading_article

NAME, KEYWORDS, TEXT = "n", "k", "d"
WHOLE, KIN, PART = "0", "1", "2"
BETWEEN_VALUES = "x"  # so that no phrase runs from one value into the next
_MOST_WORDS = 4000


@dataclass(frozen=True)
class Document:
    names: Iterable[str]
    keywords: Iterable[str]
    texts: Iterable[str]
    marks: Iterable[str]  # tokens that stand for something as a whole: see `mark`


@lru_cache(maxsize=4096)
def mark(sort: str, key: str) -> str:
    """The token for a subject, a heading or the like."""
    return f"m{hashlib.blake2b(f'{sort} {key}'.encode(), digest_size=7).hexdigest()}"


def name_mark(name: str) -> str:
    """The token for a whole name or an identifier, however it is spelled."""
    filed = name[len(leading_article(name.capitalize())) :]
    return mark.__wrapped__("name", "".join(map(plain, words_of(filed))))


def heading_marks(link: Link) -> list[str]:
    """By its number too, so that it is still found after the authority file has renamed it."""
    return [mark("heading", f"{link.indicator} {name_key(link.text)}"), *([mark("gnd", link.gnd)] if link.gnd else [])]


def by_heading(value: str) -> str:
    """A class that a record has only through one of its headings."""
    return f"heading {value}"


def chain_mark(chain: Chain) -> str:
    return mark("chain", str(chain))


class _Zone(dict[str, tuple[str, tuple[str, ...]]]):
    """Word -> its token as written, and its further ones."""

    def __init__(self, letter: str) -> None:
        self.letter = letter

    def __missing__(self, word: str) -> tuple[str, tuple[str, ...]]:
        if len(self) > 200_000:
            self.clear()
        found = analyse(word)
        tiers = ((WHOLE, found.bases - {found.surface}), (KIN, found.roots), (PART, part_forms(word)))
        further = tuple(self.letter + tier + form for tier, forms in tiers for form in forms)
        self[word] = tokens = self.letter + WHOLE + found.surface, further
        return tokens


_ZONES = _Zone(NAME), _Zone(KEYWORDS), _Zone(TEXT)


def tokens_of(document: Document, seen: set[str] | None = None) -> str:
    """The words in their order, then their other forms. The words are also put into `seen`."""
    ordered: list[str] = []
    further = set(document.marks)
    for zone, values in zip(_ZONES, (document.names, document.keywords, document.texts), strict=True):
        for value in values:
            words = words_of(value)[: max(_MOST_WORDS - len(ordered), 0)]
            if words:
                written, others = zip(*map(zone.__getitem__, words), strict=True)
                ordered += written
                ordered.append(BETWEEN_VALUES)
                further.update(*others)
                if seen is not None:
                    seen.update(words)
    return " ".join([*ordered, *sorted(further)])


def is_stop_word(word: str) -> bool:
    return plain(word) in STOP_WORDS
