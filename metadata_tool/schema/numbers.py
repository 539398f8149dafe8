"""Standard numbers of publications and persons."""

import re
from collections.abc import Callable
from urllib.parse import unquote

from stdnum import isbn, ismn, isni, issn

from concordance.headings.chains.syntax import GND_NUMBER

_RESOLVER = re.compile(
    r"(?:https?://)?(?:www\.|dx\.)?(?:doi\.org|hdl\.handle\.net|nbn-resolving\.(?:org|de))/"
    r"(?:urn/resolver\.pl\?(?:urn=)?|resolver\?identifier=)?",
    re.IGNORECASE,
)
_LABEL = re.compile(r"(?:ISBN(?:-1[03])?|ISSN|ISMN):? ?|(?:doi|hdl): ?", re.IGNORECASE)
_ORCID = re.compile(r"(?:[0-9]{4}-){3}[0-9]{3}[0-9X]")


def _matches(pattern: str) -> Callable[[str], bool]:
    return lambda text: bool(re.fullmatch(pattern, text, re.IGNORECASE))


_CHECKS: dict[str, Callable[[str], bool]] = {
    "isbn": isbn.is_valid,
    "print_isbn": isbn.is_valid,
    "issn": issn.is_valid,
    "ismn": ismn.is_valid,
    "doi": _matches(r"10\.[0-9.]{4,}/\S+"),
    "handle": _matches(r"[0-9][^\s/]*/\S+"),
    "urn": _matches(r"urn:[a-z0-9-]+:\S+"),
    "subject_groups": _matches(r"[0-9]{3}(?:\.[0-9]{1,2})?|[BKS]"),
}


def tidy_number(text: str) -> str:
    """Without a resolver's address, a label, or the apostrophes that keep a spreadsheet from taking it for a number."""
    text = text.strip("'’ ")
    if found := _RESOLVER.match(text):
        return "".join(c for c in unquote(text[found.end() :]) if c.isprintable())
    return text[found.end() :] if (found := _LABEL.match(text)) else text


def is_valid_number(key: str, text: str) -> bool:
    return _CHECKS[key](text)


def compact_isbn(text: str) -> str:
    """Thirteen digits without hyphens, as the DNB wants it. A wrong one stays."""
    return str(isbn.compact(text, convert=True)) if isbn.is_valid(text) else text


def agent_numbers(text: str) -> list[tuple[str, str]]:
    """Each with its system as MARC names it, or with none where it is no valid number."""
    text = re.sub(
        r"https?://(?:d-nb\.info/gnd|orcid\.org|(?:www\.)?isni\.org(?:/isni)?)/|\((?:DE-588|orcid|isni)\)", "", text
    )
    text = re.sub(r"\b([0-9]{4}) ([0-9]{4}) ([0-9]{4}) ([0-9]{3}[0-9X])\b", r"\1\2\3\4", text)
    return [(_system_of(number), number) for number in re.findall(r"[^\s,;]+", text)]


def _system_of(number: str) -> str:
    if GND_NUMBER.fullmatch(number):
        return "DE-588"
    if not isni.is_valid(number):
        return ""
    # An ORCID is an ISNI with hyphens.
    return "orcid" if _ORCID.fullmatch(number) else "isni"
