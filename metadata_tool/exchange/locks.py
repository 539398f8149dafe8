"""Locks that end with their process. They tell a running job from one whose worker was killed."""

import fcntl
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection

# PostgreSQL's advisory locks share one space, so ours begin with a number of their own.
_SPACE = 0x4D54
_ALL_DELIVERIES = 0
MIGRATING = -1  # in place of a delivery


def _ask(function: str, key: int) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s)", [_SPACE, key])
        return cursor.fetchone()[0] is not False


def lock_deliveries() -> None:
    """Until the transaction ends, no other delivery writes: two libraries may bring the same resource."""
    if connection.vendor == "postgresql":  # SQLite has one writer anyway
        _ask("pg_advisory_xact_lock", _ALL_DELIVERIES)


@contextmanager
def working_on(delivery_id: int, *, wait: bool = True) -> Iterator[bool]:
    """Hold the delivery's lock. Without `wait`, give False at once if a living process has it."""
    if connection.vendor == "postgresql":
        got = _ask("pg_advisory_lock" if wait else "pg_try_advisory_lock", delivery_id)
        try:
            yield got
        finally:
            with suppress(DatabaseError, InterfaceError):  # a lost connection has lost its locks too
                if got:
                    _ask("pg_advisory_unlock", delivery_id)
        return
    folder = settings.DATA_DIR / "locks"
    folder.mkdir(exist_ok=True)
    with open(folder / str(delivery_id), "w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
            got = True
        except BlockingIOError:
            got = False
        yield got


def loading_vocabulary(upload_id: int, *, wait: bool = True) -> AbstractContextManager[bool]:
    """Like `working_on`. Uploads have the numbers below `MIGRATING`."""
    return working_on(MIGRATING - upload_id, wait=wait)
