"""Find the entry that a delivered record means. A few queries serve a whole batch."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Max, Q

from concordance.words import fold

from ..catalogue.models import Entry, Holding, Level, State
from ..catalogue.rights import Standing, standings
from ..libraries.actors import Actor
from ..schema.identifiers import IDENTIFIER
from ..schema.record import Record
from ..search.likeness import name_key, same_name, similar_name
from .survey import Marks, Survey, address_of

_MOST_CANDIDATES = 3


@dataclass
class Match:
    sure: Standing | None = None
    by_identifier: bool = False
    foreign: Standing | None = None  # the record stands under another library's identifier for this entry
    doubtful: list[Standing] = field(default_factory=list)
    closed: Standing | None = None  # a duplicate that the library may not adopt


class Matcher:
    """Each entry is matched once at most, so two records of one file never become one."""

    def __init__(self, actor: Actor, survey: Survey) -> None:
        self.actor, self.library, self.survey = actor, actor.own_library, survey
        self.claimed: set[int] = set()
        # What this delivery itself creates is no candidate: preview and commit must see the same catalogue.
        self.newest = Entry.objects.aggregate(pk=Max("pk"))["pk"] or 0
        self._own: dict[str, list[Standing]] = {}
        self._foreign: dict[str, Standing] = {}
        self._by_url: dict[str, list[Standing]] = {}
        self._by_name: dict[str, list[Standing]] = {}
        self._crowded: set[str] = set()
        self.undone: dict[str, Standing] = {}  # identifiers that an undone delivery left behind
        self.taken: set[str] = set()

    def load(self, records: list[Record]) -> None:
        ids = [record.id for record in records if record.id]
        holdings = Holding.objects.filter(entry__lte=self.newest)
        named = Q(identifier__in=[i for i in ids if IDENTIFIER.fullmatch(i)]) | Q(
            library=self.library, delivered_id__among=ids
        )
        rows = list(holdings.filter(named).order_by("active", "pk").values_list(
            "identifier", "delivered_id", "library", "entry", "entry__merged_into", "entry__state"
        ))  # fmt: skip
        known = self._standings(Q(pk__in=[merged or entry for *_keys, entry, merged, _state in rows]), Level.NONE)
        self.taken = {row[0] for row in rows}
        self._own, self._foreign = {}, {}
        for identifier, delivered_id, library, entry, merged, _state in rows:
            if (now := known.get(merged or entry)) and library == self.library.pk:
                for key in {delivered_id, identifier}:
                    self._own.setdefault(key, []).insert(0, now)
            elif now and now.entry.level >= Level.READ:
                self._foreign[identifier] = now
        self._own.pop("", None)
        undone = Entry.objects.filter(pk__in=[row[3] for row in rows if row[5] == State.UNDONE], owner=self.library)
        self.undone = {now.entry.identifier: now for now in standings(self.actor, undone).values()}
        for now in self.undone.values():
            now.entry.level = Level.WRITE
        self._load_look_alikes(
            [record for record in records if record.id not in self._own or record.id in self.survey.numbered]
        )

    def _standings(self, condition: Q, level: int = Level.READ) -> dict[int, Standing]:
        return standings(self.actor, Entry.objects.allowing(self.actor, level).filter(condition, pk__lte=self.newest))

    def _load_look_alikes(self, records: list[Record]) -> None:
        urls = {address_of(record) for record in records} - {""} - self.survey.shared_urls.keys()
        names = {name_key(fold(record.match_name)) for record in records} - {""}
        alike = Q(url_key__among=urls) | Q(name_key__among=names)
        overriding = list(Holding.objects.filter(alike, library=self.library).values_list("entry", flat=True))
        self._by_url, self._by_name = defaultdict(list), defaultdict(list)
        for now in sorted(self._standings(alike | Q(pk__in=overriding)).values(), key=_preference):
            rows = [row for row in (now.entry, now.any_holding) if row]
            for key in {row.url_key for row in rows} & urls:
                self._by_url[key].append(now)
            for key in {row.name_key for row in rows} & names:
                self._by_name[key].append(now)
        self._crowded = {
            url
            for url, found in self._by_url.items()
            if not all(same_name(_names(found[0])[0], _names(other)[0]) for other in found[1:])
        }

    def loaded(self) -> list[Standing]:
        indexes = self._own, self._by_url, self._by_name
        return [now for index in indexes for found in index.values() for now in found]

    def match(self, record: Record) -> Match:
        own = [now for now in self._own.get(record.id, []) if now.entry.kind == record.KIND]
        if record.id in self.survey.numbered:
            known = [now for now in own if not is_another_resource(record, (now.any_holding or now.entry).record)]
        else:
            known = own
        if known:
            return Match(known[0], by_identifier=True)
        name, url = fold(record.match_name), address_of(record)
        if (now := self._foreign.get(record.id)) and not is_another_resource(record, now.entry.record):
            return Match(foreign=now)
        named = [
            n
            for n in self._by_name.get(name_key(name), ())
            if n.entry.kind == record.KIND and any(same_name(name, x) for x in _names(n))
        ]
        for now in self._free(named):
            if (
                now.any_holding
                and name in _names(now)
                and url == address_of(now.any_holding.record)
                and (url or not record.id or (record.KIND == "publication" and record.id in self.survey.numbered))
            ):
                return Match(now)
        at_url = self._by_url.get(url, [])
        duplicates = []
        if url not in self._crowded:
            variants = [name, *map(fold, record.alternative_names)]
            duplicates = [now for now in at_url if _is_alike(variants, now)]
        for now in self._free(duplicates):
            # The library's own description would be renamed for everyone, and the added words may name a module.
            if now.entry.owner != self.library or any(same_name(name, known) for known in _names(now)):
                return Match(now)
        renumbered = own if record.KIND == "resource" else []
        doubtful = {now.entry.pk: now for now in self._free([*named, *at_url[: 5 * _MOST_CANDIDATES], *renumbered])}
        closed = next((now for now in [*duplicates, *named] if now.entry.state != State.WITHDRAWN), None)
        return Match(doubtful=list(doubtful.values())[:_MOST_CANDIDATES], closed=None if doubtful else closed)

    def _free(self, found: Iterable[Standing]) -> list[Standing]:
        """Those that the library holds or may adopt, and that no other record of the file means."""

        def is_meant(holding: Holding | None) -> bool:
            if holding is None:
                return False
            if numbered := self.survey.numbered.get(holding.delivered_id):
                return not numbered.is_another_than(holding.record)
            return not self.survey.identifiers.isdisjoint((holding.identifier, holding.delivered_id))

        return [
            n
            for n in found
            if (n.holding or n.may_adopt) and n.entry.pk not in self.claimed and not is_meant(n.any_holding)
        ]


def _preference(now: Standing) -> tuple[bool, bool, int]:
    return not now.holding, not now.any_holding, now.entry.pk


def _names(now: Standing) -> list[str]:
    """The shared name, and the library's own."""
    records = [now.entry.record, *([now.any_holding.record] if now.any_holding and now.any_holding.data else [])]
    return list(dict.fromkeys(fold(record.match_name) for record in records))


def _is_alike(variants: list[str], now: Standing) -> bool:
    known = [*_names(now), *map(fold, now.entry.data.get("alternative_names", ()))]
    return any(similar_name(variants[0], name) for name in _names(now)) or any(
        same_name(variant, name) for variant in variants for name in known
    )


def is_another_resource(delivered: Record, stored: Record) -> bool:
    return Marks.of(delivered).is_another_than(stored)
