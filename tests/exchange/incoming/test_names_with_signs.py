"""`C++`, `C#` and `C` are three names, although they fold to one."""

import pytest

from concordance.words.spelling import fold
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import DeliveredAs
from tests.cast import MINIMAL, deliver, edit, outcomes
from tests.outside import shared

NAMES = ["Lernkurs C", "Lernkurs C#", "Lernkurs C++"]


def rows(*names, **values):
    return [MINIMAL.changed({"name": name} | values) for name in names]


def stored_names():
    return [entry.record.name for entry in Entry.objects.order_by("pk")]


def as_the_first_release_stored_them():
    for row in DeliveredAs.objects.all():
        DeliveredAs.objects.filter(pk=row.pk).update(name=fold(row.name))


def test_two_rows_that_differ_in_a_sign_are_two_records(cast):
    content = shared("cases/lists/names-with-signs.csv").read_bytes()
    assert [outcomes(deliver(cast.owner, content)) for _ in range(2)] == [{"created": 2}, {"unchanged": 2}]
    assert stored_names() == ["Lernkurs C++", "Lernkurs C#"]


@pytest.mark.parametrize("url", [MINIMAL.url, ""])
@pytest.mark.parametrize("is_old", [False, True])
def test_each_finds_its_own_holding_in_any_order(cast, url, is_old):
    deliver(cast.owner, rows(*NAMES, url=url))
    if is_old:
        as_the_first_release_stored_them()
    assert outcomes(deliver(cast.owner, rows(*NAMES[::-1], url=url))) == {"unchanged": 3}
    assert stored_names() == NAMES


@pytest.mark.parametrize("library", ["owner", "copier"])
@pytest.mark.parametrize(("first", "second"), [("C++", "C#"), ("C++", "C"), ("C", "C#")])
def test_one_does_not_take_the_place_of_another_at_its_url(cast, library, first, second):
    deliver(cast.owner, rows(f"Lernkurs {first}"))
    as_the_first_release_stored_them()
    assert outcomes(deliver(getattr(cast, library), rows(f"Lernkurs {second}"))) == {"created": 1}


@pytest.mark.parametrize("is_old", [False, True])
def test_a_holding_that_was_renamed_by_hand_is_still_found(cast, is_old):
    deliver(cast.owner, rows("Lernkurs C++"))
    if is_old:
        as_the_first_release_stored_them()
    edit(cast.owner, Entry.objects.get(), name="Programmieren lernen")
    deliver(cast.owner, rows("Lernkurs C++"))
    assert stored_names() == ["Programmieren lernen"]
