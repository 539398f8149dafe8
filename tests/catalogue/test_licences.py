"""Licences that fall due, renewing them, and those that the central office enters."""

import pytest
from django.core.exceptions import PermissionDenied

from metadata_tool.catalogue import licences, operations
from metadata_tool.catalogue.changes import undated
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.schema.licences import licence_in
from tests.cast import (
    HELD,
    MINIMAL,
    adopt,
    deliver,
    downloaded,
    fresh,
    give_up,
    holding_of,
    in_days,
    member,
    merge,
    outcomes,
    run_job,
    undo_merge,
)

NATIONAL = {"licence_kind": "national", "licence_end": "2070-12-31"}


def license_for(cast, entry, *actors, **values):
    return licences.license_for(cast.central, entry.identifier, [x.library for x in actors], NATIONAL | values)


def news(actor):
    return [holding.entry.identifier for holding, _revision in licences.licence_news(actor)]


def test_due_is_what_has_just_ended_or_needs_attention_within_90_days(cast, clock):
    terms = {
        "lange vorbei": {"licence_end": -31, "cancel_by": 5},
        "gerade vorbei": {"licence_end": -30},
        "heute": {"licence_end": 0},
        "Frist verpasst": {"licence_end": 50, "cancel_by": -1},
        "kündbar": {"licence_end": 200, "cancel_by": 10},
        "verlängert sich": {"cancel_by": 90},
        "knapp": {"licence_end": 89},
        "später": {"licence_end": 91, "cancel_by": -40},
        "unbefristet": {},
    }
    for name, days in terms.items():
        entry = cast.publish(name=name, **{key: in_days(count) for key, count in days.items()})
        adopt(cast.copier, entry)
    give_up(cast.owner, cast.publish(licence_end=in_days(1)))
    assert [(str(due.holding.entry), due.has_ended) for due in licences.falling_due(cast.owner)] == [
        ("gerade vorbei", True),
        *((name, False) for name in ("heute", "kündbar", "Frist verpasst", "knapp", "verlängert sich")),
    ]
    assert licences.falling_due(cast.copier) == []


def test_renewing_moves_end_and_cancellation_once_and_nothing_else(cast):
    entry = cast.publish()
    before = adopt(cast.copier, entry, **HELD, fees="1 €")
    after = licences.renew(cast.copier, entry.identifier, before.version)
    assert after.data == before.data | {"licence_end": "2078-07-17", "cancel_by": "2077-06-16"}
    with pytest.raises(StaleVersion):
        licences.renew(cast.copier, entry.identifier, before.version)
    with pytest.raises(Invalid):
        licences.renew(cast.owner, entry.identifier, 1)
    with pytest.raises(PermissionDenied):
        licences.renew(member(cast.copier.library, "reader"), entry.identifier, after.version)


def test_one_licence_reaches_each_ticked_library_and_keeps_what_is_its_own(cast):
    entry = cast.restrict(cast.publish())
    own = adopt(cast.writer, entry, **HELD, url="https://wri.example/").data
    adopt(cast.copier, entry, search_hints="Von früher")
    give_up(cast.copier, entry)
    ticked = cast.writer, cast.copier, cast.stranger
    assert license_for(cast, entry, *ticked, seats="5") == 3
    for actor in ticked:
        (held,) = downloaded(actor)
        assert (held["id"], licence_in(held)) == (f"{actor.library.code}00001", NATIONAL | {"seats": 5})
        assert news(actor) == [entry.identifier]
    replaced = ("licence_start", "cancel_by", "trial")
    kept = {key: value for key, value in own.items() if key not in replaced}
    assert holding_of(cast.writer, entry).data == kept | NATIONAL | {"seats": "5"}
    assert holding_of(cast.copier, entry).record.search_hints == "Von früher"
    assert (holding_of(cast.owner, entry).data, news(cast.owner)) == ({}, [])
    assert operations.create(cast.stranger, MINIMAL).identifier == "STR00002"


def test_a_library_is_told_once_and_of_each_later_licence(cast):
    entry = cast.publish()
    license_for(cast, entry, cast.copier)
    licences.acknowledge_licence(cast.copier, entry.identifier, 1)
    assert (license_for(cast, entry, cast.copier), news(cast.copier)) == (0, [])
    license_for(cast, entry, cast.copier, licence_end="2071")
    licences.acknowledge_licence(cast.copier, entry.identifier, 1)  # from a page that showed the earlier one
    assert news(cast.copier) == [entry.identifier]
    assert licences.last_licence(entry) == (NATIONAL | {"licence_end": "2071-12-31"}, [cast.copier.library])


def test_next_years_licence_takes_nothing_from_todays_readers(cast):
    entry = cast.publish(licence_start="2020-01-01", licence_end=in_days(9))
    with pytest.raises(Invalid) as gap:
        license_for(cast, entry, cast.owner, cast.copier, licence_start=in_days(11))
    assert gap.value.findings[0].message.values == {"libraries": "OWN"}
    license_for(cast, entry, cast.owner, cast.copier, licence_start=in_days(10))
    starts = [holding_of(actor, entry).record.licence_start for actor in (cast.owner, cast.copier)]
    assert starts == ["2020-01-01", in_days(10)]


def test_only_the_central_office_enters_one_and_only_a_sound_one_for_a_published_resource(cast):
    entry = cast.publish()
    with pytest.raises(PermissionDenied):
        licences.license_for(cast.owner, entry.identifier, [cast.copier.library], NATIONAL)
    with pytest.raises(PermissionDenied):
        license_for(cast, cast.draft(), cast.copier)
    for values in ({"licence_kind": "local"}, {"licence_start": "2071"}, {"seats": "viele"}):
        with pytest.raises(Invalid):
            license_for(cast, entry, cast.copier, **values)
    assert not cast.copier.library.holdings.exists()


def test_a_central_licence_outlasts_an_undo_a_hand_over_and_the_librarys_list(cast):
    result = deliver(cast.owner, [MINIMAL])
    entry = Entry.objects.get()
    license_for(cast, entry, cast.owner, cast.copier)
    assert len(run_job(cast.owner, result.delivery, "undo").left_alone) == 1
    operations.hand_over(cast.owner, entry.identifier, fresh(entry).version, cast.writer.library)
    for actor in (cast.owner, cast.copier):
        assert outcomes(deliver(actor, [MINIMAL.to_json() | dict.fromkeys(NATIONAL, "")], complete=True)) == {
            "unchanged": 1
        }
        assert undated(holding_of(actor, entry).data) == NATIONAL


def test_a_library_gets_its_own_licence_back_from_the_history(cast):
    entry = cast.publish(**HELD)
    before = holding_of(cast.owner, entry)
    license_for(cast, entry, cast.owner)
    operations.restore(cast.owner, entry.identifier, before.revisions.get(version=1).pk, 2)
    assert holding_of(cast.owner, entry).data == before.data


@pytest.mark.parametrize("ended_is_kept", [True, False])
def test_after_a_merge_the_licence_that_runs_counts_and_the_other_is_noted(cast, ended_is_kept):
    ended, running = cast.publish(name="Alt"), cast.publish(name="Neu")
    adopt(cast.copier, ended, licence_kind="local", licence_end="2021-01-01", seats="2", collections=["A"])
    license_for(cast, running, cast.copier)
    before = [holding.snapshot() for holding in Holding.objects.order_by("pk")]
    kept = merge(cast, *((ended, running) if ended_is_kept else (running, ended)))
    record = holding_of(cast.copier, kept).record
    assert (licence_in(vars(record)), record.collections, news(cast.copier)) == (NATIONAL, ("A",), [kept.identifier])
    assert record.internal_note.splitlines() == [
        "COP00001, Lizenzart: Lokale Lizenz",
        "COP00001, Lizenzende: 01.01.2021",
        "COP00001, Gleichzeitige Nutzer: 2",
    ]
    undo_merge(cast)
    assert [holding.snapshot() for holding in Holding.objects.order_by("pk")] == before
    assert news(cast.copier) == [running.identifier]


def test_undoing_a_merge_does_not_mix_two_licences(cast):
    kept, dropped = cast.publish(), cast.publish(name="Dublette")
    adopt(cast.copier, kept, licence_kind="local", licence_start="2020-01-01", licence_end="2021-01-01")
    adopt(cast.copier, dropped, **NATIONAL)
    merge(cast, kept, dropped)
    licences.renew(cast.copier, kept.identifier, holding_of(cast.copier, kept).version)
    undo_merge(cast)
    assert licence_in(holding_of(cast.copier, kept).data) == NATIONAL | {"licence_end": "2071-12-31"}


def test_after_a_merge_the_longer_licence_brings_its_way_in_and_the_longer_notice_counts(cast):
    kept, dropped = cast.publish(), cast.publish(name="Dublette")
    trial = {"trial": "yes", "licence_end": in_days(5), "url": "https://test.example/", "reach": "on-site"}
    paid = {"licence_end": "2070-01-01", "url": "https://bezahlt.example/", "reach": "remote"}
    adopt(cast.copier, kept, **trial, notice="Gilt noch")
    adopt(cast.copier, dropped, **paid, notice="Vorbei", notice_until="2021-01-01")
    merge(cast, kept, dropped)
    values = undated(holding_of(cast.copier, kept).data)
    note = values.pop("internal_note")
    assert values == paid | {"notice": "Gilt noch"}
    assert {"COP00001, URL der Ressource: https://test.example/", "COP00002, Aktueller Hinweis: Vorbei"} < set(
        note.splitlines()
    )
