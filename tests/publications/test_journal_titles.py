"""An article shows its journal by the title."""

import pytest
from django.test import Client

from metadata_tool.catalogue.models import Entry, Journal
from metadata_tool.schema.publication import PublicationRecord
from tests.cast import adopt, batch, edit, fresh, holding_of, previewed
from tests.pages.deliveries import walking
from tests.pages.forms import filled_form, texts
from tests.publications.titles import publish

FIRST = {"journal": "own kennung-a", "journal_title": "Blätter"}
SECOND = {"journal": "own kennung-b", "journal_title": "Hefte"}
ARTICLE = PublicationRecord(type="article", name="Ein Aufsatz", volume="7", doi="10.1000/1", **FIRST)


@pytest.fixture
def article(cast):
    for library in (cast.owner.library, cast.copier.library):
        Journal.objects.create(library=library, title="Hefte", system="own", identifier="kennung-b")
    return publish(cast.owner, ARTICLE)


def test_no_page_shows_the_identifier(cast, client_for, article):
    adopt(cast.copier, article, **SECOND)
    url, pages = article.get_absolute_url(), []
    for actor in (cast.owner, cast.copier):
        pages += map(client_for(actor).get, (url, f"{url}local/", f"{url}history/", "/tool/publications/"))
    pages += [client_for(cast.owner).get(f"{url}edit/")]
    pages += map(Client().get, ("/publications/", f"/publications/{article.identifier}/"))
    for page in pages:
        (shown,) = texts(page, "//main")
        assert ("kennung" in shown, "Blätter" in shown or "Hefte" in shown) == (False, True), page.request["PATH_INFO"]


@pytest.mark.parametrize(
    ("values", "row"),
    [
        (SECOND, "Journal Blätter Hefte"),
        ({"journal_title": "Hefte"}, "Title of the journal Blätter Hefte"),
        ({"journal": "issn 0317-8471"}, "Journal Blätter (ID kennung-a) Blätter (ISSN 0317-8471)"),
    ],
)
def test_the_history_has_one_row_for_a_change_of_journal(cast, client_for, article, values, row):
    edit(cast.owner, article, **values)
    assert texts(client_for(cast.owner).get(f"{article.get_absolute_url()}history/"), "//section[1]//tbody/tr") == [row]


def test_going_back_to_the_shared_journal_brings_its_title_back(cast, client_for, article):
    adopt(cast.copier, article, **SECOND)
    client, url = client_for(cast.copier), f"{article.get_absolute_url()}local/"
    client.post(url, filled_form(client, url, journal=FIRST["journal"]))
    assert holding_of(cast.copier, article).overridden == []


def test_a_batch_edit_of_the_journal_takes_the_title_along(cast, article):
    batch(cast.owner, "replace", "journal", FIRST["journal"], SECOND["journal"])
    assert fresh(article).record.source == "Hefte, 7"


def test_a_journal_that_is_not_taken_over_leaves_its_title_out_too(cast, client_for, article):
    delivered = ARTICLE.changed(SECOND | {"id": article.identifier}).to_json() | {"kind": "publication"}
    client, url = client_for(cast.owner), previewed(cast.owner, [delivered]).get_absolute_url()
    page = client.get(f"{url}result/")
    assert texts(page, "//tbody/tr") == ["Journal: Ein Aufsatz Blätter Hefte"]
    walking.press(client, page, "Check again", **{"take-1": []})
    walking.commit(client, url)
    assert Entry.objects.get().record.to_json().items() >= FIRST.items()


def test_a_journal_without_a_title_leads_its_owner_to_the_journals(cast, client_for):
    page = client_for(cast.owner).get(publish(cast.owner, ARTICLE.changed({"journal_title": ""})).get_absolute_url())
    assert ("ID kennung-a" in texts(page, "//dd"), "Enter its title under Journals" in page.text) == (True, True)
