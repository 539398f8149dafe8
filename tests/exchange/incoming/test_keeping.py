"""With `keep`, a thin list fills gaps and spoils nothing."""

import pytest

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry, Holding
from tests.cast import (
    adopt,
    counted,
    deliver,
    download,
    edit,
    fresh,
    holding_of,
    merge,
    outcomes,
    previewed,
    run_job,
    said,
)

HEAD = "Name;URL;Zugang;Typ;Fachgebiet;Kurzbeschreibung;Anbieter;Lizenzende\n"
RICH = "Weist Aufsätze der Mathematik nach, viele mit einem Referat."


def thin(description="Mathe.", publisher="Verlag", end="", subject="510", url="https://zentralblatt.example/"):
    return HEAD + f"Zentralblatt der Tests;{url};frei;Datenbank;{subject};{description};{publisher};{end}\n"


def keep(actor, content, **options):
    return deliver(actor, content, existing="keep", **options)


def test_a_description_from_the_form_stays_and_its_gaps_are_filled(cast):
    entry = cast.publish(description=RICH, subjects=["510", "004"])
    assert outcomes(keep(cast.owner, thin(end="31.12.2077"))) == {"updated": 1}
    record = holding_of(cast.owner, entry).record
    assert (record.description, record.subjects) == (RICH, ("510", "004"))
    assert (record.publisher, record.licence_end) == ("Verlag", "2077-12-31")
    assert outcomes(keep(cast.owner, thin(end="31.12.2077"))) == {"unchanged": 1}
    deliver(cast.owner, thin())
    assert fresh(entry).record.description == "Mathe."


def test_what_the_librarys_own_file_brought_follows_its_next_file(cast):
    keep(cast.owner, thin(end="31.12.2077"))
    entry = edit(cast.owner, Entry.objects.get(), publisher="Von Hand")
    keep(cast.owner, thin("Neu.", "Anderer", "31.12.2078"))
    record = holding_of(cast.owner, entry).record
    assert (record.description, record.publisher, record.licence_end) == ("Neu.", "Von Hand", "2078-12-31")


def test_an_empty_cell_erases_nothing_but_a_statement_does(cast):
    keep(cast.owner, thin(end="31.12.2077"))
    assert outcomes(keep(cast.owner, thin("", ""))) == {"unchanged": 1}
    keep(cast.owner, thin("", "", "unbefristet"))
    record = holding_of(cast.owner, Entry.objects.get()).record
    assert (record.description, record.licence_end) == ("Mathe.", "")


def test_an_undone_delivery_does_not_make_a_value_its_own(cast):
    entry = cast.publish(description=RICH)
    run_job(cast.owner, deliver(cast.owner, thin()).delivery, "undo")
    keep(cast.owner, thin("Anders."))
    assert fresh(entry).record.description == RICH


def test_after_a_hand_over_the_old_owners_file_is_not_the_new_ones(cast):
    keep(cast.owner, thin(RICH))
    entry = Entry.objects.get()
    adopt(cast.copier, entry)
    operations.hand_over(cast.owner, entry.identifier, entry.version, cast.copier.library)
    assert outcomes(keep(cast.copier, thin())) == {"unchanged": 1}
    keep(cast.owner, thin())
    assert fresh(entry).record.description == RICH


def test_after_a_merge_the_list_leaves_the_kept_description(cast):
    kept = cast.publish(name="Referateblatt", url="https://referate.example/", description=RICH)
    keep(cast.copier, thin())
    merge(cast, kept, Entry.objects.get(owner=cast.copier.library))
    assert outcomes(keep(cast.copier, thin())) == {"unchanged": 1}
    assert holding_of(cast.copier, kept).record.description == RICH


@pytest.mark.parametrize(("asks", "end"), [(False, "2060-01-01"), (True, "2077-12-31")])
def test_a_licence_from_the_form_follows_the_list_only_where_someone_sees_it(cast, asks, end):
    entry = cast.publish(licence_end="2060-01-01")
    run_job(cast.owner, previewed(cast.owner, thin(end="31.12.2077"), existing="keep", asks=asks), "commit")
    assert holding_of(cast.owner, entry).record.licence_end == end


def test_a_term_that_would_not_be_stored_needs_no_mapping(cast):
    cast.publish(publisher="Verlag", description=RICH, own_subjects=["Rechnen"])
    result = keep(cast.owner, thin(subject="Quantenkochen"))
    assert (outcomes(result), said(result)) == ({"unchanged": 1}, [])


def test_the_preview_offers_what_it_holds_back_and_a_tick_decides(cast):
    entry = cast.publish(description=RICH, subjects=["510", "004"])
    item = previewed(cast.owner, thin(), existing="keep").items.get()
    assert (item.after, item.offered["after"]) == ({"publisher": "Verlag"}, {"description": "Mathe."})
    ticks = {"1": {"ticks": {"description": True, "publisher": False}}}
    run_job(cast.owner, previewed(cast.owner, thin(), existing="keep", rows=ticks), "commit")
    assert (fresh(entry).record.description, fresh(entry).record.publisher) == ("Mathe.", "")


def test_the_reach_counts_the_libraries_that_would_see_the_change(cast):
    entry = cast.publish(description=RICH, publisher="Verlag")
    adopt(cast.copier, entry)
    adopt(cast.writer, entry, url="https://eigene.example/")
    adopt(cast.stranger, entry, description="Unsere")
    assert previewed(cast.owner, thin()).items.get().reach == 2
    assert previewed(cast.owner, thin(RICH, end="2077")).items.get().reach == 0
    assert previewed(cast.copier, thin()).items.get().reach == 0


def test_a_row_that_is_left_out_still_counts_as_listed(cast):
    entry, other = cast.publish(description=RICH), cast.publish(name="Anderes", url="https://anderes.example/")
    rows = {"1": {"left_out": True}, f"e{other.pk}": {"left_out": True}}
    delivery = run_job(cast.owner, previewed(cast.owner, thin(), complete=True, rows=rows), "commit")
    assert counted(delivery) == {"unchanged": 2}
    assert [holding_of(cast.owner, one).active for one in (entry, other)] == [True, True]
    assert fresh(entry).record.description == RICH


def test_subject_names_become_the_holdings_own_and_follow_the_file(cast):
    deliver(cast.owner, thin(subject="Pflege, Zahnmedizin"))
    entry = Entry.objects.get()
    assert holding_of(cast.owner, entry).record.own_subjects == ("Pflege", "Zahnmedizin")
    assert outcomes(deliver(cast.owner, thin(subject="Pflege, Zahnmedizin"))) == {"unchanged": 1}
    deliver(cast.owner, thin(subject="Jura"))
    assert holding_of(cast.owner, entry).record.own_subjects == ("Jura",)


def test_own_subjects_from_the_form_outlast_a_file_without_their_column(cast):
    entry = cast.publish(own_subjects=["Rechnen"])
    deliver(cast.owner, thin(subject="Jura"))
    record = holding_of(cast.owner, entry).record
    assert (record.subjects, record.own_subjects) == (("340",), ("Rechnen",))


@pytest.mark.parametrize("cell", ["Rechnung offen", ""])
def test_unattended_a_guessed_column_replaces_nothing_from_the_form(cast, cell):
    entry = cast.publish(internal_note="Kennwort im Tresor", description=RICH)
    content = f"Name;URL;Bemerkung;Inhaltsbeschreibung;Firma\n{entry};{entry.record.url};{cell};{cell};Verlag\n"
    deliver(cast.owner, content)
    record = holding_of(cast.owner, entry).record
    assert (record.internal_note, record.description, record.publisher) == ("Kennwort im Tresor", RICH, "Verlag")


@pytest.mark.parametrize(
    ("cells", "own"),
    [
        (["Physik", "Physik; Optik", "Pflege", "530"], [("Physik",), ("Physik", "Optik"), ("Pflege",), ()]),
        (["Physik", "Recht; Chemie"], [(), ()]),
    ],
)
def test_a_caption_is_an_own_subject_in_a_list_that_has_others(cast, cells, own):
    rows = "".join(f'Quelle {n};{n}.example;frei;Datenbank;"{cell}"\n' for n, cell in enumerate(cells))
    file = f"Name;URL;Zugang;Typ;Fach\n{rows}"
    deliver(cast.owner, file)
    assert [holding.record.own_subjects for holding in Holding.objects.order_by("pk")] == own
    for again in (file, download(cast.owner, "csv"), download(cast.owner, "json")):
        assert outcomes(deliver(cast.owner, again)) == {"unchanged": len(cells)}
