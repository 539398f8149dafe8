"""Putting a new SQLite file in the place of the installation's."""

import sqlite3
from contextlib import closing
from pathlib import Path

from django.db import connection
from django.utils import timezone


def is_damage(problem: BaseException) -> bool:
    """For SQLite's own error, or Django's around it."""
    name = getattr(problem.__cause__ or problem, "sqlite_errorname", "")
    return name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))


def is_damaged() -> bool:
    """It reads the whole file."""
    if connection.vendor != "sqlite":
        return False
    try:
        with closing(sqlite3.connect(connection.settings_dict["NAME"])) as database:
            return bool(database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",))
    except (sqlite3.DatabaseError, UnicodeDecodeError) as problem:
        # A damaged schema can be anything; only a busy or closed file says nothing about its content.
        if getattr(problem, "sqlite_errorname", "").startswith(("SQLITE_BUSY", "SQLITE_CANTOPEN", "SQLITE_LOCKED")):
            raise OSError(0, str(problem), connection.settings_dict["NAME"]) from None
        return True


def replace_with(draft: Path) -> Path | None:
    """A sound file is filled in one transaction. A damaged one is set aside, and its new name is given."""
    path = Path(connection.settings_dict["NAME"])
    if is_damaged():
        aside = path.with_name(f"{path.name}.damaged-{timezone.localtime():%Y%m%d-%H%M%S}")
        for ending in ("-wal", "-shm", "-journal", ""):
            if (part := Path(f"{path}{ending}")).exists():
                part.rename(f"{aside}{ending}")
        draft.rename(path)
        return aside
    with closing(sqlite3.connect(draft)) as new, closing(sqlite3.connect(path)) as old:
        size = old.execute("PRAGMA page_size").fetchone()
        if size != new.execute("PRAGMA page_size").fetchone():  # which a file in WAL mode cannot change
            new.executescript(f"PRAGMA journal_mode=DELETE; PRAGMA page_size={size[0]}; VACUUM")
        new.backup(old)
    return None
