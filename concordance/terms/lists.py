"""Several terms in one cell, as people type them. No Django."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

IsKnown = Callable[[str], bool]

_SEMICOLON = re.compile(r"[;|\n]| (?:--|•|·) ")
# The signs in "C++" and "LGBTQ+" belong to the name.
_COMMA = re.compile(r"[,/]|(?<!\+)\+(?=\s*\w)")
_AND = re.compile(r"&|\s(?:und|and|sowie|u\.(?! ?a\.))\s")
_COMMA_OR_AND = re.compile(f"{_COMMA.pattern}|{_AND.pattern}")
_BRACKETS = re.compile(r"\([^()]*\)")
_TWO_NUMBERS = re.compile(r"\d{3}(?:,\d{3})+")  # though Excel writes the number 510.53 with a comma too
_SHARED_HEADS = (" studies", " science", " sciences", " engineering")  # "Women's, Gender & Sexuality Studies"
_LONGEST_RUN = 8
_LONGEST_LIST = 2000  # anything longer is a text in the wrong column
_SHORTEST_HALF = 3


def names_in(cell: str, is_known: IsKnown) -> list[str]:
    """Split at signs. A known name stays whole, and a comma or a slash separates only where a part is known."""
    if _TWO_NUMBERS.fullmatch(cell):
        return cell.split(",")
    names = []
    for text in _runs(cell, _SEMICOLON, is_known):
        if len(text) > _LONGEST_LIST:
            names.append(text)
            continue
        parts = _runs(text, _COMMA, is_known)
        has_known_part = any(is_known(member) for part in parts for member in _runs(part, _AND, is_known))
        names += parts if has_known_part else [text]
    return names


def terms_in(name: str, is_known: IsKnown) -> list[str]:
    """Split a name that is not known at "und", if that leaves a part which is."""
    members = _runs(name, _AND, is_known) if len(name) <= _LONGEST_LIST else []
    return members if any(map(is_known, members)) else [name]


def members_of(name: str) -> list[str]:
    """All that stands between signs and conjunctions."""
    return [name[start:end].strip() for start, end in _spans(name, _COMMA_OR_AND)]


def is_joined(name: str) -> bool:
    """Whether it reads as one name of several members, rather than as a list of names."""
    members = members_of(name)
    if len(members) < 2 or len(members) > _LONGEST_RUN or _SEMICOLON.search(name):
        return False
    if len(_spans(name, _COMMA)) == 1:
        return True
    if all(member.endswith("-") for member in members[:-1]):  # "Mess-, Steuer- und Regelungstechnik"
        return True
    if all(member.startswith("-") for member in members[1:]):
        return True
    has_and = len(_spans(name, _AND)) > 1
    shares_head = members[-1].lower().endswith(_SHARED_HEADS) and not any(" " in member for member in members[:-1])
    return has_and and shares_head


def readings(members: list[str], at: int) -> Iterator[str]:
    """What a member may stand for, with the part that it shares with another."""
    member = members[at]
    if member.endswith("-"):  # "Elektro- und Informationstechnik"
        whole = next((other for other in members[at:] if not other.endswith("-")), "")
        yield from (member[:-1] + whole[cut:] for cut in range(1, len(whole) - _SHORTEST_HALF))
    elif member.startswith("-"):  # "Stadtplanung und -entwicklung"
        whole = next((other for other in reversed(members[:at]) if not other.startswith("-")), "")
        yield from (whole[:cut] + member[1:] for cut in range(len(whole) - 1, _SHORTEST_HALF - 1, -1))
    else:
        yield member
        if at < len(members) - 1 and " " in members[-1]:  # "Earth & Environmental Science"
            yield f"{member} {members[-1].split()[-1]}"


def _spans(text: str, separator: re.Pattern[str]) -> list[tuple[int, int]]:
    """Where the pieces lie. Nothing separates inside brackets."""
    masked = _BRACKETS.sub(lambda found: "_" * len(found[0]), text)
    cuts = [(0, 0), *(found.span() for found in separator.finditer(masked)), (len(text), len(text))]
    return [(start, end) for (_, start), (end, _) in pairwise(cuts) if text[start:end].strip()]


def _runs(text: str, separator: re.Pattern[str], is_known: IsKnown) -> list[str]:
    """The pieces, of which neighbours stay together where they make a known term."""
    if is_known(text) and not _TWO_NUMBERS.fullmatch(text):
        return [text]
    spans, runs, at = _spans(text, separator), [], 0
    while at < len(spans):
        start = spans[at][0]
        longer = [text[start:end].strip() for _start, end in spans[at : at + _LONGEST_RUN]]
        size = next((n for n in range(len(longer), 1, -1) if _is_one_term(longer[n - 1], is_known)), 1)
        runs.append(longer[size - 1])
        at += size
    return runs


def _is_one_term(text: str, is_known: IsKnown) -> bool:
    return not _TWO_NUMBERS.fullmatch(text) and is_known(text)
