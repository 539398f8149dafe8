"""What a cell such as "Campuslizenz, VPN" says about access. No Django.

A remark of unknown words is passed over, unless one of them may say the opposite, as "nicht", "gekündigt" and
"teilweise" do. What is free must be so without a doubt: "frei für unsere Ärzte" is not.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ..shipped_tables import shipped_table
from ..words.spelling import WORD, plain, words_of
from .everyday import BETWEEN_NAMES

# The table's kinds of access. "Frei im Lesesaal" is not free, so a limit overrules FREE. It contradicts OPEN.
_OPEN, _FREE, _LICENSED, _LIMITED = "open", "free", "licensed", "limited"
_NEGATIONS = {"nicht", "kein", "keine", "ohne", "no", "not", "non", "without"}
_DOUBTS = _NEGATIONS | {plain(word) for row in shipped_table("everyday-doubts") for word in row["words"].split()}
_LIMITS = {"nur", "fur", "im", "in", "only", "for", "at", "mit", "with"}  # as `plain` has them
_ONLY = {"nur", "only", "ausschliesslich"}
_NETWORK = "network"  # in place of a reach: "nur" makes it on site
_COMPOUND = "*"  # "*lizenz" stands for every word that ends so
_SEPARATOR = r"[,;/+&|\n]| (?:und|oder|sowie|and|or|u\.) "
_PART = re.compile(_SEPARATOR, re.IGNORECASE)
_PIECE = re.compile(rf"{_SEPARATOR}|[()]", re.IGNORECASE)
_UNTIL = re.compile(r"\b(?:bis(?: zum)?|until) ((?:[0-9]{1,2}[./]){0,2}[0-9]{4}(?:-[0-9]{2}-[0-9]{2})?)\b")
_SEATS = re.compile(
    r"(?:\bmax\. ?)?\b([1-9][0-9]{0,3}) (?:gleichzeitige[r]? |concurrent |simultaneous )?"
    r"(?:Nutzer|Plätze|Platz|Zugriffe|users?|seats?)\b",
    re.IGNORECASE,
)
_LONGEST_CELL, _LONGEST_PHRASE, _SHORTEST_START = 300, 7, 2


@dataclass(frozen=True, slots=True)
class Access:
    is_free: bool | None = None  # None where the words leave it open, as "nach Registrierung" does
    licence_kinds: tuple[str, ...] = ()
    reach: str = ""
    is_trial: bool = False
    until: str = ""  # as it was written
    seats: str = ""
    unknown: tuple[str, ...] = ()  # the words that were passed over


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
    return {_key_of(phrase.text): phrase for phrase in phrases}


def _key_of(text: str) -> str:
    key = "".join(map(plain, words_of(text)))
    return _COMPOUND + key if text.startswith(_COMPOUND) else key


@lru_cache(maxsize=1024)
def read_access(cell: str) -> Access | None:
    """None where nothing is understood, or the words are in doubt or contradict each other."""
    if len(cell) > _LONGEST_CELL or "?" in cell:
        return None
    until, seats = _UNTIL.findall(cell), _SEATS.findall(cell)
    read = [_phrases_in(text) for text in _PART.split(_SEATS.sub(" ", _UNTIL.sub(" ", cell)))]
    phrases = [phrase for known, _unknown in read for phrase in known]
    unknown = tuple(word for _known, words in read for word in words)
    verdicts = {verdict for known, _unknown in read for verdict in _verdicts(known)}
    if len(verdicts) > 1 or len(until) > 1 or len(seats) > 1 or _negation_may_reach_further(phrases):
        return None
    is_free = next(iter(verdicts), None)
    # "Frei an der Hochschule" is a limit, and "frei (Angebot der Hochschule)" is none.
    if is_free and (until or seats or any(phrase.reach == _NETWORK for phrase in phrases)):
        return None
    if unknown and _is_in_doubt(cell, phrases, unknown, is_free=is_free):
        return None
    return Access(
        is_free,
        licence_kinds=tuple(dict.fromkeys(phrase.licence_kind for phrase in phrases if phrase.licence_kind)),
        reach=_reach(phrases, is_free=is_free),
        is_trial=any(phrase.trial for phrase in phrases),
        until="".join(until),
        seats="".join(seats),
        unknown=unknown,
    )


def _is_in_doubt(cell: str, phrases: list[Phrase], unknown: tuple[str, ...], *, is_free: bool | None) -> bool:
    if not _DOUBTS.isdisjoint(map(plain, unknown)) or not any(phrase.access or phrase.reach for phrase in phrases):
        return True
    if not is_free:
        # Beside "frei", a limit has made it licensed. The unknown words may be what the limit is about.
        return any(phrase.access == _FREE for phrase in phrases)
    statement, _bracket, remark = cell.partition("(")
    return bool(_phrases_in(statement)[1]) or not _LIMITS.isdisjoint(map(plain, words_of(remark)))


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


def _phrases_in(text: str) -> tuple[list[Phrase], list[str]]:
    """The known phrases and the unknown words. The longest first, so that "nicht frei" is never read as "frei"."""
    written, known, found, unknown = WORD.findall(text), access_phrases(), [], []
    words, at = [plain(word.lower()) for word in written], 0
    while at < len(words):
        sizes = range(min(len(words) - at, _LONGEST_PHRASE), 0, -1)
        size = next((size for size in sizes if "".join(words[at : at + size]) in known), 0)
        if phrase := known["".join(words[at : at + size])] if size else _by_ending(words[at]):
            found.append(phrase)
        else:
            unknown.append(written[at])
        at += size or 1
    return found, unknown


def _by_ending(word: str) -> Phrase | None:
    if word.startswith(("nicht", "kein", "non", "frei", "gratis")):
        return None
    endings = (_COMPOUND + word[cut:] for cut in range(_SHORTEST_START, len(word)))
    return next((access_phrases()[ending] for ending in endings if ending in access_phrases()), None)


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


def _reach(phrases: list[Phrase], *, is_free: bool | None) -> str:
    """Who may come from outside may come on site, too. What is free needs no login from anywhere."""
    named = {phrase.reach for phrase in phrases}
    if "remote" in named and not is_free:
        return "registration" if "registration" in named else "remote"
    # A campus's network mostly takes in its VPN.
    if _NETWORK in named and any(plain(phrase.text) in _ONLY for phrase in phrases):
        named.add("on-site")
    return next((reach for reach in ("on-site", "registration") if reach in named), "")
