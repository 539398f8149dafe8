"""Inserting many rows without building a model for each, which would take most of the time."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, models
from psycopg2.extras import execute_values


def insert(model: type[models.Model], columns: str, rows: Iterable[Sequence[Any]]) -> None:
    """`columns` stand between spaces. The values must be as the database takes them."""
    names = columns.split()
    quoted = ", ".join(map(connection.ops.quote_name, names))
    start = f"INSERT INTO {connection.ops.quote_name(model._meta.db_table)} ({quoted}) VALUES "
    if listed := list(rows):
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                with connection.wrap_database_errors:
                    execute_values(cursor, start + "%s", listed, page_size=2000)
            else:
                cursor.executemany(f"{start}({', '.join(['%s'] * len(names))})", listed)
