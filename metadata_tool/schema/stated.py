"""Choices, counts and links, from the ways in which people write them."""

import re
from functools import cache

from concordance.terms.access import Access, read_access
from concordance.words.spelling import fold

from .fields import NO, YES, Field, Shape
from .findings import Finding, warning
from .findings import gettext_noop as _
from .urls import clean_url, is_web_url

# What lists have in a cell for which there is nothing to say.
_NOTHING = re.compile(r"[-–—/]*|keine?|ohne|entfällt|none|n/a|k\. ?a\.", re.IGNORECASE)
_NO_LIMIT = {
    *("0", "unbegrenzt", "unbegr", "unbeschraenkt", "unbeschr", "unlimitiert", "unlim", "beliebig", "keine begrenzung"),
    *("ohne begrenzung", "kein limit", "unlimited", "no limit"),
}
_COUNT = re.compile(
    r"0*([0-9]{1,6})(?:[.,]0+)?(?: (?:gleichzeitige |concurrent )?(?:Nutzer|Plätze|Zugriffe|users?|seats?))?",
    re.IGNORECASE,
)
_ADDRESS_START = re.compile(r"https?://|\bwww\.", re.IGNORECASE)


def says_nothing(text: str) -> bool:
    return _NOTHING.fullmatch(text) is not None


def _squeezed(text: str) -> str:
    return fold(text).replace(" ", "") or text


@cache
def _codes(choices: tuple[tuple[str, str], ...], words: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, str]:
    spelled = [*words, *((code, (code, label)) for code, label in choices)]
    return {_squeezed(word): code for code, texts in spelled for word in texts}


def choice_of(field: Field, text: str) -> str | None:
    """The code that the text stands for. It is empty for a word such as "frei" among the kinds of licence."""
    code = _codes(field.choices, field.words).get(_squeezed(text))
    if code is None and field.key == "licence_kind":
        return _licence_kind_in(text)
    if code is None and field.key == "reach":
        return _reach_in(text)
    return code


def _licence_kind_in(text: str) -> str | None:
    """Empty only for what is free. "Abonnement" and "Testzugang" could be any kind, so they are not understood."""
    access = read_access(text)
    if access is None or len(access.licence_kinds) > 1:
        return None
    if access.licence_kinds:
        return access.licence_kinds[0]
    return "" if access.is_free else None


def _reach_in(text: str) -> str | None:
    access = read_access(text)
    if access and (access.reach or access.is_free):
        return access.reach
    return None


def passed_over(key: str, cell: str, access: Access) -> Finding:
    note = _("In “%(value)s”, these words were not understood and are not stored: %(words)s")
    return warning(key, note, value=cell, words=", ".join(access.unknown))


def clean_choice(field: Field, text: str) -> str:
    code = choice_of(field, text)
    if code is None:
        return text
    return "" if code == field.usual else code


def clean_count(text: str) -> str:
    if fold(text) in _NO_LIMIT or text == "∞":
        return ""
    found = _COUNT.fullmatch(text)
    return found[1] if found else text


def clean_link(text: str) -> str:
    """From `Label|URL`, "Label: URL", "Label (URL)" or a bare URL."""
    label, bar, url = text.partition("|")
    if not bar or is_web_url(label):
        found = _ADDRESS_START.search(text)
        label, url = (text[: found.start()], text[found.start() :]) if found else ("", text)
        if label.endswith("("):
            url = url.removesuffix(")")
        label = label.rstrip(" :(")
    url = re.sub("[|¦]", "%7C", clean_url(url.strip()))
    return f"{label.strip()}|{url}" if label.strip() or url else ""


def is_on(field: Field, value: object) -> bool:
    return (value or field.usual) == YES


def as_json(field: Field, value: str | tuple[str, ...]) -> str | list[str] | bool | int | None:
    """As the API and JSON files give it."""
    if isinstance(value, tuple):
        return list(value)
    if field.shape is Shape.SWITCH:
        return is_on(field, value)
    if field.shape is Shape.COUNT:
        return int(value) if value else None
    return value


def as_text(value: object) -> str:
    """A switch, a count or a day that a program or a form has given."""
    if isinstance(value, bool):
        return YES if value else NO
    return "" if value is None else str(value)
