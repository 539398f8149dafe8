"""`metadata-tool` and `manage.py`."""

import os
import sys

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    if not any(argument.startswith("--settings") for argument in sys.argv):
        try:
            settings.INSTALLED_APPS  # noqa: B018 - loads the settings
        except ImproperlyConfigured as problem:
            print(problem, file=sys.stderr)
            sys.exit(2)
    execute_from_command_line(sys.argv)
