"""What a cell such as "Campuslizenz, VPN" says about access. No Django.

Each of its words must be understood. Any other might say the opposite, as "nicht", "gekündigt" and "teilweise" do.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ..shipped_tables import shipped_table
from ..words.spelling import plain, words_of
from .everyday import BETWEEN_NAMES

# The table's kinds of access. "Frei im Lesesaal" is not free, so a limit overrules FREE. It contradicts OPEN.
_OPEN, _FREE, _LICENSED, _LIMITED = "open", "free", "licensed", "limited"
_NEGATIONS = {"nicht", "kein", "keine", "ohne", "no", "not", "non", "without"}
_SEPARATOR = r"[,;/+&|\n]| (?:und|oder|sowie|and|or|u\.) "
_PART = re.compile(_SEPARATOR, re.IGNORECASE)
_PIECE = re.compile(rf"{_SEPARATOR}|[()]", re.IGNORECASE)
_UNTIL = re.compile(r"\b(?:bis(?: zum)?|until) ((?:[0-9]{1,2}[./]){0,2}[0-9]{4}(?:-[0-9]{2}-[0-9]{2})?)\b")
_SEATS = re.compile(
    r"(?:\bmax\. ?)?\b([1-9][0-9]{0,3}) (?:gleichzeitige[r]? |concurrent |simultaneous )?"
    r"(?:Nutzer|Plätze|Platz|Zugriffe|users?|seats?)\b",
    re.IGNORECASE,
)
_LONGEST_CELL, _LONGEST_PHRASE = 300, 7


@dataclass(frozen=True, slots=True)
class Access:
    is_free: bool | None = None  # None where the words leave it open, as "nach Registrierung" does
    licence_kinds: tuple[str, ...] = ()
    reach: str = ""
    is_trial: bool = False
    until: str = ""  # as it was written
    seats: str = ""


@dataclass(frozen=True, slots=True)
class Phrase:
    text: str
    access: str
    licence_kind: str
    reach: str
    trial: str

    @property
    def is_negated(self) -> bool:
        return not _NEGATIONS.isdisjoint(words_of(self.text))

    @property
    def is_free(self) -> bool | None:
        return self.access in (_OPEN, _FREE) if self.access else None


@cache
def access_phrases() -> dict[str, Phrase]:
    phrases = [
        Phrase(text, row["access"], row["licence_kind"], row["reach"], row["trial"])
        for row in shipped_table("everyday-access")
        for text in row["names"].split(BETWEEN_NAMES)
    ]
    return {"".join(map(plain, words_of(phrase.text))): phrase for phrase in phrases}


@lru_cache(maxsize=1024)
def read_access(cell: str) -> Access | None:
    """None where a word is unknown, or the words contradict each other."""
    if len(cell) > _LONGEST_CELL or "?" in cell:
        return None
    until, seats = _UNTIL.findall(cell), _SEATS.findall(cell)
    parts = []
    for text in _PART.split(_SEATS.sub(" ", _UNTIL.sub(" ", cell))):
        if (phrases := _phrases_in(text)) is None:
            return None
        parts.append(phrases)
    phrases = [phrase for part in parts for phrase in part]
    verdicts = {verdict for part in parts for verdict in _verdicts(part)}
    if len(verdicts) > 1 or len(until) > 1 or len(seats) > 1 or _negation_may_reach_further(phrases):
        return None
    is_free = next(iter(verdicts), None)
    if is_free and (until or seats):
        return None
    return Access(
        is_free,
        licence_kinds=tuple(dict.fromkeys(phrase.licence_kind for phrase in phrases if phrase.licence_kind)),
        reach=_reach({phrase.reach for phrase in phrases}, is_free=is_free),
        is_trial=any(phrase.trial for phrase in phrases),
        until="".join(until),
        seats="".join(seats),
    )


def read_access_with(cell: str, own: Callable[[str], Iterable[bool] | None]) -> Access | None:
    """`own` tells whether the library's concordance calls a part of the cell free. That overrules the other parts."""
    pieces = [piece.strip() for piece in _PIECE.split(_UNTIL.sub(" ", cell[: _LONGEST_CELL + 1])) if piece.strip()]
    mapped = {piece: verdicts for piece in pieces if (verdicts := own(piece)) is not None}
    if not mapped or len(cell) > _LONGEST_CELL:
        return read_access(cell)
    others = read_access(", ".join(piece for piece in pieces if piece not in mapped))
    verdicts = {verdict for found in mapped.values() for verdict in found}
    if others is None or len(verdicts) > 1:
        return None
    if not verdicts:  # those parts have no equivalent
        return others
    is_free = verdicts.pop()
    agreeing = (found for found in (read_access(cell), others) if found and found.is_free in (None, is_free))
    return replace(next(agreeing, Access()), is_free=is_free)


def _phrases_in(text: str) -> list[Phrase] | None:
    """The longest first, so that "nicht frei" is never read as "frei"."""
    words, known, found = [plain(word) for word in words_of(text)], access_phrases(), []
    while words:
        sizes = range(min(len(words), _LONGEST_PHRASE), 0, -1)
        size = next((size for size in sizes if "".join(words[:size]) in known), 0)
        if not size:
            return None
        found.append(known["".join(words[:size])])
        del words[:size]
    return found


def _verdicts(part: list[Phrase]) -> set[bool]:
    """Whether its phrases call it free."""
    if any(phrase.access == _LIMITED for phrase in part):
        part = [phrase for phrase in part if phrase.access != _FREE]
    return {phrase.is_free for phrase in part if phrase.is_free is not None}


def _negation_may_reach_further(phrases: list[Phrase]) -> bool:
    """As in "ohne VPN oder Shibboleth" and "kein Fernzugriff per VPN"."""
    for at, phrase in enumerate(phrases):
        if not phrase.is_negated or phrase.access in (_FREE, _LICENSED):
            continue
        if phrase.reach and any(other.reach == "remote" for other in phrases):
            return True
        later = (other for other in phrases[at + 1 :] if not other.is_negated and other.reach != "on-site")
        if any(other.is_free is False or other.reach for other in later):
            return True
    return False


def _reach(named: set[str], *, is_free: bool | None) -> str:
    """Who may come from outside may come on site, too. What is free needs no login from anywhere."""
    if "remote" in named and not is_free:
        return "registration" if "registration" in named else "remote"
    return next((reach for reach in ("on-site", "registration") if reach in named), "")
