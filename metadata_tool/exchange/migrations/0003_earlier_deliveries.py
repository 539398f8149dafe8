"""For the deliveries of release 1.0.0, the history tells what their files called each holding."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Any

from django.db import migrations
from django.db.models import Exists, OuterRef, Q

from concordance.words import fold
from metadata_tool.catalogue.models import held_record
from metadata_tool.search.likeness import name_key

_COLUMNS = "entry", "entry__kind", "action", "action__library", "holding", "after"


def _titles(revisions: Iterable[Any], deliveries: dict[int, int], holdings: dict[int, int]) -> Iterator[Any]:
    """For the revisions of one description and its holdings, in their order: library, holding, delivery, name, URL.

    `holdings` has the key of each library's holding.
    """
    shared, own = {}, {}
    for (kind, action, library), of_action in groupby(revisions, itemgetter(1, 2, 3)):
        for *_keys, holding, after in of_action:
            if holding:
                own[holding] = after["data"]
            else:
                shared = after["data"]
        if action in deliveries and library in holdings and shared:
            record = held_record(kind, "", shared, own.get(holdings[library], {}))
            yield library, holdings[library], deliveries[action], fold(record.match_name), record.address[:500]


def _before_merges(revisions: Any, deliveries: dict[int, int]) -> Iterator[Any]:
    """A merge has moved these holdings with their revisions, but they were delivered as another entry's."""
    since: dict[int, int] = {}
    for move in revisions.filter(after__has_key="moved_from").select_related("holding").order_by("pk"):
        of_either = Q(holding=None, entry__identifier=move.after["moved_from"])
        of_either |= Q(holding=move.holding_id, pk__gte=since.get(move.holding_id, 0))
        earlier = revisions.filter(of_either, pk__lt=move.pk).order_by("pk").values_list(*_COLUMNS)
        yield from _titles(earlier, deliveries, {move.holding.library_id: move.holding_id})
        since[move.holding_id] = move.pk


def _as_held_today(revisions: Any, deliveries: dict[int, int], holdings: Any) -> Iterator[Any]:
    held: dict[int, dict[int, int]] = {}
    for entry, library, pk in holdings.values_list("entry", "library", "pk"):
        held.setdefault(entry, {})[library] = pk
    moves_later = revisions.filter(holding=OuterRef("holding"), pk__gt=OuterRef("pk"), after__has_key="moved_from")
    rows = revisions.exclude(Exists(moves_later)).order_by("entry", "pk").values_list(*_COLUMNS)
    for entry, some in groupby(rows.iterator(1000), itemgetter(0)):
        yield from _titles(some, deliveries, held.get(entry, {}))


def note_titles(apps: Any, _schema_editor: Any) -> None:
    Delivery, DeliveredAs = (apps.get_model("exchange", name) for name in ("Delivery", "DeliveredAs"))
    holdings, revisions = (apps.get_model("catalogue", name).objects for name in ("Holding", "Revision"))
    deliveries = dict(Delivery.objects.filter(status="committed", action__cause="delivery").values_list("action", "pk"))
    if not deliveries:
        return
    found = chain(_before_merges(revisions, deliveries), _as_held_today(revisions, deliveries, holdings))
    while batch := list(islice(found, 1000)):
        DeliveredAs.objects.bulk_create(
            DeliveredAs(
                library_id=library,
                holding_id=holding,
                delivery_id=delivery,
                name=name,
                name_key=name_key(name),
                url_key=address,
            )
            for library, holding, delivery, name, address in batch
        )


class Migration(migrations.Migration):
    dependencies = [("exchange", "0002_delivered_as")]
    operations = [migrations.RunPython(note_titles)]
