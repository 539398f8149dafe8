"""What the last two steps say is what happens."""

import pytest

from metadata_tool.browsing.models import PrefersDisciplines
from metadata_tool.catalogue.models import Entry
from tests.cast import adopt, counted, edit, give_up, holding_of, member, work
from tests.pages.deliveries.test_steps import HEAD, begin, latest, result_of, row, store
from tests.pages.deliveries.walking import press, upload
from tests.pages.forms import texts

HINT = "//*[@id='portal-subjects']"
TAGS = "//*[@class='row-outcome']//*[contains(@class, 'tag')]"
MILLS = "Mühlenarchiv Brandenburg"


def result(client, query=""):
    return client.get(f"{latest().get_absolute_url()}result/{query}")


def test_the_result_says_once_that_the_files_words_name_the_portals_subjects(cast, client_for):
    client = client_for(cast.owner)
    page = result_of(client, HEAD + row(subject="BWL") + row("Hefte", "Jura", url="https://b.example/"))
    (hint,) = texts(page, HINT)
    assert "such as: BWL; Jura." in hint
    assert texts(page, f"{HINT}/a[@href='/tool/portal/subjects/']")
    assert "Own subjects: BWL" in page.text
    store(client)
    assert holding_of(cast.owner, Entry.objects.earliest("pk")).record.own_subjects == ("BWL",)
    editors_page = result(client_for(member(cast.owner.library, "editor")))
    assert texts(editors_page, f"{HINT}/a[@href='/help/portal-subjects/']")


def test_it_does_not_say_so_of_notations_or_of_a_portal_that_shows_disciplines(cast, client_for):
    client = client_for(cast.owner)
    assert texts(result_of(client, HEAD + row(subject="510")), HINT) == []
    PrefersDisciplines.objects.create(library=cast.owner.library)
    assert texts(result_of(client, HEAD + row(subject="BWL")), HINT) == []


@pytest.mark.parametrize("case", ["new", "held", "own", "own, given up"])
def test_the_url_is_promised_only_to_an_adoption(cast, client_for, case):
    entry = cast.publish(name=MILLS, url="https://0.example/")
    if case == "held":
        adopt(cast.copier, entry, url="https://mine.example/")
    if case == "own, given up":
        give_up(cast.owner, entry)
    client = client_for(cast.owner if case.startswith("own") else cast.copier)
    page = client.get(f"{upload(client, HEAD + row(f'{MILLS} Online'))}answers/")
    is_taken = latest().items.get().after.get("url") == "https://a.example/"
    assert is_taken == (case == "new")
    assert ("Your URL, your licence" in page.text, "may need your tick" in page.text) == (is_taken, not is_taken)


def test_rows_left_out_in_either_step_are_shown_apart_from_unchanged_ones(cast, client_for):
    cast.publish(name="Amtsblatt", url="https://0.example/")
    client = client_for(cast.copier)
    content = HEAD + row("Amtsblatt") + row("Hefte", url="https://b.example/") + 2 * row(url="https://c.example/")
    page = press(client, press(client, begin(client, content)), answer1="skip")
    page = press(client, page, **{"out-2": "on"})
    assert texts(page, TAGS) == ["left out", "left out", "created", "unchanged"]
    assert {"2 left out", "1 unchanged"} <= set(texts(page, "//nav[@class='tally']/*"))
    assert texts(result(client, "?show=left_out"), TAGS) == ["left out", "left out"]
    assert texts(result(client, "?show=unchanged"), TAGS) == ["unchanged"]
    assert counted(latest()) == {"created": 1, "unchanged": 3}


def test_after_an_undo_each_row_tells_whether_it_was_taken_back(cast, client_for):
    adopt(cast.copier, cast.publish(name="Bücher", url="https://a.example/", description="Lang."))
    client = client_for(cast.owner)
    rows = row(description="Kurz.") + row("Hefte", url="https://b.example/") + row("Entwurf", url="")
    page = press(client, result_of(client, HEAD + rows), existing="replace")
    assert texts(page, "//*[@class='reach']")
    store(client)
    edit(cast.owner, latest().items.get(number=2).entry, description="Seither geändert.")
    press(client, result(client), "Undo")
    work()
    page = result(client)
    assert texts(page, TAGS) == ["taken back", "created", "taken back"]
    assert texts(page, "//*[@class='reach']") == []
