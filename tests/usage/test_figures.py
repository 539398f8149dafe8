"""The figures through the life of a resource, and what a library cancels by."""

from datetime import date, timedelta

import pytest
import time_machine
from django.utils import timezone

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import Delivery
from metadata_tool.usage import counting
from metadata_tool.usage.figures import Figures
from metadata_tool.usage.models import Beginning
from metadata_tool.usage.periods import Period
from tests.cast import adopt, deliver, fresh, give_up, in_days, merge, numbered, run_job, undo_merge
from tests.usage.clicking import LICENSED, click, clicked_on, empty_spool, totals  # noqa: F401


def licensed(cast, name, **values):
    return cast.publish(**{"name": name, "access": LICENSED, "url": f"https://{name.lower()}.example/"} | values)


def recent(actor):
    return Figures(actor, Period.up_to(timezone.localdate()))


@pytest.mark.parametrize("folded", [False, True])
def test_figures_add_up_in_a_merge_and_part_again(cast, folded):
    kept, dropped = licensed(cast, "Eins"), licensed(cast, "Zwei")
    adopt(cast.copier, dropped)
    click("OWN", kept.identifier, 1)
    click("OWN", dropped.identifier, 2)
    click("COP", dropped.identifier, 3)
    merge(cast, kept, dropped)
    click("OWN", kept.identifier, 4)
    click("OWN", dropped.identifier, 8)
    click("COP", kept.identifier, 6)
    if folded:
        counting.fold()
    assert (totals(cast.owner), totals(cast.copier)) == ({kept.identifier: 15}, {kept.identifier: 9})
    undo_merge(cast)
    assert totals(cast.owner) == {kept.identifier: 5, dropped.identifier: 10}
    # It only ever held the dropped one, whatever address its portal showed meanwhile.
    assert totals(cast.copier) == {dropped.identifier: 9}


def test_figures_follow_one_merge_after_another(cast):
    first, second, third = (licensed(cast, name) for name in ("Eins", "Zwei", "Drei"))
    for times, entry in enumerate((first, second, third), 1):
        click("OWN", entry.identifier, times)
    merge(cast, second, third)
    merge(cast, first, second)
    assert totals(cast.owner) == {first.identifier: 6}
    undo_merge(cast)
    assert totals(cast.owner) == {first.identifier: 1, second.identifier: 5}


def test_clicks_stay_with_their_library_after_a_hand_over_and_giving_up(cast):
    entry = licensed(cast, "Eins")
    click("OWN", entry.identifier, 2)
    operations.hand_over(cast.owner, entry.identifier, fresh(entry).version, cast.writer.library)
    give_up(cast.owner, entry)
    assert (totals(cast.owner), totals(cast.writer), recent(cast.owner).least_used) == ({entry.identifier: 2}, {}, [])
    adopt(cast.owner, entry)
    click("OWN", entry.identifier)
    assert totals(cast.owner) == {entry.identifier: 3}


@pytest.mark.parametrize(
    ("delivered_as", "at_last"), [("OWN00001", {"OWN00001": 3}), ("x1", {"OWN00001": 2, "OWN00002": 1})]
)
def test_clicks_outlive_a_repeated_and_an_undone_delivery(cast, delivered_as, at_last):
    """After an undo, only a file that names the identifier gets it back."""
    records = numbered(1, access=LICENSED, id=delivered_as)
    deliver(cast.owner, records)
    identifier, first = Entry.objects.get().identifier, Delivery.objects.get()
    click("OWN", identifier, 2)
    counting.fold()
    deliver(cast.owner, records)
    assert totals(cast.owner) == {identifier: 2}
    run_job(cast.owner, first, "undo")
    (gone,) = recent(cast.owner).databases
    assert (gone.total, gone.record, click("OWN", identifier).status_code) == (2, None, 404)
    deliver(cast.owner, records)
    click("OWN", Entry.objects.allowing(cast.owner).get().identifier)
    assert totals(cast.owner) == at_last


def test_the_least_used_are_the_running_licences_that_can_be_clicked(cast):
    used, _unused = licensed(cast, "Benutzt"), licensed(cast, "Unbenutzt")
    licensed(cast, "Beendet", licence_end=in_days(-1))
    licensed(cast, "Bald", licence_start=in_days(1))
    licensed(cast, "Scheibe", url="")
    withdrawn = licensed(cast, "Weg")
    operations.withdraw(cast.owner, withdrawn.identifier, withdrawn.version)
    cast.publish(name="Frei")
    cast.draft(name="Entwurf", access=LICENSED)
    click("OWN", used.identifier)
    figures = recent(cast.owner)
    assert [(usage.record.name, usage.total) for usage in figures.least_used] == [("Unbenutzt", 0), ("Benutzt", 1)]
    assert [usage.record.name for usage in figures.without_link] == ["Scheibe"]


def test_a_holding_that_was_there_for_part_of_the_period_says_since_when(cast):
    Beginning.objects.create(day=date(2029, 1, 1))
    with time_machine.travel("2029-06-01 12:00") as clock:
        licensed(cast, "Immer")
        licensed(cast, "Lizenziert", licence_start="2030-04-05")
        again = licensed(cast, "Wieder")
        draft = cast.draft(name="Freigegeben", access=LICENSED)
        give_up(cast.owner, again)
        clock.move_to("2030-05-06 12:00")
        adopt(cast.owner, again)
        clock.shift(timedelta(days=1))
        operations.publish(cast.owner, draft.identifier, draft.version)
        clock.move_to("2031-02-03 12:00")
        licensed(cast, "Danach")
        least = Figures(cast.owner, Period.of_year(2030)).least_used
    assert [(usage.record.name, usage.available_since) for usage in least] == [
        ("Immer", None),
        ("Lizenziert", date(2030, 4, 5)),
        ("Wieder", date(2030, 5, 6)),
        ("Freigegeben", date(2030, 5, 7)),
    ]


def test_months_before_counting_began_and_after_today_have_no_figure(cast):
    Beginning.objects.all().delete()
    Beginning.objects.create(day=date(2030, 3, 15))
    entry = cast.publish()
    for day, times in (("2030-04-01", 1), ("2030-04-30", 2), ("2030-12-31", 4), ("2031-01-01", 8)):
        clicked_on(day, cast.owner, entry, times)
    with time_machine.travel("2031-03-31 12:00"):
        earlier, present = (Figures(cast.owner, Period.of_year(year)) for year in (2030, 2031))
        assert list(earlier.by_month.values()) == [None, None, 0, 3, *[0] * 7, 4]
        assert list(present.by_month.values()) == [8, 0, 0, *[None] * 9]
        assert (earlier.began_later, present.began_later, recent(cast.owner).total) == (True, False, 15)
    with time_machine.travel("2031-04-01 12:00"):
        assert recent(cast.owner).total == 12
