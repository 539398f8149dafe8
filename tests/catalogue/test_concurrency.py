from functools import partial

import pytest

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.errors import StaleVersion
from metadata_tool.catalogue.models import Entry
from tests.cast import MINIMAL, deliver, fresh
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
