"""Resources grouped by discipline, or by the names that a library's holdings have, before anyone arranges them."""

import zlib
from dataclasses import dataclass
from functools import lru_cache

from concordance.models import Discipline
from concordance.words.spelling import fold
from metadata_tool.search.index.keys import NO_KEYS, Keys

from .models import NAME_LENGTH
from .offer import Offer

_SIGNS = str.maketrans({"+": " plus ", "#": " sharp "})


@lru_cache(maxsize=8192)
def key_for(name: str) -> str:
    """What stands for a name in an address. Case, accents and punctuation do not count, but `C` is not `C++`."""
    key = fold(name.translate(_SIGNS)).replace(" ", "-")[:NAME_LENGTH].rstrip("-")
    return key or f"{zlib.crc32(name.encode()):x}"


@dataclass
class Group:
    key: str
    name: str
    english: str = ""
    listed: Keys = NO_KEYS  # the cards that belong here by name
    joined: Keys = NO_KEYS  # those that come by their portal subjects
    top: Keys = NO_KEYS  # those that their holdings recommend here
    notations: tuple[str, ...] = ()  # of a discipline


def by_discipline(offer: Offer) -> dict[str, Group]:
    groups: dict[str, Group] = {}
    for key, name, english, notation in Discipline.objects.values_list("key", "name", "english", "subjects__notation"):
        groups.setdefault(key, Group(key, name, english)).notations += (notation,) if notation else ()
    recommended = offer.keys_of(offer.recommended)
    for group in groups.values():
        group.listed = offer.cards.having("subjects", *group.notations).keys
        group.top = group.listed & recommended
    return groups


def by_name(offer: Offer, field: str) -> dict[str, Group]:
    """Of several spellings, that of the most holdings is shown."""
    groups: dict[str, Group] = {}
    for name, entries in sorted(offer.held_by(field).items(), key=lambda pair: -len(pair[1])):
        groups.setdefault(key_for(name), Group(key_for(name), name)).listed |= offer.keys_of(entries)
    return groups
