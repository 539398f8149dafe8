import pytest

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.changes import Changes
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.incoming import jobs
from metadata_tool.exchange.incoming.mappings import map_for_library
from metadata_tool.exchange.models import Delivery
from tests.cast import (  # fmt: skip
    FULL,
    MINIMAL,
    adopt,
    batch,
    counted,
    deliver,
    downloaded,
    edit,
    fresh,
    holding_of,
    numbered,
    outcomes,
    previewed,
    run_job,
)


def catalogue(actor):
    return downloaded(actor, drafts=True), sorted(Entry.objects.allowing(actor).values_list("identifier", "state"))


def undo(actor, delivery):
    return [(left["name"], left["template"]) for left in run_job(actor, delivery, "undo").left_alone]


def test_a_preview_changes_nothing_and_compares_updates(cast):
    deliver(cast.owner, numbered(1))
    before = catalogue(cast.owner)
    delivery = previewed(cast.owner, numbered(2, fees="1 €"))
    item = delivery.items.first()
    assert (counted(delivery), item.before, item.after) == ({"created": 1, "updated": 1}, {"fees": ""}, {"fees": "1 €"})
    assert catalogue(cast.owner) == before


def test_a_commit_overwrites_no_newer_edit_and_doubles_nothing(cast):
    deliver(cast.owner, numbered(2))
    delivery = previewed(cast.owner, numbered(4, fees="1 €"))
    edit(cast.owner, Entry.objects.earliest("pk"), fees="von Hand")
    deliver(cast.owner, numbered(4, fees="andere Lieferung")[3:])
    assert counted(run_job(cast.owner, delivery, "commit")) == {"created": 1, "updated": 1, "rejected": 2}
    assert sorted(item["fees"] for item in downloaded(cast.owner)) == ["1 €", "1 €", "andere Lieferung", "von Hand"]


def test_a_complete_list_ends_only_what_its_preview_showed(cast):
    deliver(cast.owner, numbered(2))
    delivery = previewed(cast.owner, numbered(1), complete=True)
    cast.publish()
    run_job(cast.owner, delivery, "commit")
    assert [item["name"] for item in downloaded(cast.owner)] == ["Quelle 0", MINIMAL.name]


def test_a_commit_that_fails_half_way_stores_nothing(cast, monkeypatch):
    delivery, flush = previewed(cast.owner, numbered(600)), Changes.flush

    def fails_in_the_second_batch(changes):
        if Entry.objects.exists():
            raise OSError("disk full")
        flush(changes)

    monkeypatch.setattr(Changes, "flush", fails_in_the_second_batch)
    assert (run_job(cast.owner, delivery, "commit").status, Entry.objects.count()) == ("failed", 0)


def test_a_delivery_is_committed_once_and_only_as_it_was_seen(cast):
    delivery = previewed(cast.owner, numbered(1))
    seen = Delivery.objects.get()
    run_job(cast.owner, delivery, "preview")
    assert not jobs.start(seen, "commit", cast.owner)
    assert [jobs.start(Delivery.objects.get(), "commit", cast.owner) for _ in range(2)] == [True, False]


def test_undo_restores_what_was_there_and_the_file_can_come_again(cast):
    deliver(cast.owner, [*numbered(2), {"id": "wartet", "name": "Wartet"}])
    operations.create(cast.copier, MINIMAL, publish=True)
    before = catalogue(cast.owner)
    complete = MINIMAL.changed({"id": "wartet", "name": "Wartet", "url": "https://w.example/"})
    file = [*numbered(1, fees="1 €"), FULL.changed({"id": "OWN00050"}), {"name": "Entwurf"}, MINIMAL, complete]
    first = deliver(cast.owner, file, complete=True)
    assert outcomes(first) == {"updated": 2, "created": 2, "linked": 1, "drafts": 1}
    assert (undo(cast.owner, first.delivery), catalogue(cast.owner)) == ([], before)
    second = deliver(cast.owner, file, complete=True)
    assert (outcomes(second), Entry.objects.get(identifier="OWN00050").state) == (outcomes(first), "published")
    assert (undo(cast.owner, second.delivery), catalogue(cast.owner)) == ([], before)


def test_undo_names_the_records_that_it_leaves_alone(cast):
    delivery = deliver(cast.owner, numbered(4)).delivery
    edited, adopted, noted, _untouched = Entry.objects.order_by("pk")
    edit(cast.owner, edited, fees="1 €")
    adopt(cast.copier, adopted)
    adopt(cast.owner, noted, search_hints="Hinweis")
    changed, taken = "It has been changed since.", "Another library has adopted it since."
    assert undo(cast.owner, delivery) == [("Quelle 0", changed), ("Quelle 1", taken), ("Quelle 2", changed)]
    assert len(downloaded(cast.owner)) == 3


def test_deliveries_are_undone_in_turn_even_after_a_mapping(cast):
    first = deliver(cast.owner, numbered(1, subjects=["Quantenkochen"])).delivery
    map_for_library(cast.owner, "subject", "in", {"quantenkochen": ("530",)})
    assert downloaded(cast.owner)[0]["subjects"] == ["530"]
    second = deliver(cast.owner, numbered(1, fees="1 €")).delivery
    assert (undo(cast.owner, second), undo(cast.owner, first), catalogue(cast.owner)) == ([], [], ([], []))


@pytest.mark.parametrize(
    ("change", "value"),
    [
        (("add", "keywords", "", "c"), ("a", "b", "c")),
        (("remove", "keywords", "a"), ("b",)),
        (("remove", "keywords"), ()),
        (("replace", "subjects", "510", "530"), ("530",)),
        (("replace", "url", "zentralblatt.example", "neu.example"), "https://neu.example/"),
        (("add", "fees", "", "1 €"), "1 €"),
        (("add", "search_hints", "", "VPN"), "VPN"),
    ],
)
def test_a_batch_edit_changes_our_descriptions_overrides_others_and_is_undone(cast, change, value):
    own = cast.publish(keywords=["a", "b"])
    adopted, _foreign = (operations.create(cast.copier, own.record, publish=True) for _ in range(2))
    adopt(cast.owner, adopted)
    before, delivery = catalogue(cast.owner), batch(cast.owner, *change)
    assert counted(delivery) == {"updated": 2, "rejected": 1}
    assert [holding_of(cast.owner, entry).record[change[1]] for entry in (own, adopted)] == [value, value]
    assert (fresh(adopted).version, holding_of(cast.owner, own).overridden) == (1, [])
    assert (undo(cast.owner, delivery), catalogue(cast.owner)) == ([], before)


def test_a_batch_edit_keeps_to_the_schema(cast):
    cast.publish(publisher_alternative_names=["a", "b"])
    assert counted(batch(cast.owner, "remove", "subjects", "510")) == {"rejected": 1}
    assert counted(batch(cast.owner, "add", "publisher_alternative_names", "", "c")) == {"rejected": 1}


def test_a_batch_publishes_adopts_and_withdraws_within_the_rights(cast):
    cast.draft()
    cast.draft(subjects=())
    cast.restrict(cast.publish())
    assert counted(batch(cast.owner, "publish")) == {"updated": 1, "rejected": 1, "unchanged": 1}
    assert counted(batch(cast.stranger, "adopt")) == {"linked": 1, "rejected": 2}
    assert counted(batch(cast.writer, "withdraw")) == {"rejected": 3}
    assert counted(batch(cast.owner, "withdraw")) == {"updated": 2, "rejected": 1}
    assert list(Entry.objects.order_by("pk").values_list("state", flat=True)) == ["withdrawn", "draft", "withdrawn"]
