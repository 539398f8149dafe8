"""Leading articles, which catalogues skip when they file a name."""

import re
from collections.abc import Sequence

# These are articles whatever the language of the content: a German database can have an English name.
_ALWAYS = {"der", "das", "ein", "eine", "the", "le", "les", "l'", "l’", "il", "gli", "une"}
# These are other words, too, so they count only in their language, or where none is given.
_IN_LANGUAGE = {
    "a": {"ENGLISH"},
    "an": {"ENGLISH"},
    "die": {"GERMAN"},
    "el": {"SPANISH", "CATALAN"},
    "la": {"FRENCH", "ITALIAN", "SPANISH", "CATALAN"},
    "las": {"SPANISH"},
    "los": {"SPANISH"},
    "het": {"DUTCH"},
}
_NO_ARTICLE = re.compile(r"(?:a (?:to|bis|&|-) |an (?:der|die|das|den) |el (?:salvador|ni[nñ]o)|la salle"
                         r"|las vegas|los (?:angeles|alamos))", re.IGNORECASE)  # fmt: skip
_FIRST_WORD = re.compile(r"([Ll]['’]) ?(?=\w)|([A-Za-z][a-z]{0,3}|THE) (?=\S)")


def leading_article(name: str, languages: Sequence[str] = ()) -> str:
    """The article with the space after it, as MARC counts it; or nothing."""
    found = _FIRST_WORD.match(name)
    if not found:
        return ""
    word = (found[1] or found[2]).lower()
    if word in _ALWAYS:
        return found[0]
    spoken = _IN_LANGUAGE.get(word, set())
    if spoken and (not languages or spoken.intersection(languages)) and not _NO_ARTICLE.match(name):
        return found[0]
    return ""
