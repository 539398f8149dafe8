from typing import Any

from django.db import migrations
from django.utils import timezone


def begin(apps: Any, schema_editor: Any) -> None:
    apps.get_model("usage", "Beginning").objects.create(day=timezone.localdate())


class Migration(migrations.Migration):
    dependencies = [("usage", "0001_initial")]
    operations = [migrations.RunPython(begin, migrations.RunPython.noop)]
