"""Columns and look-ups that behave alike on SQLite and PostgreSQL."""

import json
from typing import Any

from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper


class BytewiseCharField(models.CharField):
    """Sorts by code point on PostgreSQL too, whatever its locale, so both databases give one order."""

    def db_parameters(self, connection: BaseDatabaseWrapper) -> Any:
        parameters = super().db_parameters(connection)
        return {**parameters, "collation": "C"} if connection.vendor == "postgresql" else parameters

    def db_type(self, connection: BaseDatabaseWrapper) -> str | None:
        """With this name of the type, Django makes no second index for LIKE, which the collation has no need of."""
        return (
            f"character varying({self.max_length})"
            if connection.vendor == "postgresql"
            else super().db_type(connection)
        )


@models.Field.register_lookup
class Among(models.Lookup):
    """Like `in`, for plain numbers or texts. They travel as one parameter, so there may be any number of them."""

    lookup_name = "among"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, parameters = self.process_lhs(compiler, connection)
        values = list(self.rhs)
        if connection.vendor == "postgresql":
            return f"{column} = ANY(%s)", [*parameters, values]
        return f"{column} IN (SELECT value FROM json_each(%s))", [*parameters, json.dumps(values)]


def starting_with(column: str, prefix: str) -> models.Q:
    """For a bytewise column. Unlike `startswith`, a range can use the index on both databases."""
    return models.Q(**{f"{column}__gte": prefix, f"{column}__lt": f"{prefix}\U0010ffff"})
