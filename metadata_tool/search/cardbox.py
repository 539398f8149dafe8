"""All cards, in the memory of the process: fetching 40,000 for one query would take ten times as long as finding them.

It is only a copy. Each use asks the database which blocks have changed, and reads those again.
"""

import secrets
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from operator import attrgetter
from sys import intern
from typing import NamedTuple

from django.db.models import Q, Sum

from .models import Card, Renewal

_BLOCK = 512
_MOST_RANGES = 50
FILING_ORDER = attrgetter("sort_key", "entry")


class Found(NamedTuple):
    """A card, without the weight of a model."""

    id: int
    entry: int
    library: int
    public: bool
    sort_key: str
    kind: str
    subjects: str
    type: str
    access: str
    carrier: str
    languages: str
    holders: str
    years: str


def note_renewal(entries: Iterable[int]) -> None:
    """Call it in the transaction that writes their cards. It only adds rows, so that it waits for no other."""
    if blocks := {entry // _BLOCK for entry in entries}:
        earlier = Renewal.objects.filter(block__in=blocks).select_for_update(skip_locked=True)
        Renewal.objects.filter(pk__in=list(earlier.values_list("pk", flat=True))).delete()
        Renewal.objects.bulk_create(Renewal(block=block, token=secrets.randbits(48)) for block in blocks)


class Box:
    """It never changes, so threads can share it."""

    def __init__(self, tokens: dict[int, int], blocks: dict[int, list[Found]], by_id: dict[int, Found]) -> None:
        self.tokens, self.blocks, self.by_id = tokens, blocks, by_id

    def renewed(self, tokens: dict[int, int]) -> "Box":
        stale = {block for block, _token in tokens.items() ^ self.tokens.items()}
        if len(stale) > _MOST_RANGES and self.tokens:
            return Box({}, {}, {}).renewed(tokens)
        blocks, by_id = self.blocks | {block: [] for block in stale}, self.by_id.copy()
        for card in (card for block in stale for card in self.blocks.get(block, ())):
            if by_id.get(card.id) is card:  # a merge moves a holding's card to another block
                del by_id[card.id]
        ranges = (("entry__range", (block * _BLOCK, (block + 1) * _BLOCK - 1)) for block in stale)
        rows = Card.objects.filter(Q(*ranges, _connector=Q.OR) if self.tokens else Q())
        for row in rows.values_list(*Found._fields).iterator(5000):
            if row[1] // _BLOCK in stale:
                by_id[row[0]] = card = Found._make((*row[:5], *map(intern, row[5:])))
                blocks[card.entry // _BLOCK].append(card)
        return Box(tokens, blocks, by_id)

    @cached_property
    def filed(self) -> list[Found]:
        return sorted(self.by_id.values(), key=FILING_ORDER)

    @cached_property
    def adapted(self) -> dict[int, set[int]]:
        """For each library, the entries of which it has a card of its own."""
        entries = defaultdict(set)
        for card in (self.by_id[key] for key in self.by_id if key < 0):
            entries[card.library].add(card.entry)
        return dict(entries)


_box = Box({}, {}, {})


def current() -> Box:
    global _box
    box, tokens = _box, dict(Renewal.objects.values("block").annotate(sum=Sum("token")).values_list("block", "sum"))
    if tokens != box.tokens:
        box = _box = box.renewed(tokens)
    return box
