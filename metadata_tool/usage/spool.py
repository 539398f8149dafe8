"""Where clicks wait for the database, so that a reader never waits for its writer.

A file only grows, and its name is never used again. So a name and a length say for good which clicks are meant.
A file is locked only for one read, write or removal, and never while anyone waits for the database.
"""

import fcntl
import os
import re
import secrets
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import IO, NamedTuple

from django.conf import settings

from metadata_tool.schema.identifiers import CODE, IDENTIFIER

_NAME = re.compile(r"[0-9a-f]{32}")
_LINE = re.compile(rf"(\d{{4}}-\d\d-\d\d) ({CODE.pattern}) ({IDENTIFIER.pattern})")


class Click(NamedTuple):
    day: date
    library: str  # its code
    identifier: str


def _folder() -> Path:
    return Path(settings.CLICKS_DIR)


def names() -> list[str]:
    try:
        with os.scandir(_folder()) as found:
            return sorted(file.name for file in found if _NAME.fullmatch(file.name) and file.is_file())
    except FileNotFoundError:
        return []


@contextmanager
def _locked(name: str, mode: str) -> Iterator[IO[bytes]]:
    """It raises `FileNotFoundError` also for a file that was removed while we waited for its lock."""
    path = _folder() / name
    with path.open(mode) as file:
        fcntl.flock(file, fcntl.LOCK_SH if mode == "rb" else fcntl.LOCK_EX)
        path.stat()
        yield file


def append(click: Click) -> None:
    # The line break comes first, so that half a line from a full disk does not spoil the next one.
    line = f"\n{click.day} {click.library} {click.identifier}".encode()
    while True:
        name = next(iter(names()), None) or _new_file()
        with suppress(FileNotFoundError), _locked(name, "r+b") as file:
            file.seek(0, os.SEEK_END)
            file.write(line)
            return


def _new_file() -> str:
    name = secrets.token_hex(16)
    _folder().mkdir(exist_ok=True)
    (_folder() / name).touch()
    return name


def read(name: str, *, durably: bool = False) -> bytes:
    """Nothing if the file is gone. What was read `durably` is still in the file after a power cut."""
    with suppress(FileNotFoundError):
        with _locked(name, "rb") as file:
            content = file.read()
        if durably:
            with (_folder() / name).open("rb") as file:
                os.fsync(file.fileno())
        return content
    return b""


def contents() -> dict[str, bytes]:
    """Read them before the receipts: a file that goes meanwhile is then in the counts."""
    return {name: read(name) for name in names()}


def remove(name: str, length: int) -> None:
    """Unless it has grown beyond this length."""
    with suppress(FileNotFoundError), _locked(name, "r+b") as file:
        if file.seek(0, os.SEEK_END) <= length:
            (_folder() / name).unlink()


def clear() -> None:
    for name in names():
        (_folder() / name).unlink(missing_ok=True)


def clicks_in(content: bytes) -> Counter[Click]:
    """A damaged line is passed over."""
    clicks: Counter[Click] = Counter()
    for line, count in Counter(content.decode("ascii", "replace").split("\n")).items():
        if found := _LINE.fullmatch(line):
            with suppress(ValueError):
                clicks[Click(date.fromisoformat(found[1]), found[2], found[3])] += count
    return clicks
