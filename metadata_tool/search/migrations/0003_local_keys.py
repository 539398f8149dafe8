"""A holding's card moves from the negative of the holding's key to 2**31 plus it, which a bitmap can hold."""

from typing import Any

from django.db import migrations


def move(_apps: Any, schema_editor: Any) -> None:
    text_key = "rowid" if schema_editor.connection.vendor == "sqlite" else "id"
    for table, key in (("search_card", "id"), ("search_chainentry", "card"), ("search_text", text_key)):
        schema_editor.execute(f"UPDATE {table} SET {key} = {2**31} - {key} WHERE {key} < 0")


class Migration(migrations.Migration):
    dependencies = [("search", "0002_fulltext")]
    operations = [migrations.RunPython(move)]
