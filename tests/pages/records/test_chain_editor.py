"""The steps of the chain editor, with and without an authority file."""

import pytest
from lxml import html

from tests.pages.forms import texts
from tests.vocabularies.files import load_all

NOTE = "No authority file is loaded"


@pytest.fixture
def step(cast, client_for):
    client = client_for(cast.owner)
    return lambda value, do: client.post("/tool/indexing/chain/", {"value": value, "do": do})


def chain_of(answer):
    return html.fromstring(answer.text).get("data-value")


@pytest.mark.parametrize(
    ("typed", "chain"),
    [
        ("Berlin ; Theater ; Bibliographie", "g Berlin ; s Theater ; f Bibliographie"),
        ("Fontane, Theodor ; Briefsammlung 1850-1898", "p Fontane, Theodor ; f Briefsammlung 1850-1898"),
        ("Münster <Westfalen> ; Schule ; 1900 – 1950", "g Münster <Westfalen> ; s Schule ; z Geschichte 1900-1950"),
        ("Preußen ; 19. Jahrhundert", "g Preußen ; z Geschichte 1800-1900"),
        ("Englisch ; Grammatik ; Geschichte", "g Englisch ; s Grammatik ; z Geschichte"),
        ("Max-Planck-Gesellschaft ; Siemens AG", "k Max-Planck-Gesellschaft ; k Siemens AG"),
        ("Universität Potsdam ; Bibliothek ; Gesellschaft", "k Universität Potsdam ; s Bibliothek ; s Gesellschaft"),
        ("Karte ; Bibliographie", "s Karte ; f Bibliographie"),
        ("Enzyklopädie", "f Enzyklopädie"),
        ("s Berlin ; ; t Faust", "s Berlin ; t Faust"),
        ("g Berlin ; s Theater ; s Musik ((321))", "g Berlin ; s Theater ; s Musik ((321))"),
    ],
)
def test_categories_are_guessed(step, typed, chain):
    assert chain_of(step("", f"add {typed}")) == chain


def test_three_words_give_three_choices_and_no_error(step):
    answer = step("g Berlin ; s Theater", "add Bibliographie")
    assert texts(answer, "//option[@selected]") == ["Place (g)", "Topic (s)", "Form (f)"]
    assert len(texts(answer, "(//select)[1]/option")) == 8
    assert texts(answer, "//*[@class='remarks']/li | //button[starts-with(@data-do, 'propose')]") == []


def test_the_authority_file_goes_before_a_guess(step):
    load_all()
    assert chain_of(step("", "add Chemnitz ; Velo")) == "g Chemnitz {3-3} ; s Fahrrad {2-2}"
    assert texts(step("", "add Radweg"), "//*[@class='buttons']/button") == ["Propose “Radweg” for the authority file"]


@pytest.mark.parametrize(
    ("before", "do", "after"),
    [
        ("s Geheimland", "categorise 0 g", "g Geheimland"),
        ("s Berlin ; s Karte", "categorise 1 f", "s Berlin ; f Karte"),
        ("s Goethe / t Faust {4128140-8}", "categorise 0 p", "p Goethe / t Faust"),
        ("s Berlin", "categorise 0 ", "s Berlin"),
        ("k Berln {4005728-8} ; s Theater", "rename 0 Berlin", "k Berlin ; s Theater"),
        ("s Berlin", "rename 0 g Berlin", "g Berlin"),
        ("s Berlin Theater", "rename 0 Berlin ; Theater", "g Berlin ; s Theater"),
        ("g Berlin ; s Theater", "rename 0 ", "s Theater"),
        ("g Berlin", "rename 7 Bonn", "g Berlin"),
        ("", "toggle 21", ""),
    ],
)
def test_a_heading_is_corrected_in_its_place(step, before, do, after):
    assert chain_of(step(before, do)) == after


def test_a_stored_heading_without_a_category_is_not_changed_by_looking_at_it(step):
    answer = step("Berlin", "")
    assert (chain_of(answer), texts(answer, "//option[1]")) == ("Berlin", ["Please choose"])


def test_the_form_says_when_no_authority_file_is_loaded(cast, client_for):
    client = client_for(cast.owner)
    assert NOTE in client.get("/tool/resources/new/").text
    load_all()
    assert NOTE not in client.get("/tool/resources/new/").text


def test_a_chain_typed_into_the_plain_input_gets_its_categories(step):
    assert chain_of(step("Bach, Johann Sebastian ; Kantate", "tidy")) == "p Bach, Johann Sebastian ; s Kantate"


@pytest.mark.parametrize(("no_url", "offered"), [("ask", []), ("meant", ["+ CD-ROM"])])
def test_a_cd_rom_is_offered_as_the_carrier_only_where_it_is_meant(cast, client_for, no_url, offered):
    form = {"value": "s Musik", "type": "Datenbank", "no_url": no_url}
    assert texts(client_for(cast.owner).post("/tool/indexing/chain/", form), "//ul//button") == offered


def test_the_form_says_when_no_classification_is_loaded(cast, client_for):
    client = client_for(cast.owner)
    assert "No classification is loaded" in client.get("/tool/resources/new/").text
    load_all()
    assert "No classification is loaded" not in client.get("/tool/resources/new/").text
