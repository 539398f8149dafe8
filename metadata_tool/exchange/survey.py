"""The first pass over a file: it is read to its end before anything is decided."""

import pickle
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from concordance.words import fold

from ..catalogue.changes import BATCH
from ..catalogue.models import URL_KEY_LENGTH
from ..formats.incoming import Incoming
from ..schema.findings import has_error
from ..schema.record import ResourceRecord
from ..schema.urls import url_key
from ..search.likeness import core_of, same_name

_LISTS = ("subjects", "keywords", "languages")


def is_running_number(identifier: str) -> bool:
    """Two lists can both count from 1, so such an identifier alone proves nothing."""
    return identifier.isdecimal() and len(identifier) <= 4


def address_of(record: ResourceRecord) -> str:
    return url_key(record.url)[:URL_KEY_LENGTH]


class Survey:
    """Keeps the records on disk, and in memory only what matching must know of the whole file."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(max_size=8_000_000)  # noqa: SIM115 - closed by `close`
        self._batches = 0
        self._first_name: dict[str, str] = {}
        self.count = 0
        self.identifiers: set[str] = set()
        self.numbered: dict[str, ResourceRecord] = {}  # those whose identifier may be only the row's number
        self._first_row: dict[tuple[str, str], int] = {}
        self._further: dict[int, list[ResourceRecord]] = defaultdict(list)
        self.twins: dict[int, int] = {}  # record -> an earlier one with its name and URL, where it has no identifier
        self.shared_urls: Counter[str] = Counter()  # with how many records beside the first stand under other names

    def take(self, records: Iterable[Incoming], tick: Callable[[], None]) -> None:
        rest = iter(records)
        while batch := list(islice(rest, BATCH)):
            for incoming in batch:
                self._note(incoming)
            pickle.dump(batch, self._file, pickle.HIGHEST_PROTOCOL)
            self._batches += 1
            self.count += len(batch)
            tick()

    def _note(self, incoming: Incoming) -> None:
        record = incoming.record
        if record.id:
            self.identifiers.add(record.id)
            if is_running_number(record.id):
                self.numbered.setdefault(record.id, record)
        if record.name and (address := address_of(record)):
            name = fold(record.name)
            first = self._first_name.setdefault(address, name)
            if first != name and not same_name(first, name):
                self.shared_urls[address] += 1
            if has_error(incoming.findings):
                return
            twin = self._first_row.setdefault((address, core_of(name)), incoming.number)
            if twin != incoming.number and not record.id:
                self.twins[incoming.number] = twin
                self._further[twin].append(ResourceRecord(**{key: record[key] for key in _LISTS}))  # type: ignore[arg-type]

    def batches(self) -> Iterator[list[Incoming]]:
        self._file.seek(0)
        return ([self._completed(incoming) for incoming in pickle.load(self._file)] for _ in range(self._batches))

    def _completed(self, incoming: Incoming) -> Incoming:
        """Lists often have one row for each subject of a resource."""
        if further := self._further.get(incoming.number):
            records = incoming.record, *further
            joined = {key: tuple(dict.fromkeys(value for r in records for value in r.values(key))) for key in _LISTS}
            incoming.record = incoming.record.changed(joined)
        return incoming

    def close(self) -> None:
        self._file.close()
