"""The product as a user runs it: real processes on their own data folder."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from django.conf import settings as django_settings
from django.db import connection

from tests.outside import ROOT


@dataclass
class Installation:
    folder: Path
    settings: dict = field(default_factory=dict)

    @classmethod
    def of_this_test(cls):
        """On the database and the data folder that the test itself uses."""
        config = connection.settings_dict
        url = f"sqlite:///{config['NAME']}"
        if connection.vendor == "postgresql":
            url = urlsplit(os.environ["DATABASE_URL"])._replace(path=config["NAME"]).geturl()
        return cls(django_settings.DATA_DIR, {"DATABASE_URL": url})

    @property
    def environment(self):
        inherited = {k: v for k, v in os.environ.items() if k not in ("DATABASE_URL", "DJANGO_SETTINGS_MODULE")}
        return inherited | {"METADATA_TOOL_DATA": str(self.folder), "METADATA_TOOL_LANGUAGE": "en"} | self.settings

    def command(self, *arguments):
        return [sys.executable, str(ROOT / "manage.py"), *map(str, arguments)]

    def start(self, *arguments, **options):
        return subprocess.Popen(self.command(*arguments), env=self.environment, **options)

    def run(self, *arguments, status=0, stdin=b""):
        done = subprocess.run(
            self.command(*arguments), env=self.environment, input=stdin, capture_output=True, timeout=120
        )
        assert done.returncode == status, done.stderr.decode()
        assert b"Traceback" not in done.stderr
        return done

    @contextmanager
    def serving(self, *arguments):
        """The address, and the stream of what else the server prints."""
        with self.start("serve", "--port", "0", *arguments, stdout=subprocess.PIPE, text=True) as server:
            try:
                yield re.search(r"http://\S+(?=/)", server.stdout.readline())[0], server.stdout
            finally:
                server.terminate()
