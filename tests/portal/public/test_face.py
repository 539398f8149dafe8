import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from metadata_tool.libraries.actors import Actor
from portal.demo.faces import add_faces
from portal.storage.backups import back_up, restore
from tests.cast import add_library
from tests.libraries.faces import lettering, logo_of, set_up
from tests.pages.forms import texts

HOME = "/libraries/OWN/"
LOGO, SHEET = "//header//img[contains(@src, '/logo/')]/@src", "//link[contains(@href, '/colours/')]/@href"


def found(client, xpath, url=HOME):
    return html.fromstring(client.get(url).text).xpath(xpath)


def dress(actor):
    set_up(
        actor,
        logo=logo_of(lettering("navy")),
        colour="#ffdd00",
        welcome="<script>Hallo</script>\nZeile",
        contact_name="<i>Theke</i>",
        contact_email="a?b@own.example",
        contact_phone="+49 (0)30 123-4",
        home_url="https://own.example/",
        links=[{"label": "<b>Katalog", "url": 'https://own.example/?a="b'}],
    )


def test_the_portal_shows_the_face_and_texts_stay_text(cast, client):
    dress(cast.owner)
    links = ["mailto:a%3Fb@own.example", "tel:+49301234", 'https://own.example/?a="b']
    assert found(client, "//*[@class='library-card']//a/@href") == links
    assert found(client, "//footer//a/@href", f"{HOME}search/")[:3] == links
    assert "https://own.example/" in found(client, "//header//a/@href")
    card = texts(client.get(HOME), "//*[@class='library-card']")[0]
    assert [text for text in ("<script>Hallo</script>", "<i>Theke</i>", "<b>Katalog") if text not in card] == []


def test_no_other_portal_changes(cast, client):
    dress(cast.owner)
    for url in ("/", "/libraries/WRI/"):
        assert found(client, f"{LOGO} | {SHEET} | //a[contains(@href, 'own.example')]", url) == []


def test_the_welcome_is_in_the_pages_language_or_else_in_the_other(cast, client):
    def shown():
        pages = (client.get(HOME, headers={"Accept-Language": language}) for language in ("de", "en"))
        return [
            html.fromstring(page.text).xpath("//*[@class='welcome']/@lang | //*[@class='welcome']/text()")
            for page in pages
        ]

    german, english = ["de", "Hallo"], ["en", "Hello"]
    set_up(cast.owner, welcome="Hallo")
    assert shown() == [german, german]
    set_up(cast.owner, welcome_en="Hello")
    assert shown() == [german, english]
    set_up(cast.owner, welcome="")
    assert shown() == [english, english]


@pytest.mark.parametrize(
    ("xpath", "kind", "name", "other"),
    [(LOGO, "image/png", "logo", logo_of(lettering("red"))), (SHEET, "text/css; charset=utf-8", "colour", "#003366")],
)
def test_logo_and_colours_are_cached_under_an_address_that_changes_with_them(cast, client, xpath, kind, name, other):
    dress(cast.owner)
    [first] = found(client, xpath)
    answer = client.get(first)
    assert (answer["Content-Type"], answer["X-Content-Type-Options"]) == (kind, "nosniff")
    assert "max-age=31536000" in answer["Cache-Control"]
    assert not answer.cookies
    assert {
        client.get(first.replace(HOME, root)).status_code for root in ("/", "/libraries/WRI/", "/libraries/%00/")
    } == {404}
    set_up(cast.owner, **{name: other})
    [second] = found(client, xpath)
    assert client.get(first).url == second
    assert client.get(second).content != answer.content
    set_up(cast.owner, **{name: ""})
    assert (found(client, xpath), client.get(second).status_code) == ([], 404)


def test_a_face_takes_no_query_and_no_page_loads_the_picture(cast, client):
    def asked():
        with CaptureQueriesContext(connection) as queries:
            client.get(HOME)
        return [query["sql"] for query in queries]

    asked()
    before = asked()
    dress(cast.owner)
    after = asked()
    assert len(after) == len(before)
    assert [sum(table in sql for sql in after) for table in ('FROM "libraries_face"', "libraries_logo")] == [0, 0]


def test_a_backup_carries_the_face(cast, client, transactional_db):
    dress(cast.owner)
    shown, file = found(client, f"{LOGO} | {SHEET} | //footer//a/@href"), io.BytesIO()
    back_up(file)
    set_up(cast.owner, logo="", colour="", links=[])
    restore(file, lambda share: None)
    assert found(client, f"{LOGO} | {SHEET} | //footer//a/@href") == shown
    assert client.get(found(client, LOGO)[0]).content == logo_of(lettering("navy")).png


def test_two_of_the_demos_libraries_have_a_face(vocabularies, client):
    actors = {code: Actor(add_library(code), "manager") for code in ("MUS", "BSP", "FAB")}
    add_faces(actors)
    assert [len(found(client, f"{LOGO} | {SHEET}", f"/libraries/{code}/")) for code in actors] == [2, 0, 1]
