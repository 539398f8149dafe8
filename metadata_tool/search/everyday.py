"""What everyday words stand for, from the shipped, model-labelled lists."""

from collections.abc import Iterator, Sequence
from functools import cache

from concordance.shipped_tables import shipped_table
from concordance.terms.everyday import BETWEEN_NAMES, everyday_names
from concordance.words.lexicon import Lexicon

_Entries = Iterator[tuple[str, list[str]]]
_ENDINGS = ("", "e", "ie", "isch", "y", "ic", "ics", "ical")  # for a cue such as biolog*


def _listed(cell: str, between: str = ", ") -> list[str]:
    return [name for name in cell.split(between) if name]


@cache
def synonyms() -> Lexicon:
    groups = [_listed(row["words"]) for row in shipped_table("synonyms")]
    return Lexicon((word, [other for other in group if other != word]) for group in groups for word in group)


@cache
def broader_words() -> Lexicon:
    """The field of a topic that no description would name, the closest first: Pflege and Medizin for Dekubitus."""
    rows = shipped_table("broader-words")
    return Lexicon((topic, _listed(row["broader"])) for row in rows for topic in _listed(row["topics"]))


@cache
def content_types() -> Lexicon:
    """By the words that name a type as a whole."""

    def entries() -> _Entries:
        for row in shipped_table("content-types"):
            for name in (row["name"], row["english"], *_listed(row["spellings"], BETWEEN_NAMES)):
                yield name, [row["name"]]
        for row in shipped_table("content-words"):
            for name in _listed(row["words"]):
                yield name, [row["type"]]

    return Lexicon(entries())


@cache
def likely_content_types() -> Lexicon:
    """Also by what only some resources of a type hold: Primärquellen for Urkunden."""
    return Lexicon((name.text, name.targets) for name in everyday_names("content"))


@cache
def forms_of_content() -> frozenset[str]:
    """The types that say nothing of the topic. One dictionary is no stand-in for another, as one newspaper is."""
    return frozenset(row["type"] for row in shipped_table("content-words") if row["scope"] == "form")


@cache
def likely_subjects() -> Lexicon:
    """By a topic within them: 610 for Onkologie."""

    def entries() -> _Entries:
        for name in everyday_names("subject"):
            yield name.text, list(name.targets)
        for row in shipped_table("subject-cues"):
            if row["strength"] in ("name", "term") and row["notation"]:
                yield from ((name, [row["notation"]]) for cue in _listed(row["cues"]) for name in _spelled_out(cue))

    return Lexicon(entries())


def _spelled_out(cue: str) -> list[str]:
    return [cue[:-1] + ending for ending in _ENDINGS] if cue.endswith("*") else [cue]


@cache
def words() -> dict[str, str]:
    """The names of one word, by their plain spelling."""
    subjects = Lexicon((name.text, ()) for name in everyday_names("subject"))
    return subjects.words | broader_words().words | content_types().words | synonyms().words


def is_a_name(run: Sequence[str]) -> bool:
    """Whether these words mean one thing together, as `deep learning` does."""
    return any(lexicon.find(run) for lexicon in (synonyms(), broader_words(), content_types(), likely_subjects()))
