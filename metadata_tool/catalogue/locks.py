"""Taking turns on PostgreSQL. SQLite has one writer anyway.

Whoever takes several locks takes them in this order: deliveries, libraries' counters, entries.
"""

from django.db import connection

from ..libraries.models import Library
from .models import Counter

# PostgreSQL's advisory locks share one space, so ours begin with a number of their own.
_SPACE = 0x4D54
_ALL_DELIVERIES = 0


def advisory(function: str, key: int) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s)", [_SPACE, key])
        return cursor.fetchone()[0] is not False


def lock_deliveries() -> None:
    """Until the transaction ends, no other delivery writes: two libraries may bring the same resource."""
    if connection.vendor == "postgresql":
        advisory("pg_advisory_xact_lock", _ALL_DELIVERIES)


def lock_all_libraries() -> None:
    """Until the transaction ends, nobody makes a holding. A running delivery is waited for before anyone is held up."""
    lock_deliveries()
    keys = Library.objects.order_by("pk").values_list("pk", flat=True)
    Counter.objects.bulk_create((Counter(library_id=pk) for pk in keys), ignore_conflicts=True)
    list(Counter.objects.select_for_update().order_by("pk").values_list("pk"))
