import pytest
from django.core.exceptions import PermissionDenied

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.merges import duplicates
from metadata_tool.catalogue.models import Entry, Merge
from tests.cast import MINIMAL, adopt, deliver, downloaded, fresh, holding_of, merge, outcomes
from tests.pages.forms import filled_form, texts

LIST = "/admin/catalogue/entry/duplicates/"
TWIN = MINIMAL.changed(
    {"id": "alt-1", "name": "Zentralblatt der Tests Online", "url": "https://alt.example/", "fees": "1 €"}
)


@pytest.fixture
def pair(cast):
    kept = cast.publish()
    deliver(cast.copier, [TWIN])
    cast.publish(name="Etwas anderes", url="https://anders.example/")
    return kept, Entry.objects.get(identifier="COP00001")


def test_merging_moves_holdings_and_history_and_redirects(cast, client_for, pair):
    kept, dropped = pair
    adopt(cast.stranger, dropped, publisher="Lokal")
    adopt(cast.writer, kept, internal_note="Eins")
    adopt(cast.writer, dropped, internal_note="Zwei", trial="yes")
    office = client_for(cast.central)
    assert len(texts(office.get(LIST), "//main//li[a]")) == 1
    url = f"{LIST}OWN00001/COP00001/"
    office.post(url, filled_form(office, url, "//main//form", keep="OWN00001"))

    assert fresh(kept).record.fees == "1 €"
    assert [(x["id"], x["name"], x["publisher"]) for x in downloaded(cast.stranger)] == [
        ("STR00001", MINIMAL.name, "Lokal")
    ]
    assert (len(downloaded(cast.writer)), holding_of(cast.writer, kept).data) == (
        1,
        {"internal_note": "Eins\nZwei", "trial": "yes"},
    )
    page = client_for(cast.copier).get(dropped.get_absolute_url())
    assert (page.status_code, page.url) == (301, kept.get_absolute_url())
    assert "https://alt.example/" in client_for(cast.copier).get(f"{page.url}history/").text
    assert "created" not in outcomes(deliver(cast.copier, [TWIN]))
    assert texts(office.get(LIST), "//main//li[a]") == []


def test_a_pair_that_is_different_leaves_the_list(cast, client_for, pair):
    client_for(cast.central).post(f"{LIST}COP00001/OWN00001/", {"distinct": ""})
    assert duplicates.likely_duplicates(cast.central) == []


def test_only_the_central_office_merges_and_only_what_it_saw(cast, client_for, pair):
    with pytest.raises(PermissionDenied):
        duplicates.merge(cast.owner, ("OWN00001", 1), ("COP00001", 1))
    office, url = client_for(cast.central), f"{LIST}OWN00001/COP00001/"
    seen = filled_form(office, url, "//main//form", keep="OWN00001")
    operations.withdraw(cast.copier, "COP00001", 1)
    assert "in the meantime" in office.post(url, seen).text


def test_the_central_office_finds_a_merge_and_undoes_it(cast, client_for, pair):
    merge(cast, *pair)
    office, url = client_for(cast.central), "/admin/catalogue/entry/merges/"
    assert [len(texts(office.get(url, {"q": q}), "//li//button")) for q in ("online", "cop00001", "x")] == [1, 1, 0]
    page = office.post(url, {"undo": Merge.objects.get().pk}, follow=True)
    assert ("separate again" in page.text, texts(page, "//li//button")) == (True, [])
    assert client_for(cast.copier).get(pair[1].get_absolute_url()).status_code == 200
