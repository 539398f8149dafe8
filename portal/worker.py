"""The background worker. It outlives a restart of the database, and gives a sign of life."""

import logging
import os
import socket
import threading
import time
from contextlib import suppress

from django.core.files.base import ContentFile
from django.core.files.storage import storages
from django.core.management import call_command
from django.db import DatabaseError, InterfaceError, connection

from metadata_tool.exchange.incoming import jobs
from metadata_tool.usage import counting
from metadata_tool.vocabularies import recovering

logger = logging.getLogger(__name__)
# In the file storage, because on SQLite a long delivery keeps everyone else from writing.
_FOLDER = "workers"
_BEAT_SECONDS, _SILENT_SECONDS = 3, 20
_FOLD_SECONDS = 10


def living_workers() -> int:
    storage, living = storages["scratch"], 0
    if not storage.exists(_FOLDER):
        return 0
    _folders, names = storage.listdir(_FOLDER)
    for name in names:
        with suppress(OSError):
            if time.time() - storage.get_modified_time(f"{_FOLDER}/{name}").timestamp() < _SILENT_SECONDS:
                living += 1
            else:
                storage.delete(f"{_FOLDER}/{name}")
    return living


def _beat(name: str, stopped: threading.Event) -> None:
    while not stopped.is_set():
        with suppress(OSError):
            storages["scratch"].save(name, ContentFile(b"."))
        stopped.wait(_BEAT_SECONDS)


def _recover() -> None:
    jobs.recover()
    recovering.recover()


def _watch(stopped: threading.Event) -> None:
    """Take up the jobs of workers that have died, though nobody looks at their page."""
    while not stopped.wait(_SILENT_SECONDS / 2):
        with suppress(DatabaseError, InterfaceError):
            _recover()
        connection.close()


def _fold_clicks(stopped: threading.Event) -> None:
    """In a thread of its own, because on SQLite it waits for a delivery that is being stored."""
    while not stopped.wait(_FOLD_SECONDS):
        try:
            counting.fold()
        except (DatabaseError, InterfaceError, OSError) as problem:
            logger.error("The clicks go on waiting in their folder: %s", str(problem).strip())
        connection.close()


def work() -> None:
    name, stopped = f"{_FOLDER}/{socket.gethostname()}-{os.getpid()}", threading.Event()
    threading.Thread(target=_beat, args=[name, stopped], daemon=True).start()
    threading.Thread(target=_watch, args=[stopped], daemon=True).start()
    threading.Thread(target=_fold_clicks, args=[stopped], daemon=True).start()
    try:
        while True:
            try:
                _recover()
                call_command("db_worker", reload=False, startup_delay=False, interval=0.5, verbosity=0)
                return
            except (DatabaseError, InterfaceError) as problem:
                logger.error("The worker waits for the database: %s", str(problem).strip())
                connection.close()
                time.sleep(2)
    finally:
        stopped.set()
        storages["scratch"].delete(name)
