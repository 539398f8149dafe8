"""Programs and data of release 1.0.0, in which six of a holding's fields stood beside the record."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date

import pytest
from crispy_forms.utils import render_crispy_form

from metadata_tool.catalogue import licences, operations
from metadata_tool.catalogue.changes import changing
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.catalogue.models import Particulars
from metadata_tool.libraries.models import Token
from metadata_tool.pages.records.form.entry_form import EntryForm
from metadata_tool.schema.record import ResourceRecord
from tests.cast import FULL, MINIMAL, RICH, holding_of
from tests.installation import Installation
from tests.outside import ROOT

RELEASE = ROOT / "tests/stored/1.0.0"
SOME = Particulars(date(2020, 1, 1), date(2070, 1, 1), True, False, True, "Notiz")
_READ = """
import json
from django.contrib.auth.models import User
from django.test import Client
from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.libraries.models import Library
holding = Holding.objects.get(identifier="BSP00001")
client = Client(headers={"Host": "localhost", "Accept-Language": "en"})
user = User.objects.create_user("bsp")
user.memberships.create(library=holding.library, role="editor")
client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
print(json.dumps({
    "data": holding.data,
    "last": holding.revisions.latest("pk").after == holding.snapshot(),
    "history": client.get(holding.entry.get_absolute_url() + "history/").text,
    "oai": client.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc&set=library:BSP&from=%s").text,
}))
"""


def test_particulars_are_still_taken_and_given(cast):
    entry = operations.create(cast.owner, MINIMAL, SOME, publish=True)
    holding = holding_of(cast.owner, entry)
    assert (holding.particulars, holding.licence_end, holding.use_proxy) == (SOME, date(2070, 1, 1), False)
    operations.edit(cast.owner, entry.identifier, 1, MINIMAL, holding_version=1, particulars=Particulars(trial=True))
    assert holding_of(cast.owner, entry).data == {"trial": "yes"}
    with pytest.raises(Invalid):
        operations.adapt(cast.owner, entry.identifier, 1, 2, MINIMAL, Particulars(date(2021, 1, 1), date(2020, 1, 1)))


def test_a_program_that_builds_its_records_anew_empties_no_newer_field(cast):
    entry = operations.create(cast.owner, RICH, publish=True)
    released = {field.key: FULL[field.key] for field in FULL.TABLE.entered if not field.newer}
    operations.edit(cast.owner, entry.identifier, 1, ResourceRecord(**released | {"fees": "Neu"}))
    operations.adapt(cast.owner, entry.identifier, 2, 1, ResourceRecord.from_json(released))
    with changing(cast.owner, "adapt") as changes:
        holding = holding_of(cast.owner, entry)
        changes.set_local(holding, {key: RICH[key] for key in ("fees", "search_hints", "opening_hours_url")})
    assert holding_of(cast.owner, entry).record.changed({"updated": RICH.updated}) == RICH


def opened(site):
    program = _READ % date.today()
    return json.loads(site.run("shell", "--no-imports", "--command", f"exec({program!r}, {{}})").stdout)


@pytest.mark.parametrize("source", ["folder", "backup"])
def test_the_releases_licence_and_its_history_open(tmp_path, source):
    site = Installation(tmp_path / "data")
    if source == "folder":
        shutil.copytree(RELEASE / "folder", site.folder)
        site.run("prepare")
    else:
        site.run("restore", RELEASE / "backup.zip")
    found = opened(site)
    assert found["data"].items() >= {"fees": "2 EUR", "licence_start": "2020-01-01", "internal_note": "Notiz"}.items()
    assert (found["last"], "01/01/2020" in found["history"], "Notiz" in found["history"]) == (True, True, True)


def test_an_upgrade_tells_harvesters_of_a_licence_that_had_ended_before(tmp_path):
    site = Installation(shutil.copytree(RELEASE / "folder", tmp_path / "data"))
    with closing(sqlite3.connect(site.folder / "catalogue.sqlite3")) as database, database:
        ended = "licence_end = '2021-01-01', trial = 1, use_proxy = 0, recommended = 1"
        database.execute(f"UPDATE catalogue_holding SET {ended} WHERE identifier = 'BSP00001'")
    site.run("prepare")
    found = opened(site)
    switches = {"licence_end": "2021-01-01", "trial": "yes", "use_proxy": "no", "recommended": "yes"}
    assert (found["data"].items() >= switches.items(), found["oai"].count('status="deleted"')) == (True, 1)


def test_after_an_upgrade_a_url_in_dbis_counts_as_its_number(tmp_path):
    site = Installation(shutil.copytree(RELEASE / "folder", tmp_path / "data"))
    with closing(sqlite3.connect(site.folder / "catalogue.sqlite3")) as database, database:
        url = "dbis.ur.de/resources/7"
        values = f"url_key = '{url}', data = json_set(data, '$.url', 'https://{url}')"
        database.execute(f"UPDATE catalogue_entry SET {values} WHERE identifier = 'MUS00001'")
    (tmp_path / "list.csv").write_text("Titel;URL;DBIS\nAnderer Name;https://bsp.example/;7\n")
    assert b"By dbis 7" in site.run("import_records", tmp_path / "list.csv", "--library", "BSP").stderr


def test_the_last_day_of_the_calendar_as_the_release_could_store_it_is_no_end(cast, client):
    holding = holding_of(cast.owner, cast.publish())
    holding.particulars = Particulars(licence_end=date.max)
    holding.save()
    with pytest.raises(Invalid):
        licences.renew(cast.owner, holding.identifier, holding.version)
    headers = {"Authorization": f"Bearer {Token.issue(cast.owner.library, can_write=True)}"}
    answer = client.patch(
        "/api/v1/resources/OWN00001", {"version": 1, "fees": "1 €"}, "application/json", headers=headers
    )
    assert answer.status_code == 200


def test_the_entry_form_still_renders_with_crispy(cast):
    form = EntryForm(library=cast.owner.library, stored=None, particulars=None)
    rendered = render_crispy_form(form, form.helper)
    assert ('name="description"' in rendered, "<form" in rendered) == (True, False)
