"""From the ticks in a list to a batch edit and its undo, without scripts."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.models import Role
from metadata_tool.pages.records.ticks import MOST_TICKS
from tests.cast import deliver, member, merge, numbered, work
from tests.pages.deliveries import walking
from tests.pages.forms import form_values, texts
from tests.publications.titles import book, publish

ADD = {"operation": "add", "key": "keywords", "new": "Neu", "preview": ""}
TICKED, COUNT, NOTICES = "//tr[.//input[@checked]]//a", "//*[@data-count]", "//*[@id='ticks']/p[not(@hidden)]"


def press(client, page, text, tick=(), untick=(), **changes):
    """Sends the list's form as a browser does, with the boxes of these names changed."""
    tree, values = html.fromstring(page.text), form_values(page, "//form[@id='list']", **changes)
    for box in tree.xpath("//input[@form='list']"):
        if (box.checked or box.get("aria-label") in tick) and box.get("aria-label") not in untick:
            values.setdefault(box.name, []).append(box.get("value"))
    button = tree.xpath("//button[@form='list' or ancestor::form[@id='list']][contains(., $text)]", text=text)[0]
    if button.get("name"):
        values[button.get("name")] = button.get("value", "")
    return client.get(page.request["PATH_INFO"], values, follow=True)


def address(page):
    return page.wsgi_request.get_full_path()


def edited():
    return sorted(str(entry) for entry in Entry.objects.all() if entry.record.keywords)


def test_ticks_outlast_paging_and_searching_and_only_they_are_edited(cast, client_for):
    deliver(cast.owner, numbered(52))
    client = client_for(cast.owner)
    page = press(client, client.get("/tool/holdings/?sort=id"), "Next page", tick=["Quelle 1", "Quelle 2"])
    assert texts(page, NOTICES) == ["2 ticked records are not on this page. They count too."]
    page = press(client, page, "Previous page", tick=["Quelle 51"])
    assert (texts(page, TICKED), texts(page, COUNT)) == (["Quelle 1", "Quelle 2"], ["3"])
    page = press(client, page, "Search", untick=["Quelle 2"], q="Zebrastreifen")
    page = press(client, page, "Show all")
    assert (texts(page, COUNT), texts(page, "//h1/span")) == (["2"], ["52"])
    page = press(client, page, "for the ticked ones")
    assert texts(page, "//*[@id='scope']") == ["It applies to the 2 ticked records: Quelle 1 Quelle 51"]
    (back,) = html.fromstring(page.text).xpath("//a[.='Back to the list']/@href")
    assert (back.partition("?")[0], texts(client.get(back), COUNT)) == ("/tool/holdings/", ["2"])
    walking.commit(client, client.post(address(page), ADD).url)
    assert edited() == ["Quelle 1", "Quelle 51"]


def test_a_page_is_ticked_and_all_ticks_are_removed_without_leaving_it(cast, client_for):
    deliver(cast.owner, numbered(52))
    client = client_for(cast.owner)
    page = press(client, client.get("/tool/catalogue/?sort=id"), "Next page", tick=["Quelle 0"])
    page = press(client, page, "Tick this page")
    assert (texts(page, TICKED), texts(page, COUNT)) == (["Quelle 50", "Quelle 51"], ["3"])
    (everything,) = html.fromstring(page.text).xpath("//a[contains(., 'for all that match')]/@href")
    assert client.get(everything).context["count"] == 52
    page = press(client, page, "Remove all ticks")
    assert (texts(page, TICKED), texts(page, COUNT), page.context["page"].number) == ([], ["0"], 2)


def test_publications_are_ticked_too(cast, client_for):
    for name in ("Momo", "Zora"):
        publish(cast.owner, book(name))
    client = client_for(cast.owner)
    page = press(client, client.get("/tool/publications/"), "for the ticked ones", tick=["Zora"])
    walking.commit(client, client.post(address(page), ADD).url)
    assert edited() == ["Zora"]


def test_without_a_tick_the_list_says_what_to_do(cast, client_for):
    cast.publish()
    client = client_for(cast.owner)
    page = press(client, client.get("/tool/holdings/"), "for the ticked ones")
    assert texts(page, NOTICES)[0].startswith("Nothing is ticked yet.")


@pytest.mark.parametrize("tick", ["", "kein\0Satz", "OWN99999", "OWN00002"])
def test_ticks_that_name_nothing_readable_never_mean_all(cast, client_for, tick):
    cast.publish()
    cast.draft(name="Geheimentwurf")
    page = client_for(cast.copier).post(f"/tool/deliveries/batch/?tick={tick.replace(chr(0), '%00')}", ADD)
    assert ("There is no record to change." in page.text, "Geheimentwurf" in page.text) == (True, False)
    assert not Delivery.objects.exists()


def test_a_ticked_record_that_was_merged_is_left_out_aloud(cast, client_for):
    kept, dropped = cast.publish(), cast.publish(name="Dublette")
    merge(cast, kept, dropped)
    page = client_for(cast.owner).get("/tool/deliveries/batch/", {"tick": [kept.identifier, dropped.identifier]})
    assert (page.context["count"], "1 ticked record is left out" in page.text) == (1, True)


def test_too_many_ticks_are_announced_before_anything_is_edited(cast, client_for):
    cast.publish(name="Zuviel")
    client, earlier = client_for(cast.owner), ".".join(f"COP{number:05}" for number in range(MOST_TICKS))
    page = press(client, client.get("/tool/holdings/", {"tick": earlier}), "for the ticked ones", tick=["Zuviel"])
    assert (texts(page, COUNT), texts(page, TICKED)) == ([str(MOST_TICKS)], [])
    assert texts(page, NOTICES)[-1].startswith(f"At most {MOST_TICKS} records")


def test_the_names_of_ticked_records_cost_no_query_each(cast, client_for):
    deliver(cast.owner, numbered(20))
    client, ticks, counts = client_for(cast.owner), [entry.identifier for entry in Entry.objects.all()], []
    for chosen in (ticks[:1], ticks[:1], ticks):
        with CaptureQueriesContext(connection) as queries:
            client.get("/tool/deliveries/batch/", {"tick": chosen})
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_a_reader_has_no_ticks(cast, client_for):
    entry = cast.publish()
    reader = client_for(member(cast.owner.library, Role.READER))
    page = reader.get("/tool/holdings/", {"tick": entry.identifier, "edit_ticked": "1"})
    assert (page.status_code, texts(page, "//*[@name='tick' or @id='ticks']")) == (200, [])


def test_a_batch_edit_without_effect_gives_reasons_and_nothing_to_store(cast, client_for):
    cast.publish(keywords=["Neu"])
    page = client_for(cast.owner).post("/tool/deliveries/batch/", ADD, follow=True)
    assert texts(page, "//*[@id='records']//*[@class='meta']") == ["Keywords: The record has this value already."]
    assert texts(page, "//*[contains(@class, 'action-bar')]/button") == ["Check again", "Discard"]


@pytest.mark.parametrize("language", ["de", "en"])
def test_no_page_of_a_batch_edit_speaks_of_a_delivery_or_a_file(cast, client_for, language):
    entry, client = cast.publish(), client_for(cast.owner)
    client.cookies["django_language"] = language
    pages = [client.get("/tool/deliveries/batch/"), client.post("/tool/deliveries/batch/", ADD, follow=True)]
    url = Delivery.objects.get().get_absolute_url()
    pages.append(client.post(f"{url}commit/", {"version": "7"}, follow=True))
    pages.append(walking.press(client, pages[1]))
    work()
    pages += [client.get(url), client.post(f"{url}undo/", follow=True)]
    work()
    pages += [client.get(url), client.post(f"{url}undo/", follow=True)]
    pages.append(client.get(f"{entry.get_absolute_url()}history/"))
    assert Delivery.objects.get().status == "undone"
    pages.append(client.post(client.post("/tool/deliveries/batch/", ADD).url + "discard/", follow=True))
    assert len(texts(pages[-1], "//main//a[@class='name']")) == 1
    for page in pages:
        tree = html.fromstring(page.text)
        said = " ".join(tree.xpath("//title/text() | //main//text() | //main//@data-confirm"))
        assert tree.get("lang") == language
        assert re.findall(r"(?i)liefer|deliver|\bdatei|\bfile|ein(?:ge)?spiel", said) == []
    assert texts(client.get("/tool/deliveries/"), "//main//a[@class='name']") == []
