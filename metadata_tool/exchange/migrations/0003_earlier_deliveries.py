"""For the deliveries of release 1.0.0, the history tells what their files called each holding."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

from django.db import migrations

from concordance.words import fold
from metadata_tool.catalogue.models import held_record
from metadata_tool.search.likeness import name_key

_COLUMNS = "entry", "entry__kind", "action", "action__library", "holding", "after"


def _titles(
    revisions: Iterable[Any], deliveries: dict[int, int], holdings: dict[tuple[int, int], int]
) -> Iterator[Any]:
    """For the revisions of one entry, in their order: library, holding, delivery, name and URL."""
    shared, own = {}, {}
    for (entry, kind, action, library), of_action in groupby(revisions, itemgetter(0, 1, 2, 3)):
        for *_keys, holding, after in of_action:
            if holding:
                own[holding] = after["data"]
            else:
                shared = after["data"]
        holding = holdings.get((entry, library))
        if action in deliveries and holding and shared:
            record = held_record(kind, "", shared, own.get(holding, {}))
            yield library, holding, deliveries[action], fold(record.match_name), record.address[:500]


def note_titles(apps: Any, _schema_editor: Any) -> None:
    Delivery, DeliveredAs = (apps.get_model("exchange", name) for name in ("Delivery", "DeliveredAs"))
    Holding, Revision = (apps.get_model("catalogue", name) for name in ("Holding", "Revision"))
    deliveries = dict(Delivery.objects.filter(status="committed", action__cause="delivery").values_list("action", "pk"))
    if not deliveries:
        return
    holdings = {(entry, library): pk for entry, library, pk in Holding.objects.values_list("entry", "library", "pk")}
    revisions = Revision.objects.order_by("entry", "pk").values_list(*_COLUMNS).iterator(1000)
    found = (row for _entry, some in groupby(revisions, itemgetter(0)) for row in _titles(some, deliveries, holdings))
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
