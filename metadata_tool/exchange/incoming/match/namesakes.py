"""What a record may mean, where neither an identifier nor its exact address tells."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.record import Record, ResourceRecord
from metadata_tool.search.namesakes.verdict import Grade

from .look_alikes import Candidate, LookAlikes
from .recognition import Recognition, Resemblance
from .survey import Survey


@dataclass
class Recognised:
    candidates: list[Candidate] = field(default_factory=list)  # the best first
    winner: Resemblance | None = None  # of the first, if no other entry and no other row is as good


class NamesakeFinder:
    def __init__(self, actor: Actor, survey: Survey, look_alikes: LookAlikes, claimed: Collection[int]) -> None:
        self._actor, self._survey, self._look_alikes, self._claimed = actor, survey, look_alikes, claimed
        self._recognition: Recognition | None = None
        self._found: dict[Record, list[Resemblance]] = {}
        self._won: set[int] = set()
        self.loaded: dict[int, Candidate] = {}

    def load(self, records: list[Record]) -> None:
        """In place of the last batch's. Call it after `LookAlikes.load`."""
        self._found, self.loaded = {}, {}
        resources = [record for record in records if isinstance(record, ResourceRecord) and record.name]
        newest = self._look_alikes.newest
        # A nightly list of known records never has the catalogue read.
        if not newest or all(self._look_alikes.knows(record, self._claimed) for record in resources):
            return
        self._recognition = self._recognition or Recognition(self._actor, self._survey, newest, self._claimed)
        self._found = {record: self._recognition.of(record) for record in resources}
        self.loaded = self._look_alikes.with_keys({one.entry for found in self._found.values() for one in found})

    def recognise(self, record: Record, is_free: Callable[[Candidate], bool]) -> Recognised:
        found = self._found.get(record, []) if self.loaded else []
        free = [one for one in found if one.entry in self.loaded and is_free(self.loaded[one.entry])]
        return Recognised([self.loaded[one.entry] for one in free], self._winner(free))

    def _winner(self, free: list[Resemblance]) -> Resemblance | None:
        if not (free and self._recognition and self._recognition.is_best_row(free[0])) or free[0].entry in self._won:
            return None
        first, *others = free
        if first.is_held:
            others = [one for one in others if one.is_held]
        elif any(one.is_held and one.grade == Grade.LIKELY for one in others):
            return None  # the library might hold the database twice
        if any(one.is_strong and one.rank >= first.rank for one in others):
            return None
        self._won.add(first.entry)
        return first
