"""The likeliest category of a typed heading that the authority file does not settle."""

import re
from functools import cache

from concordance.shipped_tables import shipped_table

from .lists import Forms, form_of
from .syntax import Link, Part, parse
from .years import BASES, span_of, split_years

_CENTURY = re.compile(r"(?:Geschichte )?([1-9]|1[0-9]|2[01])\. ?(?:Jahrhundert|Jhd?\.?)")
_INVERTED_NAME = re.compile(r"[^\W\d][^\d,]*, [^\d,]+")
_BODY = re.compile(
    r"\b(?:GmbH|AG|e\. ?V\.)(?!\w)"
    r"|(?:[Uu]niversität|[Hh]ochschule|[Aa]kademie|[Vv]erein|[Vv]erband|[Ss]tiftung|[Ii]nstitut|[Mm]inisterium"
    r"|[Bb]ibliothek|[Mm]useum|[Gg]esellschaft|[Pp]artei) (?!<)\w"
    r"|\w-\w+-(?:Gesellschaft|Institut|Stiftung|Universität)\b"
)


def with_indicator(link: Link, indicator: str) -> Link:
    """In another category it is another heading, so it loses its number."""
    if link.indicator == indicator:
        return link
    first, *later = link.parts
    return parse(str(Link((Part(indicator, first.text), *later)))).links[0]


def guessed(link: Link, forms: Forms, *, is_first: bool) -> Link:
    """Years or a century alone become a time heading (§ 403)."""
    if link.indicator:
        return link
    if century := _CENTURY.fullmatch(link.text):
        end = 100 * int(century[1])
        return Link.of("z", f"Geschichte {max(end - 100, 1)}-{end}")
    dated = parse(f"z Geschichte {link.text}").links[0]
    if span_of(dated.text.removeprefix("Geschichte ")):
        return dated
    return with_indicator(link, _indicator(link.parts[0], forms, is_first=is_first))


def _indicator(part: Part, forms: Forms, *, is_first: bool) -> str:
    name, _qualifier = part.split()
    if split_years(name)[0] in BASES:
        return "z"
    # Only an encyclopaedia's chain begins with its form (§ 505). In that place, `Karte` is about maps.
    if form_of(part.text, forms)[0] and (not is_first or name == "Enzyklopädie"):
        return "f"
    if name.casefold() in _places():
        return "g"
    if _BODY.search(name):
        return "k"
    return "p" if _INVERTED_NAME.fullmatch(name) else "s"


@cache
def _places() -> set[str]:
    """Languages count as places (§ 11,1)."""
    languages = [row["german"] for row in shipped_table("languages")]
    places = [name for row in shipped_table("places") for name in row["names"].split(", ")]
    return {name.casefold() for name in (*languages, *places)}
