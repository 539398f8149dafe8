"""The entries that share a name or a URL with delivered records, filed so that no record looks through all of them."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from django.db.models import Q

from metadata_tool.catalogue.models import Entry, Holding, State
from metadata_tool.catalogue.rights import Standing, standings
from metadata_tool.exchange.models import DeliveredAs
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.record import Record
from metadata_tool.search.likeness import fold_with_signs, name_key, same_name, without_signs

from .delivered import Title, namings_of

# A group of more entries is kept for the whole delivery: loading it for each batch would take quadratic time.
_LARGE = 100
_MOST_SPELLINGS = 50


@dataclass
class Candidate:
    standing: Standing
    delivered: list[Title] = field(default_factory=list)  # of the library's holding, the latest first

    def __post_init__(self) -> None:
        # Release 1.0.0 kept no signs. What it has as `C` for a holding that is called `C++` was delivered as `C++`.
        if self.delivered:
            signed = {without_signs(name): name for name in self.names}
            self.delivered = [
                Title(name if name in self.names else signed.get(name, name), url) for name, url in self.delivered
            ]

    @cached_property
    def names(self) -> list[str]:
        """The shared name, and the library's own."""
        holding = self.standing.any_holding
        records = [self.standing.entry.record, *([holding.record] if holding and holding.data else [])]
        return list(dict.fromkeys(fold_with_signs(record.match_name) for record in records))

    @property
    def preference(self) -> tuple[bool, bool, int]:
        return not self.standing.holding, not self.standing.any_holding, self.standing.entry.pk


class Queue:
    """Candidates, the preferred first."""

    def __init__(self, candidates: Iterable[Candidate] = ()) -> None:
        self.all = list(candidates)
        self._left: deque[Candidate] | None = None

    def free(self, is_free: Callable[[Candidate], bool], most: int) -> list[Candidate]:
        """One that is not free never will be, so nobody asks for it again."""
        if self._left is None:
            self._left = deque(self.all)
        found: list[Candidate] = []
        while self._left and len(found) < most:
            if is_free(candidate := self._left.popleft()):
                found.append(candidate)
        self._left.extendleft(reversed(found))
        return found

    @cached_property
    def in_use(self) -> Candidate | None:
        return next((found for found in self.all if found.standing.entry.state != State.WITHDRAWN), None)

    @cached_property
    def has_several_names(self) -> bool:
        return not all(same_name(self.all[0].names[0], other.names[0]) for other in self.all[1:])


class Namesakes:
    """The candidates with one `name_key`, for one kind of record."""

    def __init__(self) -> None:
        self.size = 0
        self._by_name: dict[str, Queue] = defaultdict(Queue)
        self._by_title: dict[Title, list[Candidate]] = defaultdict(list)
        self._titled: dict[Title, Queue] = {}
        self.united: dict[Title, Standing] = {}  # titles of the library's holdings that a merge has joined to another

    def add(self, candidate: Candidate) -> None:
        self.size += 1
        for name in dict.fromkeys([*candidate.names, *(title.name for title in candidate.delivered)]):
            self._by_name[name].all.append(candidate)
        if holding := candidate.standing.any_holding:
            address = Title.of(holding.record).address
            for title in {*candidate.delivered, *(Title(name, address) for name in candidate.names)}:
                self._by_title[title].append(candidate)

    def titled(self, title: Title) -> Queue:
        """The library's holdings with exactly this name and URL. One that was delivered so comes first."""
        if title not in self._titled:
            found = self._by_title.get(title) or self._renamed_since(title)
            self._titled[title] = Queue(sorted(found, key=lambda x: (not x.standing.holding, title not in x.delivered)))
        return self._titled[title]

    def _renamed_since(self, title: Title) -> list[Candidate]:
        """Holdings that release 1.0.0 got under this title without its signs, and that are called otherwise now."""
        plain = title.unsigned
        return [candidate for candidate in self._by_title.get(plain, ()) if plain.name not in candidate.names]

    def named(self, name: str) -> list[Queue]:
        """A queue for each spelling of the name."""
        spellings = dict.fromkeys([name, *islice(self._by_name, _MOST_SPELLINGS)])
        return [self._by_name[other] for other in spellings if other in self._by_name and same_name(name, other)]


class LookAlikes:
    def __init__(self, actor: Actor, newest: int) -> None:
        self.actor, self.newest = actor, newest
        self._by_url: dict[str, Queue] = {}
        self._by_name: dict[tuple[str, str], Namesakes] = {}
        self.lasting: set[int] = set()  # the entries of the large groups
        self._candidates: list[Candidate] = []

    @property
    def just_loaded(self) -> list[Standing]:
        return [candidate.standing for candidate in self._candidates]

    def at(self, address: str) -> Queue:
        return self._by_url.get(address) or Queue()

    def namesakes(self, kind: str, name: str) -> Namesakes:
        return self._by_name.get((kind, name_key(name))) or Namesakes()

    def knows(self, record: Record, claimed: Collection[int]) -> bool:
        """Whether an entry has exactly its name and URL, so that no other is worth looking for."""
        title = Title.of(record)
        found = self.namesakes(record.KIND, title.name).titled(title).all[-1:]
        found += [candidate for candidate in self.at(title.address).all[-1:] if title.name in candidate.names]
        return any(candidate.standing.entry.pk not in claimed for candidate in found)

    def with_keys(self, keys: set[int]) -> dict[int, Candidate]:
        known = {candidate.standing.entry.pk: candidate for candidate in self._candidates}
        if missing := keys - known.keys():
            entries = Entry.objects.allowing(self.actor).filter(pk__among=missing)
            known |= {found.standing.entry.pk: found for found in _candidates(standings(self.actor, entries))}
        return {key: known[key] for key in keys if key in known}

    def load(self, urls: set[str], names: set[tuple[str, str]]) -> None:
        """In place of the last batch's. Each name is a kind and a `name_key`."""
        self._by_url = {url: queue for url, queue in self._by_url.items() if len(queue.all) > _LARGE}
        self._by_name = {key: group for key, group in self._by_name.items() if group.size > _LARGE}
        urls, names = urls - self._by_url.keys(), names - self._by_name.keys()
        candidates, united = self._fetch(Q(url_key__among=urls), Q(name_key__among={key for _kind, key in names}))
        self._candidates = candidates
        members: dict[object, list[int]] = defaultdict(list)
        for candidate in candidates:
            entry, holding = candidate.standing.entry, candidate.standing.any_holding
            keys = [(row.url_key, row.name_key) for row in (entry, holding) if row]
            keys += [(title.address, name_key(title.name)) for title in candidate.delivered]
            for url in {url for url, _name in keys} & urls:
                self._by_url.setdefault(url, Queue()).all.append(candidate)
                members[url].append(entry.pk)
            for key in {(entry.kind, name) for _url, name in keys} & names:
                self._by_name.setdefault(key, Namesakes()).add(candidate)
                members[key].append(entry.pk)
        for title, standing in united:
            if (key := (standing.entry.kind, name_key(title.name))) in names:
                self._by_name.setdefault(key, Namesakes()).united[title] = standing
                members[key].append(standing.entry.pk)
        self.lasting.update(pk for keys in members.values() if len(keys) > _LARGE for pk in keys)

    def _fetch(self, by_url: Q, by_name: Q) -> tuple[list[Candidate], list[tuple[Title, Standing]]]:
        library, alike = self.actor.own_library, by_url | by_name
        overriding = Holding.objects.filter(alike, library=library).values_list("entry", flat=True)
        rows = DeliveredAs.objects.filter(library=library)
        columns = "holding__entry", "holding__entry__merged_into", "name", "url_key"
        # With both conditions in one query, the database would read all of the library's rows.
        delivered = [*rows.filter(by_url).values_list(*columns), *rows.filter(by_name).values_list(*columns)]
        keys = [*overriding, *(merged or entry for entry, merged, *_title in delivered)]
        entries = Entry.objects.allowing(self.actor).filter(alike | Q(pk__among=keys), pk__lte=self.newest)
        found = standings(self.actor, entries)
        united = [(Title(name, url), found[merged]) for _entry, merged, name, url in delivered if merged in found]
        return sorted(_candidates(found), key=lambda candidate: candidate.preference), united


def _candidates(found: dict[int, Standing]) -> list[Candidate]:
    namings = namings_of([standing.any_holding.pk for standing in found.values() if standing.any_holding])
    candidates = []
    for standing in found.values():
        known = namings[standing.any_holding.pk] if standing.any_holding else []
        candidates.append(Candidate(standing, [naming.title for naming in known]))
    return candidates
