"""A delivery's records on disk, so that they can be gone through twice without filling the memory."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from itertools import islice

from ..catalogue.changes import BATCH
from ..formats.incoming import Incoming


class Spool:
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(max_size=8_000_000)  # noqa: SIM115 - closed by `close`
        self._batches = 0
        self.count = 0

    def fill(self, records: Iterable[Incoming]) -> None:
        rest = iter(records)
        while batch := list(islice(rest, BATCH)):
            pickle.dump(batch, self._file, pickle.HIGHEST_PROTOCOL)
            self._batches += 1
            self.count += len(batch)

    def batches(self) -> Iterator[list[Incoming]]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._batches))

    def close(self) -> None:
        self._file.close()
