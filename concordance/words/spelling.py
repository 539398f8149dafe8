"""Spellings that count as the same word."""

import re
import unicodedata
from functools import lru_cache

LONGEST_WORD = 48
WORD = re.compile(r"[^\W_]+")
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i"})
_MARKS = re.compile("[\u0300-\u036f]")
_WRITTEN_OUT = re.compile(r"(?<=[ao])e|(?<=[^aeq]u)e|(?<=^u)e")


@lru_cache(maxsize=8192)
def fold(text: str, *, umlauts: bool = True) -> str:
    """Lower-case words without accents or punctuation; ä is ae, as German libraries file it, or else a."""
    text = text.casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
        text = text.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue") if umlauts else text
    if not text.isascii():
        text = _MARKS.sub("", unicodedata.normalize("NFKD", text.translate(_PLAIN_LETTERS))).casefold()
    return " ".join(WORD.findall(text))


def term_key(term: str) -> str:
    """Tell a library's terms apart: letter case and spacing do not count, but `C` is not `C++`."""
    return " ".join(unicodedata.normalize("NFC", term).casefold().split())


def words_of(text: str) -> list[str]:
    return WORD.findall(unicodedata.normalize("NFC", text).lower())


@lru_cache(maxsize=1 << 17)
def plain(word: str) -> str:
    """One spelling for Wörterbuch, Woerterbuch and Worterbuch, and for Straße and Strasse."""
    return _WRITTEN_OUT.sub("", fold(word, umlauts=False).replace(" ", ""))[:LONGEST_WORD]


def name_key(text: str) -> str:
    """What two spellings of a heading share."""
    return " ".join(map(plain, words_of(re.sub("¬[^¬]*¬", "", text))))[:300]
