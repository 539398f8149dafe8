"""Going back to a backup takes nothing back from the world: identifiers, barcodes and harvested records."""

import io
import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Token
from metadata_tool.publications.copies import give_barcodes
from portal.storage.backups import back_up, restore
from tests.cast import MINIMAL, add_library, adopt, deliver, download, downloaded, edit, fresh, numbered, said
from tests.harvester import Harvester, time_passes
from tests.installation import Installation
from tests.publications.titles import book, copy, publish, with_number
from tests.stored.contents import RELEASES


def backup():
    file = io.BytesIO()
    back_up(file)
    return file


def go_back(file):
    restore(file, lambda share: None)


def barcode_for(actor, identifier):
    give_barcodes(actor, [f"{identifier}.0"])
    return Holding.objects.get(identifier=identifier).record.parts("copies")[0]["barcode"]


def test_nothing_that_was_given_out_goes_to_something_else(cast, transactional_db):
    shared, title = cast.publish(), publish(with_number(cast.owner), book("Momo", copy("1")))
    earlier = backup()
    cast.publish(name="Verloren", url="https://verloren.example/")
    deliver(cast.owner, [numbered(1)[0].changed({"id": "OWN00005"})])
    adopt(cast.copier, shared)
    publish(Actor(add_library("NEU"), "editor"), MINIMAL)
    barcode, partners = barcode_for(cast.owner, title.identifier), download(cast.owner)
    go_back(earlier)
    go_back(earlier)

    assert [cast.draft().identifier for _ in range(2)] == ["OWN00004", "OWN00006"]
    assert publish(cast.copier, MINIMAL).identifier == "COP00002"
    assert publish(Actor(add_library("NEU"), "editor"), MINIMAL).identifier == "NEU00002"
    assert barcode_for(cast.owner, title.identifier) != barcode
    other = MINIMAL.changed({"id": "OWN00003", "name": "Anderes", "url": "https://anders.example/"})
    assert "given out before" in said(deliver(cast.owner, [other]))[0]
    deliver(cast.owner, partners)
    assert {record["id"]: record["name"] for record in downloaded(cast.owner)} == {
        "OWN00001": MINIMAL.name,
        "OWN00003": "Verloren",
        "OWN00005": "Quelle 0",
        "OWN00007": "Anderes",
    }


def test_harvesters_and_pollers_follow_a_restore(cast, client, transactional_db):
    corrected, withdrawn, draft = cast.publish(), cast.publish(name="Zwei"), cast.draft(name="Drei")
    token = {"Authorization": f"Bearer {Token.issue(cast.owner.library)}"}
    time_passes()
    earlier = backup()
    edit(cast.owner, corrected, fees="1 €")
    tag = client.get("/exports/OWN/json", headers=token)["ETag"]
    operations.withdraw(cast.owner, withdrawn.identifier, 1)
    operations.publish(cast.owner, draft.identifier, 1)
    deliver(cast.owner, numbered(250))
    adopt(cast.copier, corrected)
    harvesters = [Harvester(), Harvester(set_spec="library:COP")]
    assert [len(harvester.follow()) for harvester in harvesters] == [252, 1]
    go_back(earlier)

    assert [sorted(harvester.follow()) for harvester in harvesters] == [["OWN00001", "OWN00002"], []]
    assert harvesters[0].has == harvesters[0].full_harvest()
    asked = {"verb": "GetRecord", "metadataPrefix": "oai_dc", "identifier": "oai:metadata-tool.example:OWN00004"}
    assert 'status="deleted"' in client.get("/oai", asked).text
    edit(cast.owner, corrected, fees="2 €")
    assert client.get("/exports/OWN/json", headers=token | {"If-None-Match": tag}).status_code == 200
    operations.publish(cast.owner, draft.identifier, fresh(draft).version)
    assert "OWN00003" in harvesters[0].follow()
    assert Entry.objects.count() == 3


def damage_the_header(content):
    return b"x" * 100 + content[100:]


def damage_a_page(content):
    at = content.index(b"Zeitungsarchiv") // 1024 * 1024
    return content[:at] + b"\xff" * 1024 + content[at + 1024 :]


def cut_off(content):
    return content[: len(content) // 2]


@pytest.mark.parametrize("damage", [damage_the_header, damage_a_page, cut_off, bytes])
def test_a_damaged_sqlite_file_is_replaced(tmp_path, damage):
    release = RELEASES[0]
    site = Installation(shutil.copytree(release / "folder", tmp_path / "data"))
    file = site.folder / "catalogue.sqlite3"
    file.write_bytes(damage(file.read_bytes()))
    assert b"--overwrite" in site.run("restore", release / "backup.zip", status=2).stderr
    told = site.run("restore", release / "backup.zip", "--overwrite").stderr.decode()
    kept = [path for path in site.folder.glob("*.damaged-*") if str(path) in told]
    assert (len(kept), "given out again" in told) == ((0, False) if damage is bytes else (1, True))
    exported = site.run("export_records", "--format", "json", "--library", "MUS", "--scope", "portal", "--drafts")
    assert (
        exported.stdout.decode().splitlines()
        == json.loads((release / "contents.json").read_text())["MUS resource json"]
    )


def test_what_a_damaged_file_still_tells_is_not_given_out_again(tmp_path):
    site = Installation(shutil.copytree(RELEASES[0] / "folder", tmp_path / "data"))
    file = site.folder / "catalogue.sqlite3"

    def identifier_for(name):
        site.run("import_records", "-", "--library", "BSP", stdin=f"Name\n{name}\n".encode())
        exported = json.loads(site.run("export_records", "--format", "json", "--library", "BSP", "--drafts").stdout)
        return next(record["id"] for record in exported if record["name"] == name)

    lost = identifier_for("Verloren")
    with closing(sqlite3.connect(file)) as database:
        (page,) = database.execute("SELECT rootpage FROM sqlite_schema WHERE name = 'catalogue_revision'").fetchone()
    with file.open("r+b") as content:
        content.seek((page - 1) * 1024)
        content.write(b"\xff" * 1024)
    told = site.run("restore", RELEASES[0] / "backup.zip", "--overwrite").stderr
    assert (b"is kept as" in told, b"given out again" in told) == (True, False)
    assert identifier_for("Danach") > lost


def test_other_commands_say_that_the_file_is_damaged(tmp_path):
    (tmp_path / "catalogue.sqlite3").write_bytes(b"x" * 5000)
    assert b"restore FILE --overwrite" in Installation(tmp_path).run("rebuild_index", status=2).stderr
