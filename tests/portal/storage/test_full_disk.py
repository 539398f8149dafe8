"""On a real file system that is too small."""

import json
import os
import stat
import subprocess
import tempfile
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client

from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.models import Token
from metadata_tool.publications.models import Attachment
from portal.storage.whole_files import replacing
from tests.cast import as_bytes, deliver, numbered, previewed, run_job
from tests.installation import Installation
from tests.outside import program
from tests.publications.titles import THESIS, publish

LIST = as_bytes(numbered(1000))


@pytest.fixture
def small_disk(tmp_path):
    """64 kB. It is mounted in a namespace of its own, which needs no root, and reached through its process."""
    (tmp_path / "disk").mkdir()
    script = "mount -t tmpfs -o size=64k none disk && cd disk && echo mounted && exec cat"
    command = [program("unshare"), "--map-root-user", "--mount", "sh", "-c", script]
    with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("user namespaces are not allowed here")
        yield Path(f"/proc/{holder.pid}/cwd")


def run_on(disk, *arguments):
    site, holder = Installation.of_this_test(), disk.parts[2]
    entering = ["nsenter", "--target", holder, "--user", "--mount", "--preserve-credentials", "--wd"]
    return subprocess.run([*entering, *site.command(*arguments)], env=site.environment, capture_output=True)


@pytest.mark.parametrize("command", ["export_records", "convert", "backup"])
def test_a_good_file_is_not_replaced_by_half_of_one(cast, transactional_db, small_disk, tmp_path, command):
    deliver(cast.owner, LIST)
    (tmp_path / "list").write_bytes(LIST)
    (small_disk / "file").write_text("good")
    arguments = {
        "export_records": ["--format", "marcxml", "--output"],
        "convert": [tmp_path / "list", "--to", "marcxml", "--output"],
        "backup": [],
    }
    done = run_on(small_disk, command, *arguments[command], "file")
    assert {path.name: path.read_text() for path in small_disk.iterdir()} == {"file": "good"}
    assert (done.returncode, b"file: No space left" in done.stderr) == (2, True)


def test_a_replaced_file_keeps_its_rights_and_its_links(tmp_path):
    file, link = tmp_path / "file", tmp_path / "link"
    file.write_text("old")
    file.chmod(0o640)
    link.symlink_to(file)
    with replacing(link) as output:
        output.write(b"new")
    assert (file.read_text(), stat.S_IMODE(file.stat().st_mode), link.is_symlink()) == ("new", 0o640, True)


def test_a_backup_is_for_its_owner_alone(cast, transactional_db, tmp_path):
    file = tmp_path / "backup"
    file.touch(0o644)
    call_command("backup", file)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_output_may_be_a_pipe_or_standard_output(vocabularies, tmp_path, capfd):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    for path in (tmp_path / "pipe", "/dev/stdout"):
        call_command("export_records", "--format", "json", "--output", path)
    assert json.loads(os.read(reader, 100)) == json.loads(capfd.readouterr().out) == []
    with pytest.raises(CommandError, match=r"absent/file$"):
        call_command("export_records", "--format", "json", "--output", tmp_path / "absent/file")


@pytest.mark.parametrize("full", ["the data folder", "the temporary folder"])
@pytest.mark.parametrize("url", ["/tool/deliveries/", "/api/v1/deliveries", "/tool/publications/OWN00001/file/"])
def test_an_upload_is_told_that_the_disk_is_full(cast, small_disk, settings, monkeypatch, url, full):
    publish(cast.owner, THESIS)
    if full == "the data folder":
        settings.MEDIA_ROOT = small_disk
    else:
        settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 1000
        monkeypatch.setattr(tempfile, "tempdir", str(small_disk))
    headers = {"Accept-Language": "en", "Authorization": f"Bearer {Token.issue(cast.owner.library, can_write=True)}"}
    client = Client(enforce_csrf_checks=True, raise_request_exception=False, headers=headers)
    client.force_login(cast.owner.user, backend="django.contrib.auth.backends.ModelBackend")
    token = client.get("/tool/deliveries/").cookies["csrftoken"].value
    answer = client.post(url, {"csrfmiddlewaretoken": token, "file": SimpleUploadedFile("Liste", LIST)})
    assert (answer.status_code, "disk is full" in answer.text) == (507, True)
    assert (Delivery.objects.count(), Attachment.objects.count()) == (0, 0)
    assert [names for _folder, _folders, names in os.walk(small_disk) if names] == []


def test_a_commit_that_finds_no_room_says_so_and_can_be_repeated(cast, transactional_db):
    delivery = previewed(cast.owner, LIST)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            (pages,) = cursor.execute("PRAGMA page_count").fetchone()
            (free,) = cursor.execute("PRAGMA freelist_count").fetchone()
            cursor.execute(f"CREATE TABLE ballast AS SELECT zeroblob({free} * 4096) AS bytes")
            cursor.execute(f"PRAGMA max_page_count = {pages + 100}")
            mend = ["PRAGMA max_page_count = 1000000", "DROP TABLE ballast"]
        else:
            cursor.execute(
                "CREATE FUNCTION no_room() RETURNS trigger AS 'BEGIN RAISE disk_full; END' LANGUAGE plpgsql;"
                "CREATE TRIGGER no_room BEFORE INSERT ON catalogue_holding EXECUTE FUNCTION no_room()"
            )
            mend = ["DROP FUNCTION no_room CASCADE"]
        try:
            assert "disk is full" in run_job(cast.owner, delivery, "commit").failure["template"]
        finally:
            for statement in mend:
                cursor.execute(statement)
    assert run_job(cast.owner, run_job(cast.owner, delivery, "preview"), "commit").status == "committed"


def test_a_backup_is_never_written_into_an_earlier_file(cast, transactional_db, tmp_path):
    """Others may be able to read that file, and a failure would leave neither backup."""
    (tmp_path / "file").write_text("good")
    tmp_path.chmod(0o500)
    site = Installation.of_this_test()
    # In a user namespace of its own, even root is bound by the folder's rights.
    command = [program("unshare"), "--user", *site.command("backup", tmp_path / "file")]
    done = subprocess.run(command, env=site.environment, capture_output=True)
    assert (tmp_path / "file").read_bytes() == b"good"
    assert (done.returncode, b"file: Permission denied" in done.stderr) == (2, True)
