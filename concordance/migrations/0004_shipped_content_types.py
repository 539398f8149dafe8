from typing import Any

from django.db import migrations

from concordance import shipped


def load(apps: Any, schema_editor: Any) -> None:
    shipped.load_content_types(apps)
    # A restore runs all migrations in one transaction, and PostgreSQL alters no table with checks pending.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("concordance", "0003_content_type")]
    operations = [migrations.RunPython(load, migrations.RunPython.noop)]
