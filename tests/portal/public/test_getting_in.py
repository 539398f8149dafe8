"""What a row and a page tell a reader about the way in."""

import pytest
from lxml import html

from metadata_tool.libraries.models import Library
from tests.cast import adopt, in_days
from tests.pages.forms import texts
from tests.portal.public.reading import LICENSED, listed

COP, FREE = "/libraries/COP/", "freier Zugriff"
PROXY = "https://p.example/login?url={url}"
WAY = "//span[contains(@class, 'way')]"
REMOTE, ON_SITE = "Auch von zu Hause, mit Anmeldung", "Nur vor Ort"


def buttons(response):
    return html.fromstring(response.text).xpath("//main//a[contains(@class, 'open') or @class='further']/@href")


@pytest.mark.parametrize(
    ("access", "proxy", "own", "words", "reaches"),
    [
        (FREE, PROXY, {}, "Frei zugänglich", ["home"]),
        (FREE, "", {"reach": "remote"}, "Frei zugänglich", ["home"]),
        (FREE, "", {"reach": "registration"}, "Frei, nach Registrierung", ["home", "registration"]),
        (FREE, "", {"url": ""}, ON_SITE, ["on-site"]),
        (LICENSED, "", {"reach": "remote"}, REMOTE, ["home", "remote"]),
        (LICENSED, PROXY, {"reach": "on-site"}, ON_SITE, ["on-site"]),
        (LICENSED, PROXY, {"reach": "registration"}, "Nach persönlicher Registrierung", ["home", "registration"]),
        (LICENSED, PROXY, {}, REMOTE, ["home", "remote"]),
        (LICENSED, PROXY, {"url": ""}, ON_SITE, ["on-site"]),
        (LICENSED, "", {"url": "https://ezproxy.uni.example/login?url=https://a.example/"}, REMOTE, ["home", "remote"]),
        (LICENSED, PROXY, {"use_proxy": "no"}, "Von der Bibliothek lizenziert", []),
        (LICENSED, "", {}, "Von der Bibliothek lizenziert", []),
        (LICENSED, "", {"access": FREE}, "Frei zugänglich", ["home"]),
    ],
)
def test_row_page_and_facet_agree_on_the_way_in(cast, client, access, proxy, own, words, reaches):
    Library.objects.filter(code="COP").update(proxy_template=proxy)
    adopt(cast.copier, cast.publish(access=access), **own)
    client.get("/choose/?library=COP")
    for root in (COP, "/"):
        assert [texts(client.get(root + path), WAY)[0] for path in ("a-z/", "resources/OWN00001/")] == [words] * 2
        found = [x for x in ("home", "remote", "on-site", "registration") if listed(client, f"{root}search/", reach=x)]
        assert found == reaches


def test_without_a_running_licence_a_page_says_where_there_is_one_and_offers_no_way_in(cast, client):
    adopt(
        cast.copier,
        cast.publish(access=LICENSED, reach="on-site"),
        licence_end=in_days(-1),
        links=["App|https://app.example/"],
    )
    page = client.get(f"{COP}resources/OWN00001/")
    assert texts(page, WAY) == ["Hier nicht lizenziert", ON_SITE]
    assert texts(page, "//span[@class='holders']") == ["Verfügbar bei: OWN kurz"]
    assert texts(page, "//a[contains(@class, 'open')]") == ["Seite des Anbieters"]


def test_further_links_and_a_current_notice_stand_in_the_row_and_on_the_page(cast, client):
    entry = cast.publish(access=LICENSED)
    links = ["<App>|https://app.example/", "|https://hilfe.example/a"]
    adopt(cast.copier, entry, links=links, notice="Heute <Wartung>.", notice_until=in_days(0))
    for path in ("search/", "subjects/mathematik/", "resources/OWN00001/"):
        page = client.get(COP + path)
        assert buttons(page) == [f"{COP}go/OWN00001/", "https://app.example/", "https://hilfe.example/a"]
        assert all(text in texts(page, "//main")[0] for text in ("<App>", "hilfe.example", "Heute <Wartung>."))
    assert "Wartung" not in client.get("/search/").text
    adopt(cast.copier, entry, notice_until=in_days(-1))
    assert "Wartung" not in client.get(f"{COP}search/").text


def test_content_type_and_kind_of_licence_are_facets(cast, client):
    adopt(cast.copier, cast.publish(name="Blatt", access=LICENSED, content_types=["Zeitung"]), licence_kind="national")
    adopt(
        cast.copier,
        cast.publish(name="Buch", access=LICENSED, licence_kind="fid"),
        content_types=["E-Books"],
        reach="on-site",
    )
    page = html.fromstring(client.get(f"{COP}search/").text)
    links = {link[0].text: link.get("href") for link in page.xpath("//nav[@id='facets']//li/a")}
    wanted = {"Zeitung": ["Blatt"], "E-Books": ["Buch"], "Nationallizenz": ["Blatt"], ON_SITE: ["Buch"]}
    assert {text: listed(client, f"{COP}search/{links[text]}") for text in wanted} == wanted
    assert "FID-Lizenz" not in links


def test_the_consortiums_portal_remembers_the_readers_library(cast, client):
    adopt(cast.copier, cast.publish(name="Eigen", access=LICENSED), reach="remote", notice="Wartung")
    cast.publish(name="Fremd", access=LICENSED)
    assert texts(client.get("/search/"), WAY) == ["Lizenzpflichtig"] * 2
    assert "library" not in client.get(COP).cookies
    assert client.get("/choose/", {"library": "COP", "next": "/search/?q="}).url == "/search/?q="
    page = client.get("/search/")
    assert texts(page, WAY) == [REMOTE, "Von Ihrer Bibliothek nicht lizenziert"]
    assert (buttons(page), texts(page, "//div[@class='row-notice']")) == ([f"{COP}go/OWN00001/"], ["Wartung"])
    assert "Cookie" in page["Vary"]
    assert buttons(client.get("/libraries/OWN/search/"))[0] == "/libraries/OWN/go/OWN00001/"
    client.get("/choose/?library=")
    assert texts(client.get("/search/"), WAY) == ["Lizenzpflichtig"] * 2


def test_choosing_leads_only_to_this_site_and_a_stale_choice_is_ignored(cast, client):
    for elsewhere in ("https://fremd.example/", "//fremd.example/", "/\\fremd.example", "/a\nb"):
        assert client.get("/choose/", {"library": "COP", "next": elsewhere}).url == COP
    assert client.get("/choose/?library=XXX").status_code == 404
    client.cookies["library"] = "XXX"
    assert "Bibliothek wählen" in client.get("/").text
