"""`metadata-tool` and `manage.py`."""

import os
import sys

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line


def load_settings() -> None:
    """A bad setting ends the process with its message alone."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    try:
        settings.INSTALLED_APPS  # noqa: B018 - loads the settings
    except ImproperlyConfigured as problem:
        print(problem, file=sys.stderr)
        sys.exit(2)


def main() -> None:
    if not any(argument.startswith("--settings") for argument in sys.argv):
        load_settings()
    execute_from_command_line(sys.argv)
