"""A reader's list as links, CSV and RIS, read by others' parsers."""

import csv
import io

import pytest
import rispy
from lxml import html

from tests.cast import adopt
from tests.portal.public.reading import LICENSED
from tests.publications.titles import THESIS, publish

GO = "http://testserver/libraries/COP/go/OWN00001/"
ELSEWHERE = "http://testserver/libraries/COP/resources/OWN00002/"


@pytest.fixture
def file_of(cast, client):
    held = cast.publish(name="=Zählwerk", access=LICENSED, publisher="Verlag", description="Eins.\nER -\nZwei.")
    adopt(cast.copier, held, reach="remote")
    cast.restrict(cast.publish(name="Verschlossen", access=LICENSED, description="Nicht zu kopieren."))
    cast.draft(name="Entwurf")
    return lambda name: client.get(f"/libraries/COP/list/{name}?ids=OWN00001,OWN00002,OWN00003").content.decode(
        "utf-8-sig"
    )


def test_links_lead_in_or_to_the_page_that_says_where(file_of):
    assert file_of("links").splitlines() == ["=Zählwerk", GO, "", "Verschlossen", ELSEWHERE]


def test_the_table_has_no_formula_and_no_description_that_may_not_be_copied(file_of):
    assert list(csv.reader(io.StringIO(file_of("csv")), delimiter=";"))[1:] == [
        ["'=Zählwerk", GO, "Auch von zu Hause, mit Anmeldung", "Verlag", "Eins.\nER -\nZwei."],
        ["Verschlossen", ELSEWHERE, "Hier nicht lizenziert", "", ""],
    ]


def test_ris_has_a_reference_for_each_resource(file_of):
    assert rispy.loads(file_of("ris")) == [
        {
            "type_of_reference": "DBASE",
            "title": "=Zählwerk",
            "publisher": "Verlag",
            "abstract": "Eins. ER - Zwei.",
            "urls": [GO],
        },
        {"type_of_reference": "DBASE", "title": "Verschlossen", "urls": [ELSEWHERE]},
    ]


def test_ris_cites_a_publication(cast, client):
    persons = ["Muster, Erika|aut", "Beispiel, Max|dgs", "Probe, Ida|edt"]
    entry = publish(
        cast.owner, THESIS.changed({"persons": persons, "name": "Titel", "subtitle": "Zusatz", "year": "[2019]"})
    )
    (found,) = rispy.loads(client.get(f"/list/ris?ids={entry.identifier}").text)
    keys = "type_of_reference", "title", "authors", "secondary_authors", "year"
    assert [found[key] for key in keys] == ["THES", "Titel: Zusatz", ["Muster, Erika"], ["Probe, Ida"], "2019"]
    assert "Beispiel" not in str(found)


def test_the_readers_files_come_first_and_the_exchange_formats_are_folded(cast, client):
    cast.publish()
    page = html.fromstring(client.get("/list/?ids=OWN00001").text)
    assert [
        x.text_content().strip() for x in page.xpath("//a[contains(@href, '?ids=')][@rel][not(ancestor::details)]")
    ] == ["Links", "CSV", "RIS"]
    assert "MARCXML" in page.xpath("//main//details")[0].text_content()
    assert [client.get(path).status_code for path in ("/list/ris", "/list/pdf?ids=OWN00001")] == [404, 404]
