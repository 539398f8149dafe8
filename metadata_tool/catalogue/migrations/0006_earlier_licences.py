"""Release 1.0.0 kept licence days, switches and the internal note beside a holding's values. They go among them."""

import json
from collections.abc import Iterator
from typing import Any

from django.db import migrations
from django.db.models import Q
from django.utils import timezone

from metadata_tool.released.particulars import KEYS, Particulars, values_of
from metadata_tool.schema.resource_numbers import dbis_numbers

_BATCH = 500


def _in_batches(rows: Any) -> Iterator[list[Any]]:
    last = 0
    while batch := list(rows.filter(pk__gt=last).order_by("pk")[:_BATCH]):
        yield batch
        last = batch[-1].pk


def _joined(data: dict[str, Any], particulars: Particulars, kind: str) -> dict[str, Any]:
    """A publication's form had only the note."""
    values = values_of(particulars)
    return data | {key: values[key] for key in (KEYS if kind == "resource" else ["internal_note"]) if values[key]}


def _move_particulars(apps: Any) -> None:
    Holding, Revision = (apps.get_model("catalogue", name) for name in ("Holding", "Revision"))
    usual = vars(Particulars())
    for batch in _in_batches(Holding.objects.exclude(**usual).select_related("entry")):
        for holding in batch:
            particulars = Particulars(*(getattr(holding, key) for key in KEYS))
            holding.data = _joined(holding.data, particulars, holding.entry.kind)
            holding.save(update_fields=["data"])
    revisions = Revision.objects.exclude(holding=None).select_related("entry").only("before", "after", "entry__kind")
    for batch in _in_batches(revisions):
        for revision in batch:
            for snapshot in filter(None, [revision.before, revision.after]):
                particulars = Particulars.from_json(snapshot.pop("particulars", {}))
                snapshot["data"] = _joined(snapshot["data"], particulars, revision.entry.kind)
        Revision.objects.bulk_update(batch, ["before", "after"])


def _list_dbis_numbers(apps: Any) -> None:
    entries = apps.get_model("catalogue", "Entry").objects
    for pk, data in list(entries.filter(url_key__regex="dbis|rzblx10").values_list("pk", "data")):
        if numbers := dbis_numbers([data.get("url", "")]):
            entries.filter(pk=pk).update(references=f"|{numbers[0]}|")


def _tell_harvesters(apps: Any) -> None:
    """Holdings outside their term were given out until now, so they leave now."""
    Holding, Exposure = (apps.get_model("catalogue", name) for name in ("Holding", "Exposure"))
    today = timezone.localdate()
    outside = Holding.objects.filter(Q(licence_end__lt=today) | Q(licence_start__gt=today), active=True)
    if not outside.exists():
        return
    stamp = apps.get_model("libraries", "Stamp").objects.create(at=timezone.now()).pk
    outside.update(stamp=stamp)
    for entry, code, start in list(outside.values_list("entry", "library__code", "licence_start")):
        for exposure in Exposure.objects.filter(entry=entry):
            keys, key = json.loads(exposure.keys), f"library:{code}"
            if keys.get(key, 0) > 0:
                keys[key] = -stamp
                if start and start > today:
                    keys[f"{key}:later"] = stamp
                exposure.keys, exposure.stamp = json.dumps(keys), stamp
                exposure.save()


def migrate(apps: Any, _schema_editor: Any) -> None:
    _move_particulars(apps)
    _list_dbis_numbers(apps)
    _tell_harvesters(apps)


class Migration(migrations.Migration):
    dependencies = [("catalogue", "0005_licences"), ("libraries", "0001_initial")]
    operations = [migrations.RunPython(migrate)]
