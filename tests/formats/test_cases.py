"""Small lists that were written after real ones."""

import pytest

from tests.formats.files import values
from tests.outside import shared

MILLS = {"name": "Mühlenarchiv", "url": "https://muehlen.example.org/"}
HERBS = {"name": "Kräuterlexikon", "url": "https://kraeuter.example.org/"}
ENGLISH = {"name": "Mill Archive", "url": "https://mills.example.org/"}
THREE = [
    MILLS | {"access": "lizenziert"},
    HERBS | {"access": "frei"},
    {"name": "Straßenportal", "url": "https://strasse.example.org/", "access": "frei"},
]
FREE = {"access": "frei", "type": "Datenbank", "subjects": ["020"]}
GERMAN = {"description": "Quellen zu Mühlen", "publisher": "Grünverlag", "short_name": "MA", "updated": "20240305"}
GUIDE = {"id": "101", "publisher": "North Press", "alternative_names": ["Mills Online", "MA"], "subjects": ["Physik"]}
RIGHT = {
    "two-sheets.xlsx": THREE,
    "cover-sheet.xlsx": THREE,
    "long-headings-de.csv": [MILLS | GERMAN],
    "long-headings-en.csv": [ENGLISH | {"description": "Sources on mills", "subjects": ["Physik", "Chemie"]}],
    "empty-isbn-column.csv": [MILLS | FREE | {"subjects": ["Physik"]}],
    "libguides.json": [ENGLISH | GUIDE | {"description": "Sources on mills"}],
    "wrapped.json": [MILLS, HERBS],
    "headings-as-keys.json": [MILLS | {"description": "Quellen zu Mühlen"}],
    "names-between-semicolons.csv": [ENGLISH | {"alternative_names": ["Mills Online", "Watermill Sources"]}],
    "date-as-number.csv": [MILLS | {"updated": "20240305"}],
    "two-header-rows.csv": [MILLS | {"publisher": "Grünverlag", "publisher_url": "https://verlag.example.org/"}],
    "kbart.txt": [MILLS | {"publisher": "Grünverlag", "access": "freier Zugriff"}],
    "no-header.csv": [MILLS | {"access": "frei"}, HERBS | {"access": "frei"}],
    "web-page.xls": [MILLS],
    "entities.csv": [FREE | {"name": "Études Marines & Ports", "url": "https://etudes.example.org/?a=1&b=2"}],
    "trademark-cp1252.csv": [FREE | {"name": "MoorFinder™ Plus", "url": "https://f13-0.example.org/"}],
}


@pytest.mark.parametrize("name", RIGHT)
def test_a_list_gives_its_values(name):
    assert values(shared(f"cases/lists/{name}").read_bytes(), attended=True) == RIGHT[name]


def test_a_first_list_keeps_its_remark_inside_and_its_prices_out():
    found = values(shared("cases/lists/first-list.xlsx").read_bytes())
    assert (len(found), found[0]["name"], found[0]["internal_note"]) == (10, "Scopus", "Kündigung bis 30.9.")
    assert "24000" not in repr(found)


def test_the_years_that_a_data_set_covers_are_no_licence():
    found = values(shared("samples/lists/zuerich-ogd-de.csv").read_bytes())
    assert len(found) == 796
    assert not any("licence_start" in record or "licence_end" in record for record in found)
