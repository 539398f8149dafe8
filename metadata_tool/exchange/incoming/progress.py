"""How far a job is. It is kept in the file storage: nobody sees what a running transaction writes."""

import time
from contextlib import suppress

from django.core.files.base import ContentFile
from django.core.files.storage import storages

from .commit.running import Progress

_SECONDS_BETWEEN = 0.4


def _name(delivery_id: int) -> str:
    return f"progress/{delivery_id}"


def reporter(delivery_id: int) -> Progress:
    last = 0.0

    def report(share: float) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_BETWEEN:
            last = time.monotonic()
            with suppress(OSError):  # a job does not fail for want of its progress bar
                storages["scratch"].save(_name(delivery_id), ContentFile(f"{int(100 * share):03}".encode()))

    return report


def percent_done(delivery_id: int) -> int:
    with suppress(OSError, ValueError), storages["scratch"].open(_name(delivery_id)) as file:
        return int(file.read())
    return 0


def forget(delivery_id: int) -> None:
    storages["scratch"].delete(_name(delivery_id))
