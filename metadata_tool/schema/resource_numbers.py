"""What other catalogues call a resource, stored as a system and a number: `dbis 1815`, `zdb 2684381-8`."""

import re
from collections.abc import Iterable, Sequence
from urllib.parse import unquote

from stdnum import issn

DBIS, ZDB, ISSN = "dbis", "zdb", "issn"
SYSTEM_NAMES = {DBIS: "DBIS-ID", ZDB: "ZDB-ID", ISSN: "ISSN"}
# These give a resource one number. It can have several ISSNs.
_ONE_EACH = (DBIS, ZDB)
_DBIS_HOST = r"(?:dbis\.ur|dbis\.uni-regensburg|rzblx10\.uni-regensburg)\.de"
_ANY_DBIS_HOST = re.compile(_DBIS_HOST, re.IGNORECASE)  # a quick look first, as few links have it
_DBIS_LINK = re.compile(
    rf"(?:^|//)(?:www\.)?{_DBIS_HOST}(?::[0-9]+)?(?:/[^?#\s]*)?"
    r"(?:/(?:frontdoor|detail)\.php\?(?:\S*[&;])?titel_id=|/resources/|/warpto\?(?:\S*[&;])?resource_id=)"
    r"0*([1-9][0-9]{0,8})(?![\w-])",
    re.IGNORECASE,
)
_LABELLED = re.compile(
    r"(dbis|zdb|[ep]?-?issn)(?:[ _-]?(?:id|nr\.?|nummer))?[ :]*([0-9].*)|([a-z][a-z0-9_-]*):? (.+)", re.IGNORECASE
)
_ZDB_IN_MARC = re.compile(r"^\(DE-600\)|^\(DE-599\)ZDB")
# The ZDB's check digit is not tested: a number that is copied wrongly into two lists still tells them alike.
_FORMS = {DBIS: "[1-9][0-9]{0,8}", ZDB: "[0-9]{1,9}-[0-9X]", ISSN: "[0-9]{4}-[0-9]{3}[0-9X]"}


def dbis_numbers(urls: Iterable[str]) -> list[str]:
    """Those that links to DBIS name, also behind a proxy's login."""
    links = [_DBIS_LINK.search(unquote(url[:2000])) for url in urls if _ANY_DBIS_HOST.search(url)]
    return [f"{DBIS} {link[1]}" for link in links if link]


def clean_number(text: str) -> str:
    """From "ZDB-ID: 2684381-8", a link to DBIS, or a bare ISSN or ZDB number. Anything else stays."""
    if found := dbis_numbers([text]):
        return found[0]
    for system in (ISSN, ZDB):
        if re.fullmatch(_FORMS[system], text.upper()):
            return f"{system} {text.upper()}"
    labelled = _LABELLED.fullmatch(_ZDB_IN_MARC.sub(f"{ZDB} ", text))
    if labelled is None:
        return text
    system, number = (labelled[1] or labelled[3]).lower(), labelled[2] or labelled[4]
    if system.endswith(ISSN):
        return f"{ISSN} {issn.format(number) if issn.is_valid(number) else number}"
    if system == ZDB:
        number = re.sub("^([0-9]+)([0-9X])$", r"\1-\2", number.upper())
    return f"{system} {number.lstrip('0') if system == DBIS else number}".strip()


def has_form(value: str) -> bool:
    """Whatever its check digit is."""
    system, _space, number = value.partition(" ")
    return bool(re.fullmatch("[a-z][a-z0-9_-]*", system) and re.fullmatch(_FORMS.get(system, r"[^\s|]+"), number))


def is_number(value: str) -> bool:
    system, _space, number = value.partition(" ")
    return has_form(value) and (system != ISSN or bool(issn.is_valid(number)))


def contradict(ours: Iterable[str], theirs: Iterable[str]) -> bool:
    """Whether they have nothing in common, though DBIS or the ZDB has a number for both."""
    first, second = set(ours), set(theirs)
    systems = ({value.partition(" ")[0] for value in side} for side in (first, second))
    return first.isdisjoint(second) and bool(set(_ONE_EACH).intersection(*systems))


def with_further(stored: Sequence[str], further: Sequence[str]) -> list[str]:
    """Numbers add up, unless the further ones correct a number of which a resource has only one."""
    corrected = [value for value in stored if contradict([value], further)] if contradict(stored, further) else []
    return [*(value for value in stored if value not in corrected), *further]
