"""Writing a file so that a failure, such as a full disk, leaves no half of it."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import FileSystemStorage


@contextmanager
def replacing(name: str | Path, *, private: bool = False) -> Iterator[IO[bytes]]:
    """An earlier file stays until the new one is whole, and passes on its rights unless the new one is `private`.

    A file that cannot be replaced is overwritten in place, but never by a private one, which would get its rights.
    """
    path = Path(name)
    if path.exists() and not private and not _can_be_replaced(path):
        with tempfile.TemporaryFile() as whole:
            yield whole
            _copy_in_place(whole, path)
        return
    path = path.resolve()
    draft, mode = path.with_name(f".{secrets.token_hex(8)}.part"), 0o600 if private else 0o666
    try:
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as file:
            if path.exists() and not private:
                _copy_rights(path, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as problem:
        if problem.filename is None or Path(problem.filename) == draft:
            problem.filename = str(name)
        raise
    finally:
        draft.unlink(missing_ok=True)


def _can_be_replaced(path: Path) -> bool:
    """Not a device or a pipe, not standard output under another name, and not a file that is all we may write."""
    if not path.is_file() or path.absolute().parent in (Path("/dev"), Path("/dev/fd")):
        return False
    return os.access(path, os.W_OK) and os.access(path.resolve().parent, os.W_OK)


def _copy_rights(path: Path, draft: Path) -> None:
    old = path.stat()
    for owner in ((-1, old.st_gid), (old.st_uid, -1)):
        with suppress(PermissionError):
            os.chown(draft, *owner)
    shutil.copymode(path, draft)


def _copy_in_place(whole: IO[bytes], path: Path) -> None:
    whole.seek(0)
    with path.open("wb") as file:
        shutil.copyfileobj(whole, file)


class Uploads(FileSystemStorage):
    def _save(self, name: str, content: Any) -> Any:
        """Half an upload would take up the last of a full disk, and nothing would ever remove it."""
        try:
            return super()._save(name, content)  # type: ignore[misc]
        except OSError:
            with suppress(OSError):
                self.delete(name)
            raise
