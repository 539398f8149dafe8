"""Telling which copies in two lists are the same, though their details differ."""

from collections import defaultdict, deque
from collections.abc import Sequence

from .publication_fields import COPIES

_Key = tuple[str, ...]


def counterparts(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """For each new copy that has one, its old copy.

    Accession numbers decide where both have one, and otherwise barcodes. Copies that neither tells apart are paired in
    their order.
    """
    unchanged = set(old) & set(new)
    waiting: dict[_Key, deque[int]] = defaultdict(deque)
    for at, copy in enumerate(old):
        if copy not in unchanged:
            for key in _filed_under(COPIES.split(copy)):
                waiting[key].append(at)
    found, taken = {copy: copy for copy in unchanged}, set[int]()
    for copy in new:
        if copy in unchanged:
            continue
        queues = [waiting[key] for key in _sought_under(COPIES.split(copy))]
        for queue in queues:
            while queue and queue[0] in taken:
                queue.popleft()
        if firsts := [queue[0] for queue in queues if queue]:
            taken.add(min(firsts))
            found[copy] = old[min(firsts)]
    return found


def _filed_under(parts: dict[str, str]) -> list[_Key]:
    barcode = parts["barcode"]
    if parts["accession"]:
        return [("accession", parts["accession"], parts["issue"], parts["ident"]), ("barcode", barcode)]
    return [("no accession",), ("no accession", barcode), ("barcode", barcode)]


def _sought_under(parts: dict[str, str]) -> list[_Key]:
    barcode = parts["barcode"]
    if parts["accession"]:
        numbered = ("accession", parts["accession"], parts["issue"], parts["ident"])
        return [numbered, ("no accession", barcode)] if barcode else [numbered]
    return [("barcode", barcode), ("no accession", "")] if barcode else [("no accession",)]
