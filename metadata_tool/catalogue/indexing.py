"""Keep the search index in step with the catalogue. It is written in the transaction that changes a record."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable

from django.db import transaction

from ..libraries.models import Library
from ..schema.record import ResourceRecord
from ..search import fulltext, spelling
from ..search.models import SHARED, Card, Word
from ..search.names import sort_key
from ..search.tokens import Document, mark, name_mark, tokens_of
from .models import GONE, Entry, Holding, State

ONLINE, CD_ROM = "online", "cd-rom"
_BATCH = 500


def document_of(record: ResourceRecord, identifiers: Iterable[str]) -> Document:
    names = dict.fromkeys([record.name, record.short_name, *record.alternative_names])
    bodies = record.publisher, record.creator, *record.publisher_alternative_names
    return Document(
        names,
        record.keywords,
        [record.description, record.coverage, record.time_span, record.fulltext_note, record.type, *bodies],
        [
            *(name_mark(name) for name in (*names, *identifiers) if name),
            *(mark("subject", notation) for notation in record.subjects),
        ],
    )


class Indexer:
    def __init__(self) -> None:
        self._known_words: set[str] = set()

    def add(self, entries: Iterable[Entry], holdings: Iterable[Holding]) -> None:
        """Entries that have no cards, and all their holdings with their libraries."""
        held = defaultdict(list)
        for holding in sorted(holdings, key=lambda holding: holding.library.code):
            if holding.active:
                held[holding.entry_id].append(holding)
        cards, texts, words = [], [], set[str]()
        for entry in (entry for entry in entries if entry.state not in GONE):
            own, public = held[entry.pk], entry.state == State.PUBLISHED
            identifiers = [entry.identifier, *(holding.identifier for holding in own)]
            views = [(entry.pk, SHARED, entry.owner, entry.record)]
            for holding in (holding for holding in own if holding.overridden):
                holding.entry = entry
                views.append((-holding.pk, holding.library_id, holding.library, holding.record))
            for key, library, host, record in views:
                texts.append((key, tokens_of(document_of(record, identifiers), words if public else None)))
                card = Card(key, entry.pk, library, entry.kind, public, sort_key(record), record.type, record.access)
                card.carrier = CD_ROM if record.on_cd_rom(host.cd_rom_server_url) else ONLINE
                card.subjects, card.languages = "|".join(record.subjects), "|".join(record.languages)
                card.holders = "|".join(holding.library.code for holding in own)
                cards.append(card)
        Card.objects.bulk_create(cards, _BATCH)
        fulltext.store(texts)
        spelling.learn(words - self._known_words)
        self._known_words |= words

    def renew(self, keys: Collection[int]) -> None:
        """From the rows as they are stored now; an entry that is gone loses its cards. Lock the entries first."""
        if keys:
            cards = Card.objects.filter(entry__among=keys)
            fulltext.remove(list(cards.values_list("pk", flat=True)))
            cards.delete()
            self.add(
                Entry.objects.filter(pk__among=keys).select_related("owner"),
                Holding.objects.filter(entry__pk__among=keys, active=True).select_related("library"),
            )


def lock_entries(keys: Collection[int]) -> None:
    """An entry's cards are made from all its holdings, so those who change one take turns."""
    if keys:
        list(Entry.objects.select_for_update().filter(pk__among=keys).order_by("pk").values_list("pk"))


def renew_all(keys: list[int], progress: Callable[[float], None] = lambda share: None) -> None:
    indexer = Indexer()
    for start in range(0, len(keys), _BATCH):
        with transaction.atomic():
            lock_entries(keys[start : start + _BATCH])
            indexer.renew(keys[start : start + _BATCH])
        progress(min((start + _BATCH) / len(keys), 1))


def renew_library(library: Library) -> None:
    """Its CD-ROM server decides the carrier of its resources."""
    keys = {*library.entries.values_list("pk", flat=True), *library.holdings.values_list("entry", flat=True)}
    renew_all(sorted(keys))


@transaction.atomic
def rebuild(progress: Callable[[float], None] = lambda share: None) -> int:
    keys = list(Entry.objects.select_for_update().order_by("pk").values_list("pk", flat=True))
    fulltext.remove(None)
    Card.objects.all().delete()
    Word.objects.all().delete()
    renew_all(keys, progress)
    return Card.objects.filter(library=SHARED).count()
