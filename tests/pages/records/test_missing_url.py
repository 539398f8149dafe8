"""A database without a URL is a CD-ROM, so the pages ask before they publish one."""

from metadata_tool.catalogue.models import Entry
from tests.cast import adopt, fresh, holding_of
from tests.pages.forms import filled_form, form_values, texts

NEW = "/tool/resources/new/"
SCOPUS = {"name": "Scopus", "content_types": "Aufsatzdatenbank", "access": "lizenzierter Zugriff", "subjects": "000"}
ASKED = ["The URL is missing. Enter it, or tick below that this is a CD-ROM."]
TICKED = ["ask", "meant"]


def errors(page):
    return texts(page, "//*[@id='field-url']//*[@class='field-error']")


def test_the_form_asks_and_takes_the_answer(cast, client_for):
    client = client_for(cast.owner)
    page = client.post(NEW, filled_form(client, NEW, **SCOPUS, publish=""))
    assert (errors(page), Entry.objects.exists()) == (ASKED, False)
    client.post(NEW, form_values(page, no_url=TICKED, publish=""))
    entry = Entry.objects.get()
    assert (entry.state, entry.record.on_cd_rom()) == ("published", True)


def test_it_asks_together_with_all_else_that_is_missing(cast, client_for):
    client = client_for(cast.owner)
    page = client.post(NEW, filled_form(client, NEW, name="Scopus", publish=""))
    assert errors(page) == ASKED
    assert texts(page, "//*[@id='errors']//a") == ["URL of the resource", "Content types", "Access", "Subjects"]


def test_a_program_that_posts_no_url_still_publishes_a_cd_rom(cast, client_for):
    client_for(cast.owner).post(NEW, SCOPUS | {"publish": ""})
    assert Entry.objects.get().state == "published"


def test_a_draft_is_asked_about_only_when_it_is_published(cast, client_for):
    client = client_for(cast.owner)
    client.post(NEW, filled_form(client, NEW, **SCOPUS, save=""))
    address = f"{Entry.objects.get().get_absolute_url()}edit/"
    assert errors(client.post(address, filled_form(client, address, publish=""))) == ASKED


def test_a_published_cd_rom_is_not_asked_about_again(cast, client_for):
    entry, client = cast.publish(url=""), client_for(cast.owner)
    address = f"{entry.get_absolute_url()}edit/"
    client.post(address, filled_form(client, address, fees="1 €"))
    assert fresh(entry).record.fees == "1 €"


def test_emptying_a_url_asks_in_the_description_and_in_a_holding(cast, client_for):
    entry = cast.publish(url="https://scopus.example/")
    adopt(cast.copier, entry)
    for actor, page in ((cast.owner, "edit"), (cast.copier, "local")):
        client, address = client_for(actor), f"{entry.get_absolute_url()}{page}/"
        assert errors(client.post(address, filled_form(client, address, url=""))) == ASKED
    assert holding_of(cast.copier, entry).record.url == "https://scopus.example/"


def test_the_button_on_a_drafts_page_asks_too(cast, client_for):
    entry, client = cast.draft(url=""), client_for(cast.owner)
    address = f"{entry.get_absolute_url()}publish/"
    assert texts(client.get(entry.get_absolute_url()), "//button[@name='no_url'][@value='ask']") == ["Publish"]
    page = client.post(address, {"version": entry.version, "no_url": "ask"})
    assert (texts(page, "//h1"), fresh(entry).state) == (["The URL is missing"], "draft")
    client.post(address, form_values(page, "//main//form"))
    assert fresh(entry).state == "published"


def test_the_button_publishes_a_draft_with_a_url_at_once(cast, client_for):
    entry = cast.draft(url="https://scopus.example/")
    client_for(cast.owner).post(f"{entry.get_absolute_url()}publish/", {"version": entry.version, "no_url": "ask"})
    assert fresh(entry).state == "published"


def test_a_draft_names_its_missing_url_and_is_not_called_a_cd_rom(cast, client_for):
    client = client_for(cast.owner)
    client.post(NEW, {"name": "Nur ein Name", "save": ""})
    lacking = texts(client.get(Entry.objects.get().get_absolute_url()), "//*[@class='notice notice-warning']//li")
    fields = [line.partition(":")[0] for line in lacking]
    assert fields == [
        "URL of the resource",
        "Content types",
        "Access",
        "Subjects",
    ]
    cast.draft(name="Entwurf", url="")
    cast.publish(name="Scheibe", url="")
    marks = texts(client.get("/tool/holdings/"), "//*[@class='marks']")
    assert [("no URL yet" in mark, "CD-ROM" in mark) for mark in marks] == [(True, False), (True, False), (False, True)]
