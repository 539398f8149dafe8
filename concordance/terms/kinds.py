"""What a list says in its column of types: "Aufsatzdatenbank" is a type and a content type. No Django."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..words.spelling import fold
from .understanding import Understanding

# KOBV schema, chapter 2: these are kept in other workflows.
_OUTSIDE_THE_EXCHANGE = {
    *("opac", "onlinekatalog", "bibliothekskatalog", "onlinecatalog", "onlinecatalogue"),
    *("librarycatalog", "librarycatalogue", "ezeitschrift", "elektronischezeitschrift"),
    *("ejournal", "electronicjournal"),
}
# In a list of databases, these are a package.
_JOURNALS = {"ezeitschriften", "ejournals", "electronicjournals"}
# Whatever a "Wappendatenbank" holds, its type is plain.
_SOME_DATABASE = re.compile(r"(?!nicht|kein|no[nt]?\b)(?:[\w-]+datenbank(?:en)?|[\w-]+ databases?)", re.IGNORECASE)


def is_outside_the_exchange(term: str, *, in_a_list: bool) -> bool:
    key = fold(term).replace(" ", "")
    return key in _OUTSIDE_THE_EXCHANGE or (key in _JOURNALS and not in_a_list)


@dataclass(frozen=True, slots=True)
class Kinds:
    type: str = ""
    content_types: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()  # the parts of the cell that are neither


def read_kinds(
    cell: str, types: Understanding, contents: Understanding, type_of: Callable[[Iterable[str]], str]
) -> Kinds:
    """The first part gives the type, unless the library's concordance has one for another part."""
    own_types: list[str] = []
    other_types: list[str] = []
    content_types: list[str] = []
    unknown = []
    for part in types.terms_in(cell, lambda text: types.knows(text) or contents.knows(text)):
        as_type, as_content = types.name(part), contents.name(part)
        if as_type is None and as_content is None:
            unknown.append(part)
            if _SOME_DATABASE.fullmatch(part):
                other_types += types.name("Datenbank") or ()
        elif as_type == ():  # the concordance drops the word, with all that it implies
            continue
        elif types.is_own(part):
            own_types += as_type or ()
        elif as_content and (as_type is None or (contents.is_own(part) and types.listed(part) is None)):
            other_types.append(type_of(as_content))
        else:
            other_types += as_type or ()
        content_types += as_content or ()
    first_type = next(iter(own_types + other_types), "")
    return Kinds(first_type, tuple(dict.fromkeys(content_types)), tuple(unknown))
