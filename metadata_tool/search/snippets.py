"""A text with the words marked that a query has hit."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from concordance.words.morphology import analyse, part_forms
from concordance.words.roles import meaningful_parts
from concordance.words.spelling import WORD, plain

from .queries import Query

Pieces = list[tuple[str, bool]]  # text, and whether it is a hit


def _forms_of(word: str) -> frozenset[str]:
    return analyse(word).bases | analyse(word).roots


class Marker:
    def __init__(self, query: Query) -> None:
        self._written = {plain(word) for term in query.wanted for word in term.words}
        self._prefixes = tuple(plain(term.words[0]) for term in query.wanted if term.prefix)
        loose = [term.words[0] for term in query.wanted if not (term.phrase or term.prefix)]
        self._forms = {form for word in loose for form in _forms_of(word)}
        # As in the search, a compound's piece counts only as a word of its own.
        self._pieces = {form for word in loose for part in meaningful_parts(word) for form in _forms_of(part)}
        # Analysing a word is slow, so a cheap look at its letters comes first.
        beginnings = (form[: max(len(form) - 2, 3)] for form in self._forms | self._pieces)
        self._hint = re.compile("|".join(map(re.escape, beginnings)) or "(?!)")
        self._is_hit = lru_cache(4096)(self._matches)

    def _matches(self, word: str) -> bool:
        written = plain(word := word.lower())
        if written in self._written or written.startswith(self._prefixes):
            return True
        if not self._hint.search(written):
            return False
        forms = _forms_of(word)
        return bool(self._pieces & forms or self._forms & (forms | part_forms(word)))

    def _hits(self, text: str) -> Iterator[tuple[int, int]]:
        return (found.span() for found in WORD.finditer(text if self._written else "") if self._is_hit(found[0]))

    def marked(self, text: str) -> Pieces:
        pieces, at = [], 0
        for start, end in self._hits(text):
            pieces += [(text[at:start], False), (text[start:end], True)]
            at = end
        return [*pieces, (text[at:], False)]

    def snippet(self, texts: Iterable[str], length: int = 220) -> Pieces:
        """Of the first text with a hit, or else of the first, the stretch around that hit."""
        lines = [" ".join(text[:4000].split()) for text in texts if text]
        found = ((line, start) for line in lines for start, _end in self._hits(line))
        line, first = next(found, (next(iter(lines), ""), 0))
        start = line.rfind(" ", 0, first - length // 4) + 1 if first > length * 2 // 3 else 0
        end = len(line) if len(line) <= start + length else max(line.rfind(" ", start, start + length), first + 40)
        before = "… " if start else ""
        after = " …" if end < len(line) else ""
        return self.marked(before + line[start:end] + after)
