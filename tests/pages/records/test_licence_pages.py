"""Licences in the holdings list, on the start page, in the history, and in the central office's form."""

import pytest

from concordance.models import ContentType, ResourceType
from metadata_tool.catalogue.models import Holding
from tests.cast import DESCRIBED, HELD, adopt, download, holding_of, in_days, member
from tests.pages.forms import filled_form, form_values, texts

NAMES = "//tbody//a[@class='name']"


@pytest.fixture
def holdings(cast, clock):
    cast.publish(name="Abgelaufen", licence_kind="local", licence_end="2021-01-31")
    cast.publish(name="Bald", licence_kind="national", licence_end=in_days(30), trial="yes")
    cast.publish(name="Kündbar", licence_kind="local", licence_end=in_days(200), cancel_by=in_days(10))
    cast.publish(name="Später", access="lizenzierter Zugriff", licence_start="2070-03-01")
    adopt(cast.copier, cast.publish(name="Unbefristet", content_types=["Zeitung"]), **HELD)


def test_the_holdings_list_says_in_words_what_has_ended(cast, client_for, holdings):
    cells = texts(client_for(cast.owner).get("/tool/holdings/"), "//td[@class='licence']")
    assert (cells[0], cells[3], cells[4]) == ("Local licence ended on 31/01/2021", "begins on 01/03/2070", "")
    assert cells[1].startswith("National licence Trial access ends on ")
    assert " cancel by " in cells[2]


@pytest.mark.parametrize(
    ("query", "initials"),
    [
        ({"licence_kind": "local"}, "AK"),
        ({"licence_kind": "none"}, "S"),
        ({"term": "ended"}, "A"),
        ({"term": "ending"}, "B"),
        ({"term": "cancel"}, "K"),
        ({"term": "upcoming"}, "S"),
        ({"term": "running"}, "BKU"),
        ({"term": "open"}, "S"),
        ({"trial": "yes"}, "B"),
        ({"trial": "no", "licence_end": "2099-01-01"}, "AK"),
        ({"cancel_by": "2099-01-01"}, "K"),
        ({"content": "Zeitung"}, "U"),
        ({"sort": "cancel_by"}, "KABSU"),
    ],
)
def test_the_holdings_list_filters_by_the_librarys_own_licences(cast, client_for, holdings, query, initials):
    client = client_for(cast.owner)
    assert "".join(name[0] for name in texts(client.get("/tool/holdings/", query), NAMES)) == initials
    batch = client.get("/tool/deliveries/batch/", query | {"held": "yes"})
    assert batch.context["count"] == len(initials)


def test_renewing_is_one_click_on_the_start_page(cast, client_for, clock):
    entry, client = cast.publish(licence_end=in_days(-3)), client_for(cast.owner)
    assert download(cast.owner, "kobv-txt") == b""
    assert "no longer appears in your portal" in texts(client.get("/tool/"), "//*[@id='licences-due']//li")[0]
    assert (
        texts(client_for(member(cast.owner.library, "reader")).get("/tool/"), "//*[@id='licences-due']//button") == []
    )
    form = filled_form(client, "/tool/", "//*[@id='licences-due']//form", from_start="")
    answers = [client.post(f"{entry.get_absolute_url()}renew/", form, follow=True) for _twice in range(2)]
    assert ["is renewed by a year" in answer.text for answer in answers] == [True, False]
    assert (texts(answers[0], "//*[@id='licences-due']"), Holding.objects.get().version) == ([], 2)
    assert b"OWN00001" in download(cast.owner, "kobv-txt")


def test_the_history_words_each_newer_value(cast, client_for):
    entry = cast.publish()
    adopt(cast.copier, entry)
    adopt(cast.copier, entry, **HELD, **DESCRIBED)
    rows = texts(client_for(cast.copier).get(f"{entry.get_absolute_url()}history/"), "//section[1]//tbody/tr")
    assert len(rows) == len(HELD) + len(DESCRIBED)
    assert {
        "Kind of licence – National licence",
        "Licence ends – 17/07/2077",
        "Link through our proxy yes no",
        "Further links – App; für (alle) · https://app.example/a?b=1;c https://zweiter.example/",
    } < set(rows)


def test_the_central_office_enters_a_licence_and_each_library_sees_it_until_told(cast, client_for):
    entry, office = cast.publish(licence_kind="local"), client_for(cast.central)
    address, form = f"{entry.get_absolute_url()}licence/", "//main/form"
    assert address in office.get(f"/admin/catalogue/entry/{entry.pk}/change/").text
    days = {"licence_start": "2070-01-02", "licence_end": "2070-01-01"}
    assert len(texts(office.post(address, filled_form(office, address, form)), "//*[@class='field-error']")) == 1
    refused = office.post(address, filled_form(office, address, form, libraries=["OWN", "COP"], **days))
    assert texts(refused, "//*[@class='field-error']") == ["The licence cannot end before it begins."]
    assert "for 2 libraries" in office.post(address, form_values(refused, form, licence_start=""), follow=True).text
    assert filled_form(office, address, form)["libraries"] == ["COP", "OWN"]

    def told(actor):
        return " ".join(texts(client_for(actor).get("/tool/"), "//*[@id='licence-news']//li"))

    assert "added it to your holdings" in told(cast.copier)
    assert "Kind of licence Local licence Consortium licence" in told(cast.owner)
    client = client_for(cast.owner)
    client.post(f"{address}seen/", filled_form(client, "/tool/", "//*[@id='licence-news']//form"))
    assert (told(cast.owner), told(cast.writer), bool(told(cast.copier))) == ("", "", True)


def test_another_library_is_no_holder_outside_its_term(cast, client_for):
    entry = cast.publish()
    adopt(cast.copier, entry, licence_end="2021-01-01")
    page = client_for(cast.stranger).get(entry.get_absolute_url())
    assert [library.code for library in page.context["holders"]] == ["OWN"]
    assert "Your licence has ended." in client_for(cast.copier).get(entry.get_absolute_url()).text


def test_the_central_office_adds_a_content_type_which_then_stays(cast, client_for):
    office, kind = client_for(cast.central), ResourceType.objects.create(name="Lernplattform")
    office.post("/admin/concordance/contenttype/add/", {"name": "Kurse", "english": "Courses", "kobv_type": kind.pk})
    entry = cast.publish(type="", content_types=["Kurse"])
    assert holding_of(cast.owner, entry).record.type == "Lernplattform"
    assert b"ICN:\twww,f\n" in download(cast.owner, "kobv-txt", scope="portal")
    assert "Courses" in office.get(entry.get_absolute_url()).text
    address = f"/admin/concordance/contenttype/{ContentType.objects.get(name='Kurse').pk}/delete/"
    assert office.post(address, {"post": "yes"}).status_code == 403


def test_readers_get_the_librarys_links_and_its_notice_up_to_its_last_day(cast, client, clock):
    entry = cast.publish(description="Deutsch", **DESCRIBED)
    links = ['<b>"App"</b> · neu|https://app.example/?a="b"']
    adopt(cast.copier, entry, links=links, notice="Wartung", notice_until=in_days(0), reach="on-site")
    address = f"/libraries/COP/resources/{entry.identifier}/"
    page = client.get(address)
    assert texts(page, """//a[@href='https://app.example/?a="b"']""") == ['<b>"App"</b> · neu']
    assert ["Wartung" in page.text, "Nur vor Ort" in page.text, "First line" in page.text] == [True, True, False]
    assert "Wartung" not in client.get(f"/resources/{entry.identifier}/").text
    clock.shift(86_400)
    page = client.get(address, headers={"Accept-Language": "en"})
    assert ["Wartung" in page.text, "First line" in page.text] == [False, True]
    for query in ("second line", "Nachschlagewerk", "2684381-8", "dbis 1815"):
        assert len(client.get("/api/v1/resources", {"q": query}).json()["items"]) == 1


def test_a_resources_page_names_another_with_its_number_if_the_reader_may_know_it(cast, client_for):
    cast.publish(name="Erste", identifiers=["dbis 7"])
    cast.draft(name="Geheim", identifiers=["dbis 7"])
    cast.publish(name="Andere", identifiers=["dbis 77"])
    address = cast.publish(url="https://dbis.ur.de/resources/7").get_absolute_url()
    page = client_for(cast.copier).get(address)
    assert texts(page, "//*[contains(@class, 'notice-warning')]/a") == ["Erste"]
    assert "DBIS-ID 7" in page.text


def test_the_download_page_names_the_missing_fields_in_one_line(cast, client_for, holdings):
    page = client_for(cast.owner).get("/tool/downloads/")
    (line,) = texts(page, "//p[starts-with(., 'Not written')]")
    assert ("Kind of licence" in line, len(texts(page, "//ul[@class='findings']/li"))) == (True, 2)
