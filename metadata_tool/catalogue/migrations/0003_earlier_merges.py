"""Release 1.0.0 kept only the revisions of a merge. With a row of its own, such a merge can be undone too."""

from collections import defaultdict
from typing import Any

from django.db import migrations


def _kept_key(apps: Any, of_dropped: Any) -> int:
    """`merged_into` tells only where the entry is now, after all later merges."""
    Entry, Revision = (apps.get_model("catalogue", name) for name in ("Entry", "Revision"))
    for revision in Revision.objects.filter(action=of_dropped.action_id).exclude(pk=of_dropped.pk):
        if revision.holding_id is None:
            return int(revision.entry_id)
        moves = Revision.objects.filter(holding=revision.holding_id, pk__gt=revision.pk, after__has_key="moved_from")
        move = moves.order_by("pk").first()
        entry = Entry.objects.get(identifier=move.after["moved_from"]) if move else revision.holding.entry
        if entry.pk != of_dropped.entry_id:
            return int(entry.pk)
    return int(of_dropped.entry.merged_into_id)


def note_merges(apps: Any, _schema_editor: Any) -> None:
    Merge, Revision = (apps.get_model("catalogue", name) for name in ("Merge", "Revision"))
    absorbed: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for revision in Revision.objects.filter(action__cause="merge", holding=None, after__state="merged").order_by("pk"):
        kept, dropped = _kept_key(apps, revision), revision.entry_id
        earlier = absorbed.pop(dropped, [])
        absorbed[kept] += [*earlier, (dropped, revision.entry.owner_id)]
        Merge.objects.create(action_id=revision.action_id, kept_id=kept, dropped_id=dropped, earlier=earlier)


class Migration(migrations.Migration):
    dependencies = [("catalogue", "0002_merge")]
    operations = [migrations.RunPython(note_merges)]
