"""The first pass over a file: it is read to its end before anything is decided."""

import pickle
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from concordance.words import fold

from ..catalogue.changes import BATCH
from ..catalogue.models import URL_KEY_LENGTH
from ..formats.incoming import Incoming
from ..schema.record import ResourceRecord
from ..schema.urls import url_key
from ..search.likeness import same_name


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
        self.shared_urls: Counter[str] = Counter()  # with how many records beside the first stand under other names

    def take(self, records: Iterable[Incoming], tick: Callable[[], None]) -> None:
        rest = iter(records)
        while batch := list(islice(rest, BATCH)):
            for incoming in batch:
                self._note(incoming.record)
            pickle.dump(batch, self._file, pickle.HIGHEST_PROTOCOL)
            self._batches += 1
            self.count += len(batch)
            tick()

    def _note(self, record: ResourceRecord) -> None:
        if record.id:
            self.identifiers.add(record.id)
        if record.name and (address := address_of(record)):
            name = fold(record.name)
            first = self._first_name.setdefault(address, name)
            if first != name and not same_name(first, name):
                self.shared_urls[address] += 1

    def batches(self) -> Iterator[list[Incoming]]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._batches))

    def close(self) -> None:
        self._file.close()
