"""Recognising a database under another library's name and address. Of a file's rows, the best gets an entry."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import IntEnum

from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.record import ResourceRecord
from metadata_tool.search.likeness import same_name, similar_name
from metadata_tool.search.namesakes.profile import Profile
from metadata_tool.search.namesakes.verdict import Grade, grade

from .resembling import CROWD, Resembling, Wanted
from .survey import Survey

_MOST_COMPARED = 3 * CROWD


class Address(IntEnum):
    """How a record's address compares with an entry's. One that several names share counts as another."""

    OTHER = 0
    COMMON = 1  # the same without proxy and account
    SAME = 2


@dataclass(frozen=True)
class Resemblance:
    entry: int
    grade: Grade
    address: Address = Address.OTHER
    is_similar: bool = False  # in name, at one address
    is_held: bool = False

    @property
    def rank(self) -> tuple[Address, Grade]:
        return self.address if self.is_strong else Address.OTHER, self.grade

    @property
    def is_strong(self) -> bool:
        """It takes the entry without a question, unless another row or entry is as good."""
        return self.grade.is_clear or self.is_similar

    @property
    def reason(self) -> str:
        if self.address:
            return "url"
        return "name" if self.grade == Grade.EXACT else "variant"


class Recognition:
    """Reads the catalogue once, so make it only when a record needs it."""

    def __init__(self, actor: Actor, survey: Survey, newest: int, claimed: Collection[int]) -> None:
        self._survey, self._template = survey, actor.own_library.proxy_template
        self._shared: set[str] = set()  # addresses under several names
        self._resembling = Resembling(actor, Wanted(self._noting_shared(self._rows())), newest, claimed)
        self._has_one_name: dict[str, bool] = {}
        self._compared: dict[int, list[Resemblance]] = {}  # by the rows' hashes, which take less memory
        self._best: dict[int, tuple[Address, Grade]] = {}  # for each entry, of all rows
        self._rivals: Counter[int] = Counter()  # how many rows are as good
        if self._resembling.profiles:
            self._rank_rows()

    def _rows(self) -> Iterator[Profile]:
        return (Profile(record, self._template) for record in self._survey.resources())

    def _noting_shared(self, rows: Iterator[Profile]) -> Iterator[Profile]:
        first_names: dict[str, str] = {}
        for row in rows:
            first = first_names.setdefault(row.address, row.folded)
            if first != row.folded and not same_name(first, row.folded):
                self._shared.add(row.address)
            yield row

    def _rank_rows(self) -> None:
        seen = set()
        for row in self._rows():
            compared = self._compared[hash(row.record)] = self._compare(row)
            # A row that only repeats another is no rival of it.
            if (mark := hash((row.record.id, row.folded, row.address, row.provider))) in seen:
                continue
            seen.add(mark)
            for found in compared:
                best = self._best.get(found.entry)
                if found.is_strong and (best is None or found.rank > best):
                    self._best[found.entry], self._rivals[found.entry] = found.rank, 1
                elif found.is_strong and found.rank == best:
                    self._rivals[found.entry] += 1

    def of(self, record: ResourceRecord) -> list[Resemblance]:
        """The library's clear holdings first, then the best. Without entries that another row has a better claim to."""
        if not self._resembling.profiles:
            return []
        compared = self._compared.get(hash(record))
        if compared is None:  # a default or a later row has added to it
            compared = self._compare(Profile(record, self._template))
        found = [one for one in compared if not self._is_anothers(one)]
        return sorted(found, key=lambda x: (x.is_held and x.is_strong, x.rank, x.is_held), reverse=True)

    def is_best_row(self, found: Resemblance) -> bool:
        return found.is_strong and found.rank == self._best.get(found.entry) and self._rivals[found.entry] == 1

    def _is_anothers(self, found: Resemblance) -> bool:
        return self._rivals[found.entry] == 1 and self._best[found.entry] > found.rank

    def _compare(self, row: Profile) -> list[Resemblance]:
        at_address = self._resembling.at(row.address) if self._tells_one_database(row.address) else []
        keys = list(dict.fromkeys([*at_address, *self._resembling.named_like(row)]))[:_MOST_COMPARED]
        found = (self._best_of(row, key, is_at_address=key in at_address) for key in keys)
        return [one for one in found if one.grade]

    def _best_of(self, row: Profile, key: int, *, is_at_address: bool) -> Resemblance:
        profiles, is_held = self._resembling.profiles[key], key in self._resembling.held
        found = max(grade(row, one, at_one_address=is_at_address, is_own=is_held) for one in profiles)
        if not is_at_address:
            return Resemblance(key, found, is_held=is_held)
        address = Address.SAME if any(row.record.address == one.record.address for one in profiles) else Address.COMMON
        is_similar = any(similar_name(row.folded, one.folded) and not row.may_be_anothers(one) for one in profiles)
        return Resemblance(key, found, address, is_similar, is_held)

    def _tells_one_database(self, address: str) -> bool:
        if not address or address in self._shared:
            return False
        if address not in self._has_one_name:
            names = [self._resembling.profiles[key][0].folded for key in self._resembling.at(address)]
            self._has_one_name[address] = all(same_name(names[0], name) for name in names[1:])
        return self._has_one_name[address]
