"""Locks that end with their process. They tell a running job from one whose worker was killed."""

import fcntl
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection

from ..catalogue.locks import advisory

MIGRATING = -1  # in place of a delivery


@contextmanager
def working_on(delivery_id: int, *, wait: bool = True) -> Iterator[bool]:
    """Hold the delivery's lock. Without `wait`, give False at once if a living process has it."""
    if connection.vendor == "postgresql":
        got = advisory("pg_advisory_lock" if wait else "pg_try_advisory_lock", delivery_id)
        try:
            yield got
        finally:
            with suppress(DatabaseError, InterfaceError):  # a lost connection has lost its locks too
                if got:
                    advisory("pg_advisory_unlock", delivery_id)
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
