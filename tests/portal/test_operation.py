"""Settings, monitoring and backups, with real processes."""

import json
import shutil
import sqlite3
import subprocess
import sys
import time
import zipfile
from contextlib import closing
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest

from tests.installation import Installation
from tests.outside import ROOT
from tests.stored.contents import RELEASES, as_in, contents_of

PRODUCTION = {"METADATA_TOOL_HTTPS": "1", "METADATA_TOOL_HOSTS": "katalog.example"}


def test_the_deployment_check_is_clean(tmp_path):
    assert b"no issues" in Installation(tmp_path, PRODUCTION).run("check", "--deploy", "--fail-level", "WARNING").stdout


@pytest.mark.parametrize(
    ("name", "value"),
    [("HOSTS", "https://a.example"), ("DEBUG", "1"), ("SECRET_KEY", "kurz"), ("HTTPS", "ja"), ("OAI_DOMAIN", "a b")],
)
def test_a_bad_setting_stops_the_start_and_names_itself(tmp_path, name, value):
    site = Installation(tmp_path, PRODUCTION | {f"METADATA_TOOL_{name}": value})
    assert f"METADATA_TOOL_{name}".encode() in site.run("work", status=2).stderr
    web = subprocess.run(
        [sys.executable, "-c", "import portal.wsgi"], env=site.environment, cwd=ROOT, capture_output=True
    )
    assert (web.returncode, web.stderr.count(b"\n")) == (2, 1)


def test_healthz_tells_of_a_missing_worker(db, client):
    assert (client.get("/healthz").json()["worker"], client.get("/healthz?worker").status_code) == ("down", 503)


def test_a_backup_is_made_while_the_server_runs(tmp_path):
    site, copy = Installation(tmp_path / "a"), Installation(tmp_path / "b")
    with site.serving("--demo") as (address, _output):
        for _attempt in range(300):
            try:
                health = json.load(urlopen(f"{address}/healthz?worker"))
                break
            except HTTPError:
                time.sleep(0.2)
        assert health == {"status": "ok", "database": "ok", "worker": "ok", "workers": 1}
        site.run("backup", tmp_path / "backup")
    copy.run("restore", tmp_path / "backup")
    assert contents_of(copy) == contents_of(site)
    copy.run("add_library", "NEU", "--short-name", "N", "--name", "N")
    assert b"--overwrite" in copy.run("restore", tmp_path / "backup", status=2).stderr
    with zipfile.ZipFile(tmp_path / "backup") as whole, zipfile.ZipFile(tmp_path / "faulty", "w") as faulty:
        for name in whole.namelist():
            faulty.writestr(name, b"" if "libraries_library." in name else whole.read(name))
    (tmp_path / "cut").write_bytes((tmp_path / "backup").read_bytes()[:-100])
    for name in ("cut", "faulty"):
        copy.run("restore", tmp_path / name, "--overwrite", status=2)
    copy.run("add_token", "--library", "NEU")
    copy.run("restore", tmp_path / "backup", "--overwrite")
    copy.run("add_token", "--library", "NEU", status=2)


def test_there_is_a_stored_release():
    assert RELEASES


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_data_folder_opens_whole(release, tmp_path):
    site = Installation(shutil.copytree(release / "folder", tmp_path / "data"))
    assert contents_of(site) == as_in(release)

    def index():
        with closing(sqlite3.connect(site.folder / "catalogue.sqlite3")) as database:
            asked = "* FROM search_card", "rowid FROM search_text", "card, chain FROM search_chainentry"
            return [sorted(database.execute(f"SELECT {rows}")) for rows in asked]

    migrated = index()
    site.run("rebuild_index")
    assert migrated == index()


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_backup_of_sqlite_is_restored_into_the_database_of_this_run(release, tmp_path, transactional_db):
    """Under CI that is PostgreSQL too."""
    site = Installation(tmp_path, Installation.of_this_test().settings)
    site.run("restore", release / "backup.zip", "--overwrite")
    assert contents_of(site) == as_in(release)
    site.run("import_records", "-", "--library", "MUS", stdin=b"Name\nNach dem Umzug\n")
    site.run("undo_delivery", "1")
