"""Only someone who can run commands on the server makes the first account. No page does, so no visitor can."""

import os
import shlex
import sys
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User

from .. import environment

ARGUMENTS = "add_user admin --central"
_MANAGE = Path(__file__).absolute().parents[2] / "manage.py"


def is_missing() -> bool:
    return not User.objects.exists()


def own_command() -> str:
    """What reaches this process's installation and data from any folder of another terminal."""
    if configured := environment.text("COMMAND"):
        return configured
    variables = [f"{environment.PREFIX}DATA={shlex.quote(str(settings.DATA_DIR))}"]
    if os.environ.get("DATABASE_URL", "").strip():
        # It may hold a password. A shell that lacks it stops, where the command would fill an SQLite file.
        variables.append('DATABASE_URL="${DATABASE_URL:?}"')
    return " ".join([*variables, shlex.join(_program())])


def _program() -> list[str]:
    called = Path(os.path.abspath(sys.argv[0]))
    if called.name == "metadata-tool":
        return [str(called)]
    if _MANAGE.is_file():
        return [sys.executable, str(_MANAGE)]
    return [sys.executable, "-m", "portal"]
