"""Inserting many rows without the ORM's compiler, which would take most of the time."""

import io
import json
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from operator import itemgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, models

_to_json = json.JSONEncoder(check_circular=False, separators=(",", ":")).encode


def _copied(value: Any) -> str:
    """As PostgreSQL's COPY takes it."""
    if value is None:
        return "\\N"
    return str(value).replace("\\", "\\\\").replace("\t", "\\t").replace("\n", "\\n").replace("\r", "\\r")


def insert_into(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The values must be as the database takes them."""
    place = f"{connection.ops.quote_name(table)} ({', '.join(map(connection.ops.quote_name, columns))})"
    if listed := list(rows):
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                lines = "".join(["\t".join(map(_copied, row)) + "\n" for row in listed])
                with connection.wrap_database_errors:
                    cursor.copy_expert(f"COPY {place} FROM STDIN", io.BytesIO(lines.encode()), 1 << 18)
            else:
                cursor.executemany(f"INSERT INTO {place} VALUES ({', '.join(['%s'] * len(columns))})", listed)


def _adapter(field: Any) -> Callable[[Any], Any] | None:
    if isinstance(field, models.JSONField):
        return _to_json
    if isinstance(field, models.DateField | models.UUIDField):
        return lru_cache(partial(field.get_db_prep_save, connection=connection))
    return None


def insert(model: type[models.Model], columns: str, rows: Iterable[Sequence[Any]]) -> None:
    """`columns` stand between spaces, a foreign key as `entry_id`. The values are as a model would hold them."""
    names = columns.split()
    adapters = [(at, found) for at, name in enumerate(names) if (found := _adapter(model._meta.get_field(name)))]

    def adapted(row: Sequence[Any]) -> list[Any]:
        values = list(row)
        for at, adapter in adapters:
            if values[at] is not None:
                values[at] = adapter(values[at])
        return values

    insert_into(model._meta.db_table, names, map(adapted, rows) if adapters else rows)


def create(rows: Sequence[models.Model]) -> None:
    """Like `bulk_create`, inside a transaction. Foreign keys must be set as numbers."""
    if rows:
        model = type(rows[0])
        for row, pk in zip(rows, _next_keys(model._meta.db_table, len(rows)), strict=True):
            row.pk, row._state.adding, row._state.db = pk, False, DEFAULT_DB_ALIAS
        names = [field.attname for field in model._meta.concrete_fields]
        insert(model, " ".join(names), map(itemgetter(*names), map(vars, rows)))


def _next_keys(table: str, count: int) -> Sequence[int]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"SELECT nextval('{table}_id_seq') FROM generate_series(1, %s)", [count])
            return [pk for (pk,) in cursor.fetchall()]
        # The transaction is the only writer.
        cursor.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
        last = cursor.fetchone()[0]
        return range(last + 1, last + 1 + count)
