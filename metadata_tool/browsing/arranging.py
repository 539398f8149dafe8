"""What a library's editors and managers change about its portal's subjects and collections."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.errors import Http404, Invalid
from metadata_tool.catalogue.library_settings import locked
from metadata_tool.catalogue.models import Entry, Kind
from metadata_tool.catalogue.rights import standing
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Role
from metadata_tool.schema.findings import error

from .groups import key_for
from .models import Arrangement, PrefersDisciplines, ShelfKind
from .offer import Offer
from .shelves import Part, Shelf, Shelves

MOST_PICKS = 100


class Move(StrEnum):
    ADD = "add"
    REMOVE = "remove"
    UP = "up"
    DOWN = "down"


class Placed(NamedTuple):
    entry: Entry
    place: int | None  # among the top picks, from 1
    of: int


def shelves_of(library: Library) -> Shelves:
    return Shelves(Offer(library, timezone.localdate()))


@contextmanager
def _changing(actor: Actor, kind: str, key: str) -> Iterator[Shelf]:
    """A library's editors take turns, so each change starts from the one before."""
    actor.require(Role.EDITOR)
    with transaction.atomic():
        shelf = shelves_of(locked(actor.own_library)).find(kind, key)
        if shelf is None:
            raise Http404
        for part in shelf.parts:
            part.said.known_as = part.group.name
        yield shelf


def resource_named(actor: Actor, identifier: str) -> Entry:
    entry = standing(actor, identifier).entry
    if entry.kind != Kind.RESOURCE:
        raise Http404
    return entry


def move_pick(actor: Actor, kind: str, key: str, identifier: str, move: Move) -> Placed:
    with _changing(actor, kind, key) as shelf:
        entry = resource_named(actor, identifier)
        if move is Move.ADD:
            _add(shelf, entry.pk)
        elif move is Move.REMOVE:
            _remove(shelf, entry.pk)
        else:
            _swap(shelf, entry.pk, -1 if move is Move.UP else 1)
        for part in shelf.parts:
            part.said.save()
    picks = Shelf(shelf.shelves, kind, shelf.parts).picks
    return Placed(entry, picks.index(entry.pk) + 1 if entry.pk in picks else None, len(picks))


def _add(shelf: Shelf, entry: int) -> None:
    offer = shelf.shelves.offer
    if not offer.has(entry):
        raise Invalid([error("", _("Your portal does not have this resource."))])
    if entry in shelf.picks:
        return
    if len(shelf.picks) >= MOST_PICKS:
        raise Invalid([error("", _("A page has at most %(most)s top picks."), most=MOST_PICKS)])
    order = _whole_order(shelf, without=entry)
    _forget(shelf, entry)
    shelf.parts[0].said.order = [*order, entry]
    shelf.parts[0].said.added.append(entry)


def _remove(shelf: Shelf, entry: int) -> None:
    is_suggested = shelf.shelves.offer.key_of(entry) in shelf.suggested
    _forget(shelf, entry)
    if is_suggested:
        shelf.parts[0].said.dropped.append(entry)


def _swap(shelf: Shelf, entry: int, step: int) -> None:
    """With its neighbour on the page. A pick whose licence is pausing keeps its place."""
    picks = shelf.picks
    if entry not in picks or not 0 <= picks.index(entry) + step < len(picks):
        return
    order = _whole_order(shelf)
    present = [shelf.shelves.present(stored) for stored in order]
    here, there = present.index(entry), present.index(picks[picks.index(entry) + step])
    order[here], order[there] = order[there], order[here]
    shelf.parts[0].said.order = order


def _whole_order(shelf: Shelf, without: int | None = None) -> list[int]:
    """The stored order, each resource once, and then the picks that have no place in it yet."""
    first: dict[int, int] = {}
    for stored in [*shelf.stored("order"), *shelf.picks]:
        first.setdefault(shelf.shelves.present(stored), stored)
    return [stored for entry, stored in first.items() if entry != without]


def _forget(shelf: Shelf, entry: int) -> None:
    lists = [(part.said, field) for part in shelf.parts for field in ("added", "dropped", "order")]
    for said, field in lists:
        setattr(said, field, [stored for stored in getattr(said, field) if shelf.shelves.present(stored) != entry])


def introduce(actor: Actor, kind: str, key: str, **texts: str) -> None:
    """`introduction` or `introduction_en`, or both."""
    with _changing(actor, kind, key) as shelf:
        for field, text in texts.items():
            # Where a joined part's text is the one that is shown, that is the one to change.
            said = next((part.said for part in shelf.parts if getattr(part.said, field)), shelf.parts[0].said)
            setattr(said, field, text)
            said.save()


@transaction.atomic
def describe(actor: Actor, part: Part, **values: str | bool) -> None:
    """Set its `name`, `english` or `hidden`. An empty name gives it the holdings' name again."""
    kind, key = part.said.kind, part.group.key
    actor.require(Role.MANAGER if kind == ShelfKind.SUBJECT else Role.EDITOR)
    values["known_as"] = part.group.name
    Arrangement.objects.update_or_create(library=locked(actor.own_library), kind=kind, key=key, defaults=values)


@transaction.atomic
def make_collection(actor: Actor, name: str) -> str:
    """The key of the collection of this name, which may have been there before."""
    actor.require(Role.EDITOR)
    library = locked(actor.own_library)
    if existing := shelves_of(library).find(ShelfKind.COLLECTION, name):
        return existing.key
    values = {"known_as": name}
    Arrangement.objects.update_or_create(library=library, kind=ShelfKind.COLLECTION, key=key_for(name), defaults=values)
    return key_for(name)


def delete_collection(actor: Actor, key: str) -> None:
    with _changing(actor, ShelfKind.COLLECTION, key) as shelf:
        if any(part.group.listed for part in shelf.parts):
            raise Invalid([error("", _("Holdings name this collection. Take it out of them, or hide it."))])
        Arrangement.objects.filter(pk__in=[part.said.pk for part in shelf.parts]).delete()


def choose_subjects(actor: Actor, *, disciplines: bool) -> None:
    actor.require(Role.MANAGER)
    if disciplines:
        PrefersDisciplines.objects.get_or_create(library=actor.own_library)
    else:
        PrefersDisciplines.objects.filter(library=actor.own_library).delete()
