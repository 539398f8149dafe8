from contextlib import contextmanager
from functools import partial
from threading import Thread

import pytest
from django.http import Http404

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.changes import Changes
from metadata_tool.catalogue.errors import StaleVersion
from metadata_tool.catalogue.models import Entry
from tests.cast import MINIMAL, deliver, downloaded, fresh, merge, run_job
from tests.threads import at_once

pytestmark = pytest.mark.django_db(transaction=True)


def test_of_several_saves_from_one_version_exactly_one_is_taken(cast):
    entry = cast.publish()
    saves = [partial(operations.edit, cast.owner, entry.identifier, 1, MINIMAL.changed({"name": n})) for n in "abcd"]
    results = at_once(*saves)
    (saved,) = [result for result in results if not isinstance(result, StaleVersion)]
    assert (fresh(entry).version, fresh(entry).record.name) == (2, saved.record.name)


def test_resources_entered_at_once_get_different_identifiers(cast):
    assert sorted(entry.identifier for entry in at_once(*[cast.draft] * 4)) == [f"OWN0000{n}" for n in (1, 2, 3, 4)]


def test_adopting_twice_at_once_makes_one_holding(cast):
    adopt = partial(operations.adopt, cast.copier, cast.publish().identifier)
    assert [holding.identifier for holding in at_once(adopt, adopt)] == ["COP00001", "COP00001"]


def test_two_deliveries_at_once_double_nothing(cast):
    records = [MINIMAL.changed({"name": f"Datenbank {n}", "url": f"https://{n}.example/"}) for n in range(40)]
    results = at_once(*[partial(deliver, cast.owner, records)] * 2)
    assert (sorted(result.counts["created"] for result in results), Entry.objects.count()) == ([0, 40], 40)


@contextmanager
def while_committing(monkeypatch, cause, other):
    """The action with this cause has read what it needs. Before it writes, `other` runs until it ends or must wait."""
    flush, results = Changes.flush, []
    thread = Thread(target=lambda: results.extend(at_once(other)))

    def late_flush(changes):
        if changes.action.cause == cause and thread.ident is None:
            thread.start()
            thread.join(1)
        flush(changes)

    monkeypatch.setattr(Changes, "flush", late_flush)
    yield results
    thread.join()


DUPLICATE = MINIMAL.changed({"name": "Dublette", "url": "https://dublette.example/"})
GETTING_IT = {
    "adopt": lambda cast: operations.adopt(cast.copier, "OWN00002"),
    "delivery": lambda cast: deliver(cast.copier, [DUPLICATE]),
}


@pytest.mark.parametrize("first", ["the merge", "the library"])
@pytest.mark.parametrize("cause", GETTING_IT)
def test_no_holding_is_left_on_a_merged_entry(cast, monkeypatch, cause, first):
    kept, dropped = cast.publish(), operations.create(cast.owner, DUPLICATE, publish=True)
    work = {"merge": partial(merge, cast, kept, dropped), cause: partial(GETTING_IT[cause], cast)}
    early, late = ("merge", cause) if first == "the merge" else (cause, "merge")
    with while_committing(monkeypatch, early, work[late]) as results:
        work[early]()
    assert not isinstance(results[0], Exception)
    assert len(downloaded(cast.copier)) == 1
    assert not dropped.holdings.filter(active=True).exists()


def test_no_holding_is_made_of_an_entry_whose_delivery_is_being_undone(cast, monkeypatch):
    delivery = deliver(cast.owner, [MINIMAL]).delivery
    with while_committing(monkeypatch, "undo", partial(operations.adopt, cast.copier, "OWN00001")) as results:
        run_job(cast.owner, delivery, "undo")
    assert isinstance(results[0], StaleVersion | Http404)
    assert not cast.copier.library.holdings.exists()
