"""With `adopt`, a namesake takes the shared description as it is."""

import pytest

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry
from tests.cast import deliver, edit, fresh, holding_of, merge, outcomes, previewed, run_job, said, undo_merge

HEAD = "Name;URL;Zugang;Typ;Fach;Beschreibung;Lizenzende;ISSN\n"
OWN_URL = "https://zugang.cop.example/muehlen"
SHARED = "Quellen zur Geschichte der Wassermühlen in Brandenburg."


def listed(description="Mühlen.", url=OWN_URL):
    return (
        HEAD
        + f"Mühlenarchiv Brandenburg Online;{url};Nationallizenz;Volltextdatenbank;Jura;{description};2077;1234-5679\n"
    )


@pytest.fixture
def entry(cast):
    return cast.publish(name="Mühlenarchiv Brandenburg", access="lizenzierter Zugriff", description=SHARED)


def move_in(cast, content=None, **options):
    return deliver(cast.copier, content or listed(), namesakes="adopt", **options)


def test_unattended_a_namesake_is_still_created(cast, entry):
    assert outcomes(deliver(cast.copier, listed())) == {"created": 1}


@pytest.mark.parametrize("existing", ["keep", "replace"])
def test_only_the_way_in_the_licence_and_the_subject_names_go_to_the_holding(cast, entry, existing):
    result = move_in(cast, existing=existing)
    assert (outcomes(result), said(result)) == ({"linked": 1}, [f": By its name, this is “{entry}” (OWN00001)."])
    own = holding_of(cast.copier, entry).data
    assert own | {"updated": ""} == {
        "url": OWN_URL,
        "licence_kind": "national",
        "licence_end": "2077-12-31",
        "own_subjects": ["Jura"],
        "updated": "",
    }
    assert fresh(entry).version == entry.version
    offered = result.delivery.items.get().offered["after"]
    assert offered.keys() == {"name", "subjects", "description", "content_types", "identifiers"}


@pytest.mark.parametrize("options", [{}, {"existing": "keep"}, {"namesakes": "adopt"}])
def test_the_same_file_changes_nothing_however_it_comes_again(cast, entry, options):
    move_in(cast)
    edit(cast.owner, entry, description="Verbessert.")
    assert outcomes(deliver(cast.copier, listed(), **options)) == {"unchanged": 1}
    assert holding_of(cast.copier, entry).record.description == "Verbessert."


def test_a_value_that_the_library_changes_in_its_file_is_its_own_unless_it_keeps(cast, entry):
    move_in(cast)
    move_in(cast, listed("Neu.", f"{OWN_URL}/neu"), existing="keep")
    record = holding_of(cast.copier, entry).record
    assert (record.description, record.url) == (SHARED, f"{OWN_URL}/neu")
    move_in(cast, listed("Neu."))
    assert holding_of(cast.copier, entry).record.description == "Neu."


def test_a_licensed_way_into_a_free_resource_is_the_librarys_own(cast):
    entry = cast.publish(name="Mühlenarchiv Brandenburg")
    move_in(cast)
    assert holding_of(cast.copier, entry).overridden == ["access", "url"]


def test_another_spelling_of_the_shared_url_is_no_override(cast, entry):
    move_in(cast, listed(url="http://www.zentralblatt.example"))
    assert outcomes(move_in(cast, listed(url="http://www.zentralblatt.example"))) == {"unchanged": 1}
    assert holding_of(cast.copier, entry).overridden == []


def test_a_no_makes_a_description_of_its_own(cast, entry):
    delivery = previewed(cast.copier, listed(), namesakes="adopt", answers={"1": "new"})
    assert list(delivery.items.values_list("outcome", "is_namesake")) == [("created", True)]


def test_an_undo_forgets_what_was_passed_over(cast, entry):
    run_job(cast.copier, move_in(cast).delivery, "undo")
    assert not holding_of(cast.copier, entry).active
    deliver(cast.copier, listed(), answers={"1": entry.identifier})
    assert holding_of(cast.copier, entry).record.description == "Mühlen."


def test_the_file_spoils_nothing_after_a_merge_its_undo_and_a_hand_over(cast, entry):
    kept = cast.publish(name="Wassermühlen", url="https://wasser.example/", access="lizenzierter Zugriff")
    move_in(cast)
    merge(cast, kept, entry)
    assert outcomes(move_in(cast)) == {"unchanged": 1}
    undo_merge(cast)
    operations.hand_over(cast.owner, entry.identifier, fresh(entry).version, cast.copier.library)
    assert outcomes(deliver(cast.copier, listed())) == {"unchanged": 1}
    assert (Entry.objects.count(), fresh(entry).record.description) == (2, SHARED)


def test_after_a_hand_over_the_empty_cells_of_the_same_file_erase_nothing(cast, entry):
    move_in(cast, listed(description=""))
    operations.hand_over(cast.owner, entry.identifier, entry.version, cast.copier.library)
    assert outcomes(deliver(cast.copier, listed(description=""))) == {"unchanged": 1}
