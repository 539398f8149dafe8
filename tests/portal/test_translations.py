import shutil
import subprocess
import sys

import polib
from django.utils import translation

from metadata_tool.schema.fields import FIELDS
from tests.outside import ROOT, program

CATALOGUE = ROOT / "locale/de/LC_MESSAGES/django.po"


def texts(catalogue):
    return {(entry.msgctxt, entry.msgid): entry.msgstr or entry.msgstr_plural for entry in catalogue}


def test_every_text_has_its_german_and_the_compiled_catalogue_is_current(tmp_path):
    program("xgettext")
    for folder in ("portal", "metadata_tool", "concordance", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "locale").mkdir()
    command = [
        sys.executable,
        "-m",
        "django",
        "makemessages",
        "--locale",
        "de",
        "--settings",
        "django.conf.global_settings",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    translated = polib.pofile(CATALOGUE).translated_entries()
    assert texts(polib.pofile(tmp_path / CATALOGUE.relative_to(ROOT))).keys() == texts(translated).keys()
    assert texts(polib.mofile(CATALOGUE.with_suffix(".mo"))) == texts(translated)


def test_the_forms_labels_are_those_of_the_exchanged_files():
    with translation.override("de"):
        assert [translation.gettext(field.label) for field in FIELDS] == [field.german for field in FIELDS]


def test_pages_are_german_until_the_user_chooses_english(vocabularies, client):
    assert "<h1>Anmelden</h1>" in client.get("/accounts/login/").text
    assert (
        "<h1>Log in</h1>" in client.post("/language/", {"language": "en", "next": "/accounts/login/"}, follow=True).text
    )
