"""Sets of the keys of cards. They are bitmaps, so that filtering and counting 100,000 takes microseconds."""

from collections.abc import Iterable

from pyroaring import FrozenBitMap

Keys = FrozenBitMap
NO_KEYS = Keys()
FIRST_LOCAL = 1 << 31  # a holding's card has this plus the holding's key; an entry's has the entry's key


def union(sets: Iterable[Keys]) -> Keys:
    return NO_KEYS.union(*sets)
