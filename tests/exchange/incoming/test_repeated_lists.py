"""A library's list comes again and again, and knows nothing of what happens in the catalogue meanwhile."""

import importlib

import pytest
from django.apps import apps

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import DeliveredAs
from tests.cast import (  # fmt: skip
    MINIMAL,
    adopt,
    batch,
    counted,
    deliver,
    downloaded,
    edit,
    fresh,
    merge,
    numbered,
    outcomes,
    previewed,
    run_job,
    said,
    undo_merge,
)
from tests.exchange.incoming.test_commit_and_undo import undo
from tests.publications.titles import publish

LIST = numbered(2, id="")
NAME, URL = {"name": "Berichtigter Name"}, {"url": "https://berichtigt.example/"}


def held(actor, *keys):
    return [tuple(record[key] for key in keys or ("id", "name", "url")) for record in downloaded(actor)]


def assert_nights_change_nothing(actor, file):
    before = held(actor), Entry.objects.count()
    for _night in range(2):
        result = deliver(actor, file, complete=True)
        assert (dict(result.outcomes), (held(actor), Entry.objects.count())) == ({"unchanged": len(file)}, before)


def first():
    return Entry.objects.earliest("pk")


@pytest.mark.parametrize("correction", [NAME, URL, NAME | URL], ids=["name", "url", "both"])
@pytest.mark.parametrize("file", [LIST, numbered(2, id="", url=""), [x.changed({"id": x.name[-1]}) for x in LIST]])
def test_a_correction_in_the_form_makes_no_duplicate_and_stays(cast, file, correction):
    deliver(cast.owner, file, complete=True)
    edit(cast.owner, first(), **correction)
    assert_nights_change_nothing(cast.owner, file)
    assert held(cast.owner, *correction)[0] == tuple(correction.values())
    assert DeliveredAs.objects.count() == 2


CORRECTIONS = {
    "by the owner": lambda cast: edit(cast.owner, first(), **NAME, **URL),
    "locally": lambda cast: adopt(cast.copier, first(), **NAME, **URL),
    "twice": lambda cast: [
        edit(cast.owner, first(), **values) for values in (URL, NAME, {"url": "https://3.example/"})
    ],
    "in a batch": lambda cast: batch(cast.copier, "replace", "url", ".example", ".example.org"),
}


@pytest.mark.parametrize("correction", CORRECTIONS)
def test_a_linked_holding_is_found_after_a_correction(cast, correction):
    deliver(cast.owner, LIST)
    deliver(cast.copier, LIST)
    CORRECTIONS[correction](cast)
    assert_nights_change_nothing(cast.copier, LIST)


def test_a_holding_from_the_form_that_a_list_has_only_confirmed(cast):
    entry = cast.publish()
    deliver(cast.owner, [MINIMAL])
    edit(cast.owner, entry, **NAME, **URL)
    operations.hand_over(cast.owner, entry.identifier, fresh(entry).version, cast.copier.library)
    assert_nights_change_nothing(cast.owner, [MINIMAL])


def test_a_correction_that_takes_another_rows_name_and_url_swaps_nothing(cast):
    deliver(cast.owner, LIST)
    edit(cast.owner, first(), name=LIST[1].name, url=LIST[1].url)
    assert_nights_change_nothing(cast.owner, LIST[::-1])


def test_the_list_catches_up_with_the_correction_and_goes_on_changing(cast):
    deliver(cast.owner, LIST)
    edit(cast.owner, first(), **URL)
    assert outcomes(deliver(cast.owner, [LIST[0].changed({"fees": "1 €"})])) == {"updated": 1}
    assert_nights_change_nothing(cast.owner, [LIST[0].changed({"fees": "1 €"} | URL), LIST[1]])


def test_a_row_that_changes_after_a_correction_is_a_question_and_ends_nothing(cast):
    deliver(cast.owner, LIST)
    edit(cast.owner, first(), **NAME)
    delivery = previewed(cast.owner, [LIST[0].changed(URL), LIST[1]], complete=True)
    assert counted(delivery) == {"created": 1, "unchanged": 1}
    assert [candidate["id"] for candidate in delivery.items.first().candidates] == ["OWN00001"]


def test_deliveries_of_the_first_release_are_remembered(cast):
    deliver(cast.owner, LIST)
    deliver(cast.copier, [LIST[0].changed({"name": "Quelle 0 online"})])
    edit(cast.owner, first(), **NAME, **URL)
    adopt(cast.copier, first(), **NAME)
    DeliveredAs.objects.all().delete()
    importlib.import_module("metadata_tool.exchange.migrations.0003_earlier_deliveries").note_titles(apps, None)
    assert_nights_change_nothing(cast.owner, LIST)
    assert_nights_change_nothing(cast.copier, [LIST[0].changed({"name": "Quelle 0 online"})])


@pytest.mark.parametrize("identifier", ["", "x1"])
def test_a_wrong_answer_that_was_undone_is_asked_again(cast, identifier):
    cast.publish()
    file = [MINIMAL.changed({"id": identifier} | URL)]
    undo(cast.copier, run_job(cast.copier, previewed(cast.copier, file, answers={"1": "OWN00001"}), "commit"))
    assert counted(previewed(cast.copier, file)) == {"created": 1}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("file", [LIST, numbered(2)], ids=["without identifiers", "with identifiers"])
def test_a_list_with_both_records_of_a_merge(cast, file, order):
    deliver(cast.owner, file)
    before = held(cast.owner)
    merge(cast, *Entry.objects.order_by("pk"))
    assert_nights_change_nothing(cast.owner, file[::order])
    undo_merge(cast)
    assert_nights_change_nothing(cast.owner, file[::order])
    assert held(cast.owner) == before


@pytest.mark.parametrize("holds_kept", [False, True])
@pytest.mark.parametrize("file", [LIST[:1], numbered(1)], ids=["without identifiers", "with identifiers"])
def test_a_list_with_the_dropped_record_of_a_merge(cast, file, holds_kept):
    kept = publish(cast.copier, MINIMAL)
    deliver(cast.owner, file)
    if holds_kept:
        adopt(cast.owner, kept)
    merge(cast, kept, Entry.objects.latest("pk"))
    assert set(deliver(cast.owner, file, complete=True).outcomes) <= {"updated", "unchanged"}
    assert (held(cast.owner, "url"), fresh(kept).record.name) == ([(file[0].url,)], MINIMAL.name)
    undo_merge(cast)
    assert outcomes(deliver(cast.owner, file)) == {"unchanged": 1}
    assert Entry.objects.count() == 2


FIRST = MINIMAL.changed({"id": "OWN00007"})
SECOND = FIRST.changed(NAME | URL)


def test_an_undone_identifier_goes_to_no_other_resource(cast, client):
    undo(cast.owner, deliver(cast.owner, [FIRST]).delivery)
    assert "has been given out before" in said(deliver(cast.owner, [SECOND]))[0]
    assert (held(cast.owner, "id", "name"), client.get("/resources/OWN00007/").status_code) == (
        [("OWN00001", SECOND.name)],
        404,
    )
    assert {x.after["data"].get("name") for x in Entry.objects.latest("pk").revisions.all()} == {SECOND.name, None}
    assert_nights_change_nothing(cast.owner, [SECOND])
    deliver(cast.owner, [FIRST])
    assert [outcomes(deliver(cast.owner, [record])) for record in (FIRST, SECOND)] == [{"unchanged": 1}] * 2
    assert held(cast.owner, "id", "name") == [("OWN00001", SECOND.name), ("OWN00007", FIRST.name)]


def test_an_undone_identifier_goes_to_no_other_kind(cast):
    undo(cast.owner, deliver(cast.owner, [FIRST]).delivery)
    deliver(cast.owner, [{"kind": "publication", "type": "book", "id": FIRST.id, "name": FIRST.name}])
    assert [record["id"] for record in downloaded(cast.owner, kind="publication")] == ["OWN00001"]


@pytest.mark.parametrize("owner", ["owner", "copier"])
@pytest.mark.parametrize("ending", ["undo", "complete list"])
def test_the_identifier_of_an_ended_holding_goes_to_no_other_resource(cast, ending, owner):
    if owner == "copier":
        publish(cast.copier, MINIMAL)
    delivery = deliver(cast.owner, [FIRST]).delivery
    undo(cast.owner, delivery) if ending == "undo" else deliver(cast.owner, LIST, complete=True)
    assert outcomes(deliver(cast.owner, [SECOND])) == {"created": 1}
    assert FIRST.id not in dict(held(cast.owner, "id", "name"))
    assert first().record.name == FIRST.name


@pytest.mark.parametrize("identifier", ["", "x1"])
def test_the_dropped_record_of_a_list_does_not_replace_the_kept_description(cast, identifier):
    kept, row = cast.publish(), LIST[1].changed({"id": identifier})
    adopt(cast.copier, kept)
    deliver(cast.owner, [row])
    merge(cast, kept, Entry.objects.latest("pk"))
    result = deliver(cast.owner, [row.changed({"fees": "1 €", "search_hints": "VPN"})], complete=True)
    assert "only its local details are taken over" in said(result)[0]
    assert held(cast.owner, "name", "url", "fees", "search_hints") == [(MINIMAL.name, MINIMAL.url, "", "VPN")]


def test_the_identifier_of_a_united_holding_goes_to_no_other_resource(cast):
    deliver(cast.owner, numbered(2))
    merge(cast, *Entry.objects.order_by("pk"))
    assert outcomes(deliver(cast.owner, [SECOND.changed({"id": "x1"})])) == {"created": 1}
    assert held(cast.owner, "name") == [("Quelle 0",), (SECOND.name,)]


def test_an_ended_holding_that_comes_back_renamed_is_a_question(cast):
    deliver(cast.owner, numbered(2))
    deliver(cast.owner, numbered(1), complete=True)
    file = [SECOND.changed({"id": "x1"})]
    assert [candidate["id"] for candidate in previewed(cast.owner, file).items.get().candidates] == ["OWN00002"]
    assert counted(previewed(cast.owner, file, answers={"1": "OWN00002"})) == {"linked": 1}


def test_rows_that_are_joined_keep_to_the_size_limit(cast):
    rows = [MINIMAL.changed({"keywords": [str(n) * 400_000]}) for n in range(3)]
    assert (outcomes(deliver(cast.owner, rows))["rejected"], Entry.objects.count()) == (1, 0)


def test_a_delivery_of_the_first_release_is_remembered_across_a_merge(cast):
    kept = publish(cast.copier, MINIMAL)
    deliver(cast.owner, LIST[:1])
    merge(cast, kept, Entry.objects.latest("pk"))
    DeliveredAs.objects.all().delete()
    importlib.import_module("metadata_tool.exchange.migrations.0003_earlier_deliveries").note_titles(apps, None)
    assert list(DeliveredAs.objects.values_list("name", "url_key")) == [("quelle 0", "0.example")]
    assert set(deliver(cast.owner, LIST[:1], complete=True).outcomes) == {"updated"}
