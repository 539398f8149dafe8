"""The entries whose names or addresses resemble a file's. One pass over narrow columns serves the whole file.

No stored key finds them: libraries add words at either end of a name, and wrap an address in their own.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from metadata_tool.catalogue.changes import BATCH
from metadata_tool.catalogue.models import Entry, Kind
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.record import ResourceRecord
from metadata_tool.search.namesakes.profile import Profile
from metadata_tool.search.namesakes.words import respelt

# More entries than this with one name or address are a series or a platform. Only the first are kept.
CROWD = 12
_FIELDS = ("name", "alternative_names", "publisher", "url", "description", "access")
_START = re.compile(r"\b\w{1,4}")
_PIECE = re.compile(r"[^\W_]+")


class Wanted:
    """What a file asks for."""

    def __init__(self, profiles: Iterable[Profile]) -> None:
        self.whole: set[str] = set()  # keys of names
        self.parts: set[str] = set()  # and of their shorter forms
        self.addresses: set[str] = set()
        self._starts: set[str] = set()
        self._sites: set[str] = set()
        for profile in profiles:
            for form in profile.forms:
                (self.whole if form.is_whole else self.parts).add(form.key)
                self._starts.update([form.words[0][:4], form.key[:4]])
            if profile.address:
                self.addresses.add(profile.address)
                self._sites.update(_PIECE.findall(profile.site or profile.address)[:1])

    def may_be(self, names: str, url_key: str) -> bool:
        """By the listing columns alone, which is many times as fast as reading a name."""
        if not self._starts.isdisjoint(_START.findall(respelt(names))):
            return True
        return not self._sites.isdisjoint(_PIECE.findall(url_key))


class Resembling:
    """Entries by their keys, the library's holdings first."""

    def __init__(self, actor: Actor, wanted: Wanted, newest: int, claimed: Collection[int]) -> None:
        self._wanted = wanted
        self._by_whole: dict[str, list[int]] = defaultdict(list)
        self._by_part: dict[str, list[int]] = defaultdict(list)
        self._by_address: dict[str, list[int]] = defaultdict(list)
        self.profiles: dict[int, list[Profile]] = {}  # the shared description's, and the library's own
        self.held: set[int] = set()
        for key, is_held, profiles in _read(actor, wanted, newest, claimed):
            self._file(key, profiles)
            if is_held:
                self.held.add(key)

    def _file(self, key: int, profiles: list[Profile]) -> None:
        wanted, groups = self._wanted, []
        for profile in profiles:
            for form in profile.forms:
                if form.key in wanted.whole or (form.may_meet_a_part and form.key in wanted.parts):
                    groups.append((self._by_whole if form.may_meet_a_part else self._by_part)[form.key])
            if profile.address in wanted.addresses:
                groups.append(self._by_address[profile.address])
        for group in groups:
            if len(group) <= CROWD and key not in group:
                group.append(key)
                self.profiles[key] = profiles

    def at(self, address: str) -> list[int]:
        return self._by_address.get(address, [])

    def named_like(self, profile: Profile) -> list[int]:
        found = [key for form in profile.forms for key in self._by_whole.get(form.key, ())]
        for form in profile.forms:
            # A word that begins the names of a whole series tells nothing.
            if form.is_whole and len(longer := self._by_part.get(form.key, [])) <= CROWD:
                found += longer
        return found


def _read(
    actor: Actor, wanted: Wanted, newest: int, claimed: Collection[int]
) -> Iterator[tuple[int, bool, list[Profile]]]:
    library = actor.own_library
    holdings = library.holdings.filter(active=True).values_list("entry", "names", "url_key")
    held = {key: wanted.may_be(names, url_key) for key, names, url_key in holdings.iterator(BATCH)}
    entries = Entry.objects.allowing(actor).filter(kind=Kind.RESOURCE, pk__lte=newest)
    # A commit has already changed what its earlier records have claimed, and a preview has not.
    keys = [
        key
        for key, names, url_key in entries.values_list("pk", "names", "url_key").iterator(BATCH)
        if key not in claimed and (held.get(key) or wanted.may_be(names, url_key))
    ]
    keys.sort(key=lambda key: (key not in held, key))
    for start in range(0, len(keys), BATCH):
        batch = keys[start : start + BATCH]
        shared = dict(Entry.objects.filter(pk__among=batch).values_list("pk", "data"))
        own = dict(library.holdings.filter(active=True, entry__pk__among=batch).values_list("entry", "data"))
        for key in filter(shared.__contains__, batch):
            versions = [shared[key]]
            if not own.get(key, {}).keys().isdisjoint(_FIELDS):
                versions.append(shared[key] | own[key])
            yield key, key in held, [Profile(_record(data), library.proxy_template) for data in versions]


def _record(data: dict[str, Any]) -> ResourceRecord:
    return ResourceRecord.from_json({field: data[field] for field in _FIELDS if field in data})
