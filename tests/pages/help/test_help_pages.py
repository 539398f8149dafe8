"""The help in the product: its pages, its search, and the links that lead to it."""

from urllib.parse import unquote

import pytest
from django.test import Client
from lxml import html

from metadata_tool.pages.help.reading import pages_in, read
from metadata_tool.pages.help.routes import EXPLAINED, PAGE_OF_ADMIN_PATH, PAGE_OF_ROUTE
from tests.portal.test_route_rights import ROUTES, address, all_routes, world  # noqa: F401

pytestmark = pytest.mark.django_db


def opened(client, url, **query):
    response = client.get(url, query)
    assert response.status_code == 200, url
    return html.fromstring(response.text)


def speaking(language):
    return Client(headers={"Accept-Language": language})


def hits(language, query):
    return opened(speaking(language), "/help/", q=query).xpath("//*[contains(@class, 'help-hits')]//a/@href")


def test_a_page_needs_no_login_and_is_in_the_readers_language():
    assert opened(speaking("de-AT"), "/help/undoing/").findtext(".//h1") == "Eine Lieferung rückgängig machen"
    assert opened(speaking("en-GB"), "/help/undoing/").findtext(".//h1") == "Undo a delivery"
    assert opened(speaking("fr"), "/help/undoing/").findtext(".//h1") == "Eine Lieferung rückgängig machen"


@pytest.mark.parametrize("path", ["nothing/", "undoing.md", "..%2FREADME/", "en/undoing/"])
def test_there_is_no_other_page(client, path):
    assert client.get(f"/help/{path}").status_code == 404


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_contents_lead_to_every_page_and_each_link_to_its_place(language):
    client = speaking(language)
    listed = opened(client, "/help/").xpath("//main//a/@href")
    assert len(listed) == len(pages_in(language))
    pages = {url: opened(client, url) for url in listed}
    for url, page in pages.items():
        for link in page.xpath("//article//a/@href[not(starts-with(., 'https:'))]"):
            path, _mark, anchor = unquote(link).partition("#")
            assert anchor in ["", *pages[path or url].xpath("//@id")], (url, link)


def test_html_and_scripts_in_a_page_stay_text():
    page = html.fromstring(read("a", "# A\n\n<script>x()</script> <b>b</b> [c](javascript:x())").html)
    assert {element.tag for element in page.iterdescendants()} == {"h1", "p"}
    assert "<b>b</b>" in page.text_content()


def test_each_cell_names_its_column_and_has_no_inline_style():
    page = html.fromstring(read("a", '# A\n\n| "x" | `y` |\n|:-:|--:|\n| 1 | 2 |\n\n| z |\n|---|\n| 3 |').html)
    assert page.xpath("//td/@data-label") == ['"x"', "y", "z"]
    assert page.xpath("//@style") == []


def test_a_repeated_heading_gets_an_anchor_of_its_own():
    assert [section.anchor for section in read("a", "# A\n## Für B\n## Für B").sections] == ["a", "für-b", "für-b-1"]


def test_a_page_without_a_title_is_named():
    with pytest.raises(ValueError, match=r"untitled\.md"):
        read("untitled", "Text")


@pytest.mark.parametrize(
    ("language", "query", "first"),
    [
        ("de", "Wie verlängere ich eine Lizenz?", "/help/licences/"),
        ("de", "lieferung rueckgaengig", "/help/undoing/"),
        ("de", "Passwort vergessen", "/help/account/#passwort-vergessen"),
        ("de", "Excel importieren", "/help/deliveries/"),
        ("de", "exportieren", "/help/downloads/"),
        ("de", "Permalink", "/help/lasting-addresses/"),
        ("de", "Etikett", "/help/copies/"),
        ("de", "COUNTER", "/help/usage/#was-die-zahlen-aussagen"),
        ("de", "Wie gebe ich eine RVK-Notation ein?", "/help/chains/"),
        ("de", "Lizenz versehentlich verlängert", "/help/licences/#versehentlich-verlängert"),
        (
            "de",
            "Ich habe versehentlich verlängert, was tun?",
            "/help/licences/#versehentlich-verlängert",
        ),
        ("en", "How do I enter an RVK notation?", "/help/chains/"),
        ("en", "I have renewed a licence by mistake", "/help/licences/#renewed-by-mistake"),
        ("en", "how do I renew licences", "/help/licences/"),
        ("en", "undo merge xylophone", "/help/merging/#undo-a-merge"),
    ],
)
def test_the_search_leads_to_the_section(language, query, first):
    assert hits(language, query)[0] == first


@pytest.mark.parametrize("query", ["Xylophon", "und", "\0", '"><xyzzy>', "x" * 5000])
def test_a_search_without_a_hit_says_so_and_keeps_the_contents(client, query):
    page = opened(client, "/help/", q=query)
    assert "Keine Hilfeseite" in page.text_content()
    assert page.xpath("//a[@href='/help/licences/']")
    assert page.xpath("//xyzzy") == []


def test_every_route_for_librarians_has_one_help_page():
    for_librarians = {name for name, path in all_routes() if path.startswith(("/tool/", "/accounts/"))}
    assert sorted(route for routes in EXPLAINED.values() for route in routes) == sorted(for_librarians)
    assert {*EXPLAINED, *PAGE_OF_ADMIN_PATH.values()} <= set(pages_in("en"))


def test_every_page_of_the_tool_links_to_its_help_once(world, client_for):  # noqa: F811
    actors, values = world
    client, seen = client_for(actors["central"]), 0
    for name, page in PAGE_OF_ROUTE.items():
        content = client.get(address(name, ROUTES[name], values)).getvalue() if ROUTES[name].method == "get" else b""
        if b"<!doctype html>" in content:
            seen += 1
            assert html.fromstring(content).xpath("//a[@rel='help']/@href") == [f"/help/{page}/"], name
    assert seen > 40


@pytest.mark.parametrize(
    ("url", "page"),
    [
        ("/admin/", "central-office"),
        ("/admin/catalogue/entry/duplicates/", "merging"),
        ("/admin/concordance/discipline/", "consortium-portal"),
        ("/admin/vocabularies/upload/add/", "vocabularies"),
        ("/libraries/OWN/subjects/mathematik/", None),
        ("/libraries/OWN/subjects/mathematik/?arrange", "arranging"),
    ],
)
def test_the_admin_and_arranging_link_to_their_help_but_readers_pages_do_not(cast, client_for, url, page):
    cast.publish()
    response = client_for(cast.central if url.startswith("/admin/") else cast.owner).get(url)
    assert response.status_code == 200
    assert html.fromstring(response.text).xpath("//a[@rel='help']/@href") == ([f"/help/{page}/"] if page else [])
