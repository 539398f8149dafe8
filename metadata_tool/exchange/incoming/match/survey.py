"""The first pass over a file: it is read to its end before anything is decided."""

import hashlib
import pickle
import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter
from typing import Any, NamedTuple

from concordance.words.spelling import fold
from metadata_tool.catalogue.changes import BATCH
from metadata_tool.catalogue.models import URL_KEY_LENGTH
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.fields import RESOURCES
from metadata_tool.schema.findings import has_error
from metadata_tool.schema.licences import with_licence
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.record import Record, ResourceRecord
from metadata_tool.schema.resource_numbers import ISSN, contradict
from metadata_tool.search.likeness import core_of, same_name

from .delivered import Title

_LISTS: tuple[str, ...] = ("subjects", "keywords", "languages", "copies")
_LISTS += ("content_types", "identifiers", "links", "own_subjects", "collections")
_DETAILS = [field for field in RESOURCES.newer if field.local and not field.repeatable]


def _with_details(record: Record, details: dict[str, Any]) -> Record:
    """Those of a later row fill the gaps. Of two licences, the one that ends later counts as a whole."""
    values = details | record.to_json(_DETAILS)
    if record["licence_end"] and "licence_end" in details:
        values = with_licence(values, max(vars(record), details, key=itemgetter("licence_end")))
    return record.changed({field.key: values.get(field.key, "") for field in _DETAILS})


def has_weak_id(incoming: Incoming) -> bool:
    """Two lists can both count from 1, so such an identifier alone proves nothing."""
    return incoming.weak_id or is_count(incoming.record.id)


def is_count(identifier: str) -> bool:
    return identifier.isdecimal() and len(identifier) <= 4


def local_parts(oai_identifier: str) -> list[str]:
    """What follows the repository's name, and the last part of that. Mostly one of them is the record's own number."""
    local = oai_identifier.split(":", 2)[-1]
    return list(filter(None, dict.fromkeys([local, re.split("[:/]", local)[-1]])))


def _identifiers_of(incoming: Incoming) -> list[str]:
    return list(filter(None, [incoming.record.id, incoming.oai_identifier]))


def address_of(record: Record) -> str:
    return record.address[:URL_KEY_LENGTH]


class Marks(NamedTuple):
    """What tells two records under one identifier apart."""

    name: str
    address: str
    numbers: frozenset[str] = frozenset()
    part: tuple[str, ...] = ()  # of a publication: the first surname, and the volume
    imprint: tuple[str, ...] = ()  # its year and its publisher

    @classmethod
    def of(cls, record: Record) -> "Marks":
        marks = cls(fold(record.name)[:80], address_of(record))  # our own export may have shortened the name
        if not isinstance(record, PublicationRecord):
            return marks
        surname = "".join(name.partition(",")[0] for name in record.agents[:1])
        part, imprint = (surname, record.volume), (record.year, record.publisher)
        return marks._replace(
            numbers=frozenset(record.numbers), part=(*map(fold, part),), imprint=(*map(fold, imprint),)
        )

    def to_json(self) -> list[Any]:
        return [self.name, self.address, sorted(self.numbers), self.part, self.imprint]

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Marks":
        name, address, numbers, part, imprint = stored
        return cls(name, address, frozenset(numbers), tuple(part), tuple(imprint))

    def is_another_than(self, record: Record) -> bool:
        return self.differ_from(Marks.of(record))

    def differ_from(self, stored: "Marks") -> bool:
        """Both another name and another URL. Many books share a title, so more tells publications apart."""

        def differing(ours: tuple[str, ...], theirs: tuple[str, ...]) -> list[bool]:
            return [bool(a and b) and a != b for a, b in zip(ours, theirs, strict=False)]

        other_person, other_volume = differing(self.part, stored.part) or (False, False)
        if self.numbers and stored.numbers:
            return other_volume or self.numbers.isdisjoint(stored.numbers)
        if other_person or other_volume or differing(self.imprint, stored.imprint) == [True, True]:
            return True
        return bool(self.name) and self.name != stored.name and not (stored.address and stored.address == self.address)


class Survey:
    """Keeps the records on disk, and in memory only what matching must know of the whole file."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(max_size=8_000_000)  # noqa: SIM115 - closed by `close`
        self._batches = 0
        self._first_name: dict[str, str] = {}
        self.count = 0
        self.deleted = 0  # of them
        # For each identifier, the last record that deletes it, and the last after that which does not.
        self._deletions: dict[str, int] = {}
        self._returns: dict[str, int] = {}
        self.identifiers: set[str] = set()
        self._titles: set[int] = set()  # of the records without an identifier; hashes take less memory
        self.numbered: dict[str, Marks] = {}  # those whose identifier is weak
        self.kinds: dict[str, None] = {}
        self._first_row: dict[tuple[str, str], int] = {}
        self._further: dict[int, list[dict[str, tuple[str, ...]]]] = defaultdict(list)
        self._details: dict[int, list[dict[str, Any]]] = defaultdict(list)
        self.twins: dict[int, int] = {}  # record -> an earlier one for the same resource, where it has no identifier
        self.carried: set[str] = set()  # by any of its records
        self.references: dict[str, str] = {}  # other catalogues' numbers, each with the first name that has it
        self.shared_references: set[str] = set()  # those that stand under other names too
        self._first_references: dict[int, tuple[str, ...]] = {}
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
        if self.deleted:
            self._pair_again()

    def _pair_again(self) -> None:
        """Only at the end is it known which records a later one deletes. Those join nothing."""
        self._first_row, self._further, self.twins = {}, defaultdict(list), {}
        self._details.clear()
        self._file.seek(0)
        for _batch in range(self._batches):
            for incoming in pickle.load(self._file):
                if not (incoming.deleted or self.overtaking(incoming)):
                    self._note_twin(incoming, Title.of(incoming.record))

    def _note(self, incoming: Incoming) -> None:
        record = incoming.record
        for key in _identifiers_of(incoming):
            if incoming.deleted:
                self._deletions[key] = incoming.number
            elif key in self._deletions:
                self._returns[key] = incoming.number
        if incoming.deleted:
            self.deleted += 1
            return
        self.kinds[record.KIND] = None
        self.carried |= incoming.carried
        title = Title.of(record)
        self._note_references(record, title.name)
        if record.id:
            self.identifiers.add(record.id)
            if has_weak_id(incoming):
                self.numbered.setdefault(record.id, Marks.of(record))
        else:
            self._titles.add(hash(title))
        if record.name and title.address:
            first = self._first_name.setdefault(title.address, title.name)
            if first != title.name and not same_name(first, title.name):
                self.shared_urls[title.address] += 1
        self._note_twin(incoming, title)

    def _note_references(self, record: Record, name: str) -> None:
        for number in record.references:
            first = self.references.setdefault(number, name)
            if first != name and not same_name(first, name):
                self.shared_references.add(number)

    def _note_twin(self, incoming: Incoming, title: Title) -> None:
        record = incoming.record
        if has_error(incoming.findings):
            return
        if isinstance(record, PublicationRecord) and record.copies:
            # BAFO has a record for each copy, each under an identifier of its own.
            undated = re.sub("(?m)^002.*\n?", "", record.mab_fields)
            common = record.changed({"id": "", "updated": "", "copies": (), "local_fields": "", "mab_fields": undated})
            digest = hashlib.blake2b(repr(common).encode(), digest_size=12).hexdigest()
            self._pair(("copy", digest), incoming, may_join=True)
        elif record.name:
            numbers = (number for number in record.references if not number.startswith(ISSN))
            for sign in filter(None, [title.address, *numbers]):
                self._pair((sign, core_of(title.name)), incoming, may_join=not record.id)

    def overtaking(self, incoming: Incoming) -> int | None:
        """A file of changes can have a record and its deletion. The later one counts: this gives its number."""
        if not self.deleted:
            return None
        later = [self._deletions, self._returns] if incoming.deleted else [self._deletions]
        numbers = [last.get(key, 0) for last in later for key in _identifiers_of(incoming)]
        return max((number for number in numbers if number > incoming.number), default=None)

    def has_title(self, title: Title) -> bool:
        """Whether a record without an identifier has this name and URL."""
        return hash(title) in self._titles

    def _pair(self, key: tuple[str, str], incoming: Incoming, *, may_join: bool) -> None:
        twin, record = self._first_row.setdefault(key, incoming.number), incoming.record
        if twin == incoming.number:
            if record.references:
                self._first_references[twin] = record.references
        elif may_join and incoming.number not in self.twins:
            twin = self.twins.get(twin, twin)
            if contradict(record.references, self._first_references.get(twin, ())):
                return
            self.twins[incoming.number] = twin
            self._further[twin].append({key: record.values(key) for key in _LISTS if key in record.TABLE.by_key})
            if isinstance(record, ResourceRecord):
                self._details[twin].append(record.to_json(_DETAILS))

    def batches(self) -> Iterator[list[Incoming]]:
        self._file.seek(0)
        return ([self._completed(incoming) for incoming in pickle.load(self._file)] for _ in range(self._batches))

    def _completed(self, incoming: Incoming) -> Incoming:
        """Lists often have one row for each subject of a resource."""
        if further := self._further.get(incoming.number):
            record = incoming.record
            joined = {
                key: tuple(dict.fromkeys(chain(record.values(key), *(x[key] for x in further)))) for key in further[0]
            }
            incoming.record = incoming.record.changed(joined)
        for details in self._details.get(incoming.number, ()):
            incoming.record = _with_details(incoming.record, details)
        return incoming

    def close(self) -> None:
        self._file.close()
