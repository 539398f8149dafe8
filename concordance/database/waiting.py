"""SQLite has one writer. A request that only reads must not queue up behind it for the sake of a side effect."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import OperationalError, connection


@contextmanager
def unless_busy() -> Iterator[None]:
    """For writes that can as well be done next time. They are given up if they would have to wait, or find no room."""
    if connection.vendor != "sqlite":
        with suppress(OperationalError):
            yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            with suppress(OperationalError):
                yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual}")
