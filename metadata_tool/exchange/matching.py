"""Find the holding that a delivered record means."""

from collections import defaultdict
from collections.abc import Container

from concordance.words import fold

from ..catalogue.models import URL_KEY_LENGTH, Holding
from ..libraries.models import Library
from ..schema.record import ResourceRecord
from ..schema.urls import url_key


class HoldingIndex:
    """The keys of all of a library's holdings, read in one query. Each holding is matched once at most."""

    def __init__(self, library: Library, delivered_ids: Container[str]) -> None:
        self._by_id: dict[str, int] = {}
        self._by_content: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._claimed: set[int] = set()
        rows = Holding.objects.filter(library=library).order_by("-active", "pk")
        columns = ("pk", "identifier", "delivered_id", "names", "url_key", "entry__names", "entry__url_key")
        for pk, identifier, delivered_id, names, key, shared_names, shared_key in rows.values_list(*columns):
            self._by_id[identifier] = pk
            if delivered_id:
                self._by_id.setdefault(delivered_id, pk)
            if identifier not in delivered_ids and delivered_id not in delivered_ids:
                for name in {shared_names.partition("\n")[0], (names or shared_names).partition("\n")[0]}:
                    self._by_content[name, key or shared_key].append(pk)

    def claim(self, record: ResourceRecord) -> int | None:
        """By the identifier; without one, by name and URL."""
        if record.id:
            candidates = [self._by_id[record.id]] if record.id in self._by_id else []
        else:
            candidates = self._by_content.get((fold(record.name), url_key(record.url)[:URL_KEY_LENGTH]), [])
        pk = next((pk for pk in candidates if pk not in self._claimed), None)
        if pk is not None:
            self._claimed.add(pk)
        return pk
