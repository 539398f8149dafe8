"""No click waits for the database, and none is lost or doubled on its way there."""

import io
import subprocess
import sys
import threading
import time
from datetime import UTC, date, datetime, timedelta

import pytest
import time_machine
from django.db.models import Sum
from django.utils import timezone

from metadata_tool.usage import counting, spool
from metadata_tool.usage.figures import Figures
from metadata_tool.usage.models import Beginning, DayCount, Receipt
from metadata_tool.usage.periods import Period
from portal.storage.backups import back_up, restore
from tests.cast import MINIMAL
from tests.installation import Installation
from tests.outside import ROOT
from tests.portal.storage.test_full_disk import small_disk  # noqa: F401
from tests.portal.test_reading_while_writing import a_writer
from tests.threads import at_once
from tests.usage.clicking import click, empty_spool, totals  # noqa: F401

pytestmark = pytest.mark.django_db(transaction=True)
PRELUDE = """
import os, signal, django
os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
django.setup()
from metadata_tool.libraries.models import Library
from metadata_tool.usage import counting, models, spool
def die(*arguments): os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.fixture
def identifier(cast):
    return cast.publish().identifier


def stored():
    return DayCount.objects.aggregate(all=Sum("clicks", default=0))["all"]


def in_a_process(code):
    environment = Installation.of_this_test().environment
    return subprocess.Popen([sys.executable, "-c", PRELUDE + code], env=environment, cwd=ROOT)


def test_a_day_has_one_count_and_ends_at_the_sites_midnight(cast, identifier):
    for minute, times in ((59, 2), (60, 1), (61, 3)):
        with time_machine.travel(datetime(2031, 6, 30, 21, tzinfo=UTC) + timedelta(minutes=minute), tick=False):
            click("OWN", identifier, times)
            counting.fold()
    assert list(DayCount.objects.order_by("day").values_list("day", "month", "clicks")) == [
        (date(2031, 6, 30), date(2031, 6, 1), 2),
        (date(2031, 7, 1), date(2031, 7, 1), 4),
    ]
    assert spool.names() == []


def test_nothing_but_day_library_and_identifier_is_written(cast, identifier):
    with time_machine.travel("2031-06-30 10:11:12"):
        click("OWN", identifier, Cookie="a=b", Referer="https://kurs.example/")
    assert list(spool.contents().values()) == [b"\n2031-06-30 OWN OWN00001"]


def test_clicks_figures_and_a_backup_do_not_wait_for_a_writer(cast, identifier, client_for):
    librarian = client_for(cast.owner)
    click("OWN", identifier)
    folding = threading.Thread(target=at_once, args=[counting.fold])
    with a_writer():
        folding.start()  # on SQLite it waits, and must hold nobody up meanwhile
        assert click("OWN", identifier, 4)["Location"] == MINIMAL.url
        assert librarian.get("/tool/usage/").context["figures"].total == 5
        assert librarian.get("/tool/usage/download/xlsx").status_code == 200
        back_up(io.BytesIO())
    folding.join()
    assert totals(cast.owner) == {identifier: 5}
    counting.fold()
    assert (stored(), spool.names()) == (5, [])


def test_several_processes_click_while_several_workers_fold(cast, identifier):
    code = f"""
import time
library = Library.objects.get(code="OWN")
for n in range(400):
    counting.count(library, "{identifier}")
    time.sleep(n % 3 * 0.01)
"""
    readers = [in_a_process(code) for _ in range(3)]

    def fold():
        while any(reader.poll() is None for reader in readers):
            counting.fold()
            time.sleep(0.002)

    def watch():
        seen = [0]
        while any(reader.poll() is None for reader in readers):
            seen.append(totals_at_one_moment(cast.owner))
        return seen == sorted(seen) and seen[-1] <= 1200

    assert at_once(fold, fold, watch) == [None, None, True]
    counting.fold()
    assert (stored(), spool.names(), [reader.wait() for reader in readers]) == (1200, [], [0, 0, 0])


def totals_at_one_moment(actor):
    return Figures(actor, Period.up_to(timezone.localdate())).total


@pytest.mark.parametrize(("dies_in", "then_stored"), [("models.Receipt.save_base", 0), ("spool.remove", 3)])
def test_a_worker_that_is_killed_loses_and_doubles_nothing(cast, identifier, dies_in, then_stored):
    """Between the counts and their receipt, and between the commit and the removal of the file."""
    click("OWN", identifier, 3)
    Receipt.objects.create(name=spool.names()[0], day=timezone.localdate())
    assert in_a_process(f"{dies_in} = lambda *given, **named: die()\ncounting.fold()").wait() == -9
    click("OWN", identifier, 2)
    assert (stored(), totals(cast.owner)) == (then_stored, {identifier: 5})
    counting.fold()
    assert (stored(), totals(cast.owner), spool.names()) == (5, {identifier: 5}, [])


@pytest.mark.parametrize("after", [(spool, "contents"), (counting, "folded_lengths")])
def test_a_worker_that_comes_between_a_pages_reads_doubles_nothing(cast, identifier, monkeypatch, after):
    click("OWN", identifier, 3)
    reading = getattr(*after)

    def read_and_fold(*arguments):
        found = reading(*arguments)
        counting.fold()
        return found

    monkeypatch.setattr(*after, read_and_fold)
    assert totals(cast.owner) == {identifier: 3}


def test_the_worker_folds_by_itself(cast, identifier):
    click("OWN", identifier, 2)
    with in_a_process("from portal import worker\nworker._FOLD_SECONDS = 0.1\nworker.work()") as worker:
        deadline = time.monotonic() + 90
        while spool.names() and time.monotonic() < deadline:
            time.sleep(0.1)
        worker.terminate()
    assert stored() == 2


def test_a_receipt_goes_some_days_after_its_file(cast, identifier, clock):
    click("OWN", identifier)
    counting.fold()
    counting.fold()
    assert Receipt.objects.count() == 1
    clock.shift(timedelta(days=3))
    counting.fold()
    assert (Receipt.objects.count(), stored()) == (0, 1)


def test_a_full_disk_costs_clicks_but_stops_no_reader(cast, identifier, settings, small_disk, caplog):  # noqa: F811
    settings.CLICKS_DIR = small_disk / "clicks"
    click("OWN", identifier)
    with pytest.raises(OSError, match="No space"):
        (small_disk / "filler").write_bytes(bytes(100_000))
    assert click("OWN", identifier, 200)["Location"] == MINIMAL.url
    lost = caplog.text.count("A click could not be counted")
    (small_disk / "filler").unlink()
    click("OWN", identifier)
    counting.fold()
    assert 0 < lost < 200
    assert stored() == 202 - lost


def test_damage_in_a_file_costs_only_its_own_lines(cast, identifier, settings):
    click("OWN", identifier)
    with (settings.CLICKS_DIR / spool.names()[0]).open("ab") as file:
        file.write(b"\n\0\xff\n2031-13-45 OWN OWN00001\n2031-01-01 XXX OWN00001\n2031-01-01 OWN OWN00")
    click("OWN", identifier)
    counting.fold()
    assert (stored(), spool.names()) == (2, [])


def test_a_backup_has_each_click_once_whether_it_waited_or_not(cast, identifier, monkeypatch):
    began = Beginning.objects.create(pk=99, day=date(2020, 1, 1))
    click("OWN", identifier, 3)
    with monkeypatch.context() as patch:
        patch.setattr(spool, "remove", lambda name, length: None)  # as if a click had come meanwhile
        counting.fold()
    click("OWN", identifier, 2)
    file = io.BytesIO()
    back_up(file)
    counting.fold()
    click("OWN", identifier, 7)
    restore(file, lambda share: None)
    assert (stored(), totals(cast.owner)) == (5, {identifier: 5})
    assert Beginning.objects.get(pk=99).day == began.day
