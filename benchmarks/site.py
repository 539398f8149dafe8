"""A throw-away installation for a benchmark. Import this before anything that needs Django."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

import django

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT.parent / "shared" / "samples"
DATA = ROOT / "benchmarks" / "data"


def set_up() -> None:
    os.environ.pop("DATABASE_URL", None)
    os.environ["METADATA_TOOL_DATA"] = tempfile.mkdtemp(prefix="metadata-tool-")
    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    atexit.register(shutil.rmtree, os.environ["METADATA_TOOL_DATA"], ignore_errors=True)
    django.setup()
    from portal.management.base import prepare_data_folder

    prepare_data_folder()


set_up()
