"""Telling a full disk from other failures."""

import errno

from django.db import OperationalError
from django.utils.translation import gettext_noop

NO_ROOM = gettext_noop("The server's disk is full, so nothing of this was stored. Please tell the central office.")
_POSTGRESQL_DISK_FULL = "53100"


def is_disk_full(problem: BaseException | None) -> bool:
    if isinstance(problem, OperationalError):
        cause = problem.__cause__
        return (
            getattr(cause, "pgcode", "") == _POSTGRESQL_DISK_FULL
            or getattr(cause, "sqlite_errorname", "") == "SQLITE_FULL"
        )
    return isinstance(problem, OSError) and problem.errno in (errno.ENOSPC, errno.EDQUOT)
