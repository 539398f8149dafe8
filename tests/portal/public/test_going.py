"""Where a lasting address leads, and which requests count as a click."""

from urllib.parse import unquote

import pytest
from django.test import Client

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry
from metadata_tool.libraries.models import Library
from metadata_tool.links.fetching import _HEADERS as LINK_CHECKER
from metadata_tool.schema.fields import FIELD
from tests.cast import MINIMAL, adopt, edit, fresh, give_up, in_days, merge, undo_merge
from tests.publications.titles import THESIS, publish
from tests.usage.clicking import FIREFOX, LICENSED, click, empty_spool, totals  # noqa: F401

PROXY = "https://proxy.example/login?url="


def use_proxy(code, placeholder="{url}"):
    Library.objects.filter(code=code).update(proxy_template=PROXY + placeholder)


def target(code, identifier):
    answer = click(code, identifier)
    assert answer.status_code == 302
    return answer["Location"]


def test_it_leads_to_the_librarys_own_url_through_its_proxy(cast):
    entry = cast.publish(access=LICENSED)
    use_proxy("COP")
    use_proxy("WRI")
    adopt(cast.copier, entry, url="https://eigen.example/?a=1&b=2")
    adopt(cast.writer, entry, use_proxy="no")
    assert target("COP", entry.identifier) == f"{PROXY}https://eigen.example/?a=1&b=2"
    assert target("WRI", entry.identifier) == target("OWN", entry.identifier) == MINIMAL.url
    edit(cast.owner, entry, url="https://neu.example/")
    assert target("OWN", entry.identifier) == "https://neu.example/"
    assert [totals(actor) for actor in (cast.owner, cast.copier, cast.stranger)] == [
        {"OWN00001": 2},
        {"OWN00001": 1},
        {},
    ]


def test_a_free_resource_needs_no_holding_and_no_proxy(cast):
    entry = cast.publish()
    use_proxy("COP")
    assert target("COP", entry.identifier) == MINIMAL.url
    adopt(cast.copier, entry, url="https://eigen.example/")
    assert target("COP", entry.identifier) == "https://eigen.example/"
    give_up(cast.copier, entry)
    assert target("COP", entry.identifier) == MINIMAL.url
    assert totals(cast.copier) == {entry.identifier: 3}


def test_another_librarys_identifier_gives_nothing_of_that_library(cast):
    entry = cast.publish(access=LICENSED)
    theirs = adopt(cast.copier, entry, url="https://eigen.example/").identifier
    assert target("COP", theirs) == "https://eigen.example/"
    assert target("OWN", theirs) == MINIMAL.url
    assert target("STR", theirs) == "/libraries/STR/resources/OWN00001/"


def test_nothing_in_the_request_changes_the_target(cast, client):
    address = f"/libraries/OWN/go/{cast.publish().identifier}/"
    headers = {"Referer": "https://fremd.example/", "X-Forwarded-Host": "fremd.example"}
    assert client.get(f"{address}?url=https://fremd.example/&next=/x", headers=headers)["Location"] == MINIMAL.url
    for path in (
        f"{address}/fremd.example/",
        f"{address[:-1]}%0D%0AX:1/",
        f"{address[:-1]}%00/",
        "/libraries/%00/go/x/",
    ):
        assert client.get(path).status_code == 404
    assert client.post(address).status_code == 405


@pytest.mark.parametrize("placeholder", ["", "{url}", "{url_encoded}"])
@pytest.mark.parametrize("url", ["https://bücher.example/Wörter buch?q=ß#Maß", "https://lang.example/"])
def test_any_stored_url_arrives_whole(cast, url, placeholder):
    if "lang" in url:
        url = url.ljust(FIELD["url"].own_length or FIELD["url"].length, "𠀀")
    entry = cast.publish(access=LICENSED, url=url)
    if placeholder:
        use_proxy("OWN", placeholder)
    location = target("OWN", entry.identifier)
    assert location.isascii()
    assert " " not in location
    assert unquote(unquote(location)) == (PROXY if placeholder else "") + url


@pytest.mark.parametrize("placeholder", ["", "{url}"])
@pytest.mark.parametrize("url", ["javascript:alert(1)", "//fremd.example/", "file:///etc/hosts"])
def test_a_stored_value_that_is_no_web_address_is_not_followed(cast, url, placeholder):
    entry = cast.publish(access=LICENSED)
    if placeholder:
        use_proxy("OWN", placeholder)
    Entry.objects.update(data=entry.data | {"url": url})
    assert target("OWN", entry.identifier) == "/libraries/OWN/resources/OWN00001/"


@pytest.mark.parametrize("case", ["not held", "given up", "ended", "not begun", "CD-ROM", "withdrawn"])
def test_without_a_way_in_it_leads_to_the_page_and_counts_nothing(cast, client, case):
    entry = cast.publish(access=LICENSED, url="" if case == "CD-ROM" else MINIMAL.url)
    term = {"ended": {"licence_end": in_days(-1)}, "not begun": {"licence_start": in_days(1)}}
    if case != "not held":
        adopt(cast.copier, entry, **term.get(case, {}))
    if case == "given up":
        give_up(cast.copier, entry)
    if case == "withdrawn":
        operations.withdraw(cast.owner, entry.identifier, fresh(entry).version)
    page = target("COP", entry.identifier)
    assert (page, totals(cast.copier)) == ("/libraries/COP/resources/OWN00001/", {})
    assert client.get(page).status_code == (410 if case == "withdrawn" else 200)


def test_a_publication_is_no_database(cast):
    identifier = publish(cast.owner, THESIS).identifier
    assert (target("OWN", identifier), totals(cast.owner)) == (f"/libraries/OWN/publications/{identifier}/", {})


def test_drafts_and_unknown_ones_do_not_exist(cast):
    draft, entry = cast.draft(), cast.publish(name="Zwei")
    asked = [("OWN", draft.identifier), ("OWN", "OWN99999"), ("XXX", entry.identifier)]
    assert {click(*address).status_code for address in asked} == {404}


def test_every_identifier_outlives_a_merge_its_undoing_and_a_hand_over(cast):
    kept, dropped = (
        cast.publish(access=LICENSED),
        cast.publish(name="Zwei", access=LICENSED, url="https://zwei.example/"),
    )
    identifiers = [dropped.identifier, adopt(cast.copier, dropped).identifier]
    merge(cast, kept, dropped)
    assert {target("COP", one) for one in [*identifiers, kept.identifier]} == {"https://zwei.example/"}
    assert target("OWN", dropped.identifier) == MINIMAL.url
    undo_merge(cast)
    operations.hand_over(cast.owner, dropped.identifier, fresh(dropped).version, cast.writer.library)
    assert {target(code, one) for one in identifiers for code in ("COP", "OWN")} == {"https://zwei.example/"}


def test_the_answer_is_not_kept_and_tells_nobody_anything(cast, client_for, django_assert_num_queries):
    entry = cast.publish(access=LICENSED)
    holding, librarian = adopt(cast.copier, entry), client_for(cast.copier)
    with django_assert_num_queries(4):
        answer = librarian.get(f"/libraries/COP/go/{entry.identifier}/", headers={"User-Agent": FIREFOX})
    assert (answer.status_code, answer.cookies, answer.wsgi_request.session.accessed) == (302, {}, False)
    assert "no-store" in answer["Cache-Control"]
    assert (answer["Referrer-Policy"], answer["X-Robots-Tag"]) == ("no-referrer", "noindex, nofollow")
    with django_assert_num_queries(5):
        click("COP", holding.identifier)
    assert "Disallow: /libraries/*/go/\n" in librarian.get("/robots.txt").text


@pytest.mark.parametrize(
    "headers",
    [
        {"User-Agent": ""},
        {"User-Agent": LINK_CHECKER["User-Agent"]},
        {"User-Agent": "Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)"},
        {"User-Agent": "Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko; compatible; GPTBot/1.2)"},
        {"User-Agent": "Slackbot-LinkExpanding 1.0"},
        {"User-Agent": "WhatsApp/2.23.20.0"},
        {"User-Agent": "MoodleBot/4.3"},
        {"User-Agent": "curl/8.1"},
        {"Sec-Purpose": "prefetch;prerender"},
        {"Purpose": "prefetch"},
        {"X-Purpose": "preview"},
        {"X-Moz": "prefetch"},
        {"Sec-Fetch-Mode": "no-cors"},
    ],
    ids=str,
)
def test_robots_and_previews_are_led_on_but_not_counted(cast, headers):
    answer = click("OWN", cast.publish().identifier, **headers)
    assert (answer["Location"], totals(cast.owner)) == (MINIMAL.url, {})


def test_browsers_count_but_not_when_they_only_ask_for_the_head(cast):
    entry = cast.publish()
    agents = [
        "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/141.0.0.0 Safari/537.36 Edg/141.0.0.0",
        "Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X) AppleWebKit/605.1.15 Version/18.5 Safari/604.1",
        "Mozilla/5.0 (Linux; Android 10; CUBOT X30) AppleWebKit/537.36 Chrome/120.0 Mobile Safari/537.36",
    ]
    for agent in agents:
        click("OWN", entry.identifier, **{"User-Agent": agent, "Sec-Fetch-Mode": "navigate"})
    head = Client(headers={"User-Agent": FIREFOX}).head(f"/libraries/OWN/go/{entry.identifier}/")
    assert (head["Location"], totals(cast.owner)) == (MINIMAL.url, {entry.identifier: 3})
