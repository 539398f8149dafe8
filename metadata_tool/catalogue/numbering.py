"""Giving out a library's identifiers."""

from collections import deque
from collections.abc import Container

from ..libraries.models import Library
from ..schema.identifiers import make_identifier
from .models import Counter, Holding, Retired

_LOOK_AHEAD = 200


class Numbering:
    """Use it inside a transaction: it locks the library's counter, so nobody else makes a holding for it."""

    def __init__(self, library: Library) -> None:
        self._code = library.code
        self._counter = Counter.objects.select_for_update().get_or_create(library=library)[0]
        self._checked = self._counter.last
        self._free: deque[tuple[int, str]] = deque()
        self.reserved: Container[str] = ()  # identifiers that a delivery brings along

    def next(self) -> str:
        while not self._free:
            numbers = range(self._checked + 1, self._checked + 1 + _LOOK_AHEAD)
            ahead = {make_identifier(self._code, number): number for number in numbers}
            used = set(Holding.objects.filter(identifier__in=ahead).values_list("identifier", flat=True))
            used.update(Retired.objects.filter(identifier__in=ahead).values_list("identifier", flat=True))
            self._free.extend((n, name) for name, n in ahead.items() if name not in used and name not in self.reserved)
            self._checked = numbers[-1]
        self._counter.last, identifier = self._free.popleft()
        return identifier

    def save(self) -> None:
        self._counter.save(update_fields=["last"])  # the barcodes are counted elsewhere
