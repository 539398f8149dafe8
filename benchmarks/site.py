"""A throw-away installation for a benchmark. Import this before anything that needs Django."""

import atexit
import csv
import os
import shutil
import tempfile
from pathlib import Path

import django

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT.parent / "shared" / "samples"
DATA = ROOT / "benchmarks" / "data"


def rows_of(path: Path) -> list[dict[str, str]]:
    """Of a tab-separated file with a header."""
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def set_up() -> None:
    """A new one on SQLite, unless another benchmark process has made one and names it in BENCHMARK_DATA."""
    if not (folder := os.environ.get("BENCHMARK_DATA")):
        os.environ.pop("DATABASE_URL", None)
        folder = tempfile.mkdtemp(prefix="metadata-tool-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ |= {"METADATA_TOOL_DATA": folder, "DJANGO_SETTINGS_MODULE": "portal.settings"}
    django.setup()
    from portal.management.base import prepare_data_folder

    prepare_data_folder()


set_up()
