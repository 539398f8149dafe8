"""Real worker processes on the test's own database."""

import time

import pytest

from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.exchange.incoming import jobs
from metadata_tool.exchange.incoming.progress import forget, percent_done
from metadata_tool.exchange.models import Delivery
from tests.cast import deliver, numbered, previewed
from tests.installation import Installation
from tests.threads import at_once

pytestmark = pytest.mark.django_db(transaction=True)
COUNT = 3000


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def status():
    return Delivery.objects.get().status


def kill_a_worker_while_it_writes(delivery):
    forget(delivery.pk)
    with Installation.of_this_test().start("work") as worker:
        try:
            wait_until(lambda: percent_done(delivery.pk) > 30)  # reading is over, and a batch is written
            jobs.recover()
            assert status() == "running"
        finally:
            worker.kill()
    assert (status(), Entry.objects.count(), Holding.objects.count()) == ("running", 0, 0)


@pytest.fixture
def delivery(cast):
    delivery = previewed(cast.owner, numbered(COUNT))
    jobs.start(delivery, "commit", cast.owner)
    return delivery


def test_the_next_worker_takes_the_delivery_up_again(delivery):
    kill_a_worker_while_it_writes(delivery)
    with Installation.of_this_test().start("work") as worker:
        try:
            wait_until(lambda: status() == "committed")
        finally:
            worker.terminate()
    assert Entry.objects.count() == COUNT


def test_a_delivery_that_kills_three_workers_is_shown_as_failed(cast, client_for, delivery):
    for _ in range(3):
        kill_a_worker_while_it_writes(delivery)
        wait_until(
            lambda: client_for(cast.owner).get(f"{delivery.get_absolute_url()}progress/").json()["status"] != "running"
        )
    assert "The work was interrupted" in client_for(cast.owner).get(delivery.get_absolute_url()).text


def test_two_libraries_that_deliver_one_list_at_once_share_it(cast):
    results = at_once(lambda: deliver(cast.owner, numbered(200)), lambda: deliver(cast.copier, numbered(200)))
    assert sorted((result.counts["created"], result.counts["linked"]) for result in results) == [(0, 200), (200, 0)]
