"""Cards get their content types. A holding's card has the entry's, unless the holding overrides them."""

from collections import defaultdict
from typing import Any

from django.db import migrations, models

_FIRST_LOCAL = 1 << 31
_BATCH = 500


def fill(apps: Any, _schema_editor: Any) -> None:
    cards = apps.get_model("search", "Card").objects
    entries, holdings = (apps.get_model("catalogue", name).objects for name in ("Entry", "Holding"))
    shared = dict(entries.exclude(content_types="").values_list("pk", "content_types"))
    own = dict(holdings.filter(data__has_key="content_types").values_list("pk", "content_types"))
    having = defaultdict(list)
    for key, entry in cards.values_list("pk", "entry"):
        if listed := own.get(key - _FIRST_LOCAL, shared.get(entry, "")):
            having[listed.strip("|")].append(key)
    for listed, keys in having.items():
        for start in range(0, len(keys), _BATCH):
            cards.filter(pk__in=keys[start : start + _BATCH]).update(content_types=listed)


class Migration(migrations.Migration):
    dependencies = [("search", "0003_local_keys"), ("catalogue", "0006_earlier_licences")]
    operations = [
        migrations.AddField(model_name="card", name="content_types", field=models.TextField(default="")),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
