"""The dictionaries of German, English and French, which lead from a word's form to its base form."""

from collections.abc import Mapping
from functools import cache, lru_cache

from .spelling import plain

_DICTIONARIES: dict[str, Mapping[str, str]] = {}


def word_list(words: str) -> frozenset[str]:
    return frozenset(words.split())


def dictionary(language: str) -> Mapping[str, str]:
    """Word form -> base form. This compact kind takes 20 MB for all three languages."""
    if language not in _DICTIONARIES:
        from simplemma.strategies import LOW_MEMORY_DICTIONARY_FACTORY

        _DICTIONARIES[language] = LOW_MEMORY_DICTIONARY_FACTORY.get_dictionary(language)
    return _DICTIONARIES[language]


@cache
def expect_many_words() -> None:
    """Change to the German dictionary that takes 110 MB and answers 17 times as fast."""
    from simplemma.strategies import DefaultDictionaryFactory

    _DICTIONARIES["de"] = DefaultDictionaryFactory().get_dictionary("de")


def load_dictionaries() -> None:
    """For a web server, before it forks: its processes share them, and the first search does not wait."""
    expect_many_words()
    for language in ("en", "fr"):
        dictionary(language)


@lru_cache(maxsize=1 << 16)
def german_bases(word: str) -> tuple[str, ...]:
    """The base forms, as a noun first. The dictionary also leads from `arbeit` to `abarbeiten`."""
    found = (dictionary("de").get(form, "").lower() for form in (word.capitalize(), word))
    return tuple(base for base in found if base and plain(base)[:1] == plain(word)[:1])
