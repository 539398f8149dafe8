import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from metadata_tool.catalogue import operations
from tests.cast import adopt, edit, fresh, holding_of
from tests.pages.forms import filled_form, texts

NAMES = "//a[@class='name']"


def test_lists_file_filter_and_search_with_the_librarys_overrides(cast, client_for):
    cast.publish(name="Der Zoo", subjects=["590"], type="Fachportal")
    cast.publish(name="Afrika", access="lizenzierter Zugriff")
    cast.publish(name="Ärzteblatt")
    adopt(cast.copier, cast.publish(name="Zuletzt"), name="Mitte", subjects=["590"])
    client = client_for(cast.copier)

    def listed(page="catalogue", **query):
        return texts(client.get(f"/tool/{page}/", query), NAMES)

    assert listed() == ["Ärzteblatt", "Afrika", "Mitte", "Der Zoo"] == listed(sort="-name")[::-1]
    assert listed(subject="590") == ["Mitte", "Der Zoo"]
    assert listed("holdings") == listed(q="mitte") == listed(q="cop00001") == listed(held="yes") == ["Mitte"]
    assert listed(q="aerzte") == listed(q="Arzte") == ["Ärzteblatt"]
    assert (listed(type="Fachportal"), listed(access="lizenzierter Zugriff")) == (["Der Zoo"], ["Afrika"])
    assert (listed(sort="-changed")[0], listed(sort="id")[0], listed(sort="type")[-1]) == ("Mitte", "Mitte", "Der Zoo")
    assert listed(q="%") == listed(q="\0") == listed(q="x" * 501) == listed(owner="STR") == []


@pytest.mark.parametrize("page", ["/tool/", "/tool/holdings/", "/tool/catalogue/", "/tool/downloads/"])
def test_a_page_runs_no_more_queries_for_more_resources(cast, client_for, page):
    client, counts = client_for(cast.copier), []
    for _round in range(2):
        for _ in range(3):
            entry = cast.publish()
            adopt(cast.copier, entry)
            edit(cast.owner, entry, fees="1 €")
            operations.copy(cast.copier, entry.identifier)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(page).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_long_list_has_pages(cast, client_for):
    for number in range(51):
        cast.draft(name=f"Quelle {number:02}")
    assert texts(client_for(cast.owner).get("/tool/holdings/?page=2&state=draft"), NAMES) == ["Quelle 50"]


def test_the_start_page_shows_drafts_and_what_others_changed(cast, client_for):
    changed, withdrawn = cast.publish(name="Geändert", fees="alt"), cast.publish(name="Zurückgezogen")
    for entry in (changed, withdrawn, cast.publish(name="Unberührt")):
        adopt(cast.copier, entry)
    edit(cast.owner, changed, fees="neu")
    operations.withdraw(cast.owner, withdrawn.identifier, 1)
    operations.copy(cast.copier, changed.identifier)
    page = client_for(cast.copier).get("/tool/")
    assert texts(page, NAMES) == ["Zurückgezogen", "Geändert", "Geändert"]
    assert texts(page, "//del | //ins") == ["alt", "neu"]


def test_history_compares_fields_and_restores_a_holding(cast, client_for):
    entry, client = cast.publish(description="Ein alter Text"), client_for(cast.copier)
    adopt(cast.copier, entry, internal_note="Erste Notiz")
    adopt(cast.copier, entry, internal_note="", fees="1 €")
    edit(cast.owner, entry, description="Ein neuer Text")
    page = client.get(f"{entry.get_absolute_url()}history/")
    assert texts(page, "//section[1]//del | //section[1]//ins") == ["alter", "neuer"]
    assert cast.owner.user.username not in page.text
    noted = holding_of(cast.copier, entry).revisions.get(version=2)
    client.post(f"{entry.get_absolute_url()}history/{noted.pk}/restore/", {"version": 3})
    holding = holding_of(cast.copier, entry)
    assert (holding.internal_note, holding.overridden) == ("Erste Notiz", [])


def test_rights_withdrawal_and_handing_over_through_their_pages(cast, client_for):
    entry, client = cast.publish(), client_for(cast.owner)

    def submit(page, **values):
        address = f"{entry.get_absolute_url()}{page}/"
        assert client.post(address, filled_form(client, address, "//main//form", **values)).status_code == 302

    submit("rights", general="1", WRI="3")
    submit("withdraw")
    submit("give-up")
    submit("hand-over", library="COP")
    entry = fresh(entry)
    assert (entry.general_level, entry.state, entry.owner.code) == (1, "withdrawn", "COP")
    assert operations.named_levels(entry) == {cast.writer.library: 3}
    assert not holding_of(cast.owner, entry).active


def test_users_text_stays_text(cast, client_for):
    attack = '"><img src=x onerror=alert(1)>'
    entry = cast.publish(name=attack, description=attack, keywords=[attack], url=f"https://a.example/{attack}")
    edit(cast.owner, entry, fees=attack)
    cast.draft(name=attack)
    own = entry.get_absolute_url()
    pages = ["/tool/", "/tool/catalogue/", "/tool/downloads/", "/tool/resources/look-alikes/?name=onerror", own]
    for page in [*pages, f"{own}edit/", f"{own}local/", f"{own}history/", f"{own}rights/"]:
        text = client_for(cast.owner).get(page).text
        assert "onerror" in text
        assert "<img src=x" not in text
