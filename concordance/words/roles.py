"""Words that tell little of what a reader looks for, and compounds that are not the sum of their parts."""

from functools import cache

from ..shipped_tables import shipped_table
from .morphology import analyse
from .spelling import plain

REQUEST = "request"  # only turns a query into a sentence: wo, finde, ich
CONTAINER = "container"  # is true of every resource: Datenbank, online
LEAD_IN = "lead-in"  # says nothing where a preposition leads on to the topic: Literatur zu
DISPENSABLE = "dispensable"  # a record on the topic is wanted without it too: Forschung, Anzahl
GENERAL = "general"  # narrows any topic, and is none itself: Theorie, aktuell
OPAQUE = "opaque"  # a Zeitschrift is not about Zeit and Schrift
_DATABASE = ("datenbank", "datenbanken")


@cache
def _words(role: str) -> frozenset[str]:
    rows = (row for row in shipped_table("word-roles") if row["role"] == role)
    return frozenset(plain(word) for row in rows for word in row["words"].split(", "))


def has_role(word: str, *roles: str) -> bool:
    """A word of a request counts only as it is written: `Waren` is no form of `war`."""
    return any(
        plain(word) in _words(role) if role == REQUEST else not _words(role).isdisjoint(analyse(word).bases)
        for role in roles
    )


def is_topical(word: str) -> bool:
    return not word.isdigit() and len(word) > 1 and not has_role(word, REQUEST, CONTAINER, DISPENSABLE, GENERAL)


def meaningful_parts(word: str) -> tuple[str, ...]:
    """The parts of a compound that can be searched for in its place. A `Filmdatenbank` is anything on `Film`."""
    parts = analyse(word).parts
    if word.endswith(_DATABASE) and len(topic := word.rpartition("datenbank")[0]) > 2:
        return (topic,)
    return () if len(parts) < 2 or has_role(word, OPAQUE) else parts
