import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.history import revisions_for, unseen_changes
from metadata_tool.catalogue.models import Entry, Level, Revision, State
from metadata_tool.catalogue.rights import standing
from metadata_tool.libraries.actors import Actor
from tests.cast import MINIMAL, adopt, deliver, downloaded, edit, fresh, holding_of, member


def levels(cast, entry):
    actors = [cast.owner, cast.writer, cast.copier, cast.stranger, Actor(), cast.central]
    return [Entry.objects.allowing(actor, Level.NONE).get(pk=entry.pk).level for actor in actors]


def test_levels_of_owner_writer_copier_stranger_anonymous_and_central(cast):
    assert levels(cast, cast.draft()) == [3, 0, 0, 0, 0, 3]
    assert levels(cast, cast.restrict(cast.draft())) == [3, 3, 2, 0, 0, 3]
    assert levels(cast, cast.publish()) == [3, 2, 2, 2, 2, 3]
    assert levels(cast, cast.restrict(cast.publish())) == [3, 3, 2, 1, 1, 3]


def test_a_named_level_only_raises_and_anonymous_clients_never_write(cast):
    entry = cast.publish()
    operations.set_rights(cast.owner, entry.identifier, 1, Level.WRITE, {cast.stranger.library: Level.READ})
    assert levels(cast, entry) == [3, 3, 3, 3, 2, 3]


def test_the_operations_themselves_refuse(cast):
    entry = cast.restrict(cast.publish())
    reader, editor = member(cast.owner.library, "reader"), member(cast.owner.library, "editor")
    refused = [
        lambda: edit(cast.copier, entry, name="x"),
        lambda: edit(reader, entry, name="x"),
        lambda: operations.create(reader, MINIMAL),
        lambda: operations.adopt(cast.stranger, entry.identifier),
        lambda: operations.copy(cast.stranger, entry.identifier),
        lambda: operations.withdraw(cast.writer, entry.identifier, entry.version),
        lambda: operations.delete_draft(cast.owner, entry.identifier, entry.version),
        lambda: operations.set_rights(editor, entry.identifier, entry.version, Level.WRITE, {}),
        lambda: operations.hand_over(cast.writer, entry.identifier, entry.version, cast.writer.library),
    ]
    for attempt in refused:
        with pytest.raises(PermissionDenied):
            attempt()
    with pytest.raises(Http404):
        operations.adopt(cast.stranger, cast.draft().identifier)


def test_a_library_that_may_write_cannot_publish_the_owners_draft(cast):
    entry = cast.restrict(cast.draft())
    with pytest.raises(PermissionDenied):
        operations.edit(cast.writer, entry.identifier, entry.version, entry.record, publish=True)


def test_corrections_flow_through_except_in_overridden_fields(cast):
    entry = cast.publish(publisher="Alt", fees="5 €", search_hints="Nur für uns")
    adopt(cast.copier, entry, url="https://cop.example/", fees="")
    edit(cast.owner, entry, publisher="Neu", url="https://neu.example/", fees="6 €")
    record = holding_of(cast.copier, entry).record
    assert (record.id, record.publisher, record.url) == ("COP00001", "Neu", "https://cop.example/")
    assert (record.fees, record.search_hints) == ("", "")
    adopt(cast.copier, entry, url="https://neu.example/")
    assert holding_of(cast.copier, entry).overridden == ["fees"]


def test_a_copy_is_an_independent_draft_that_remembers_its_origin(cast):
    entry = cast.publish()
    twin = operations.copy(cast.copier, entry.identifier)
    edit(cast.owner, entry, name="Anders")
    twin = fresh(twin)
    assert (twin.identifier, twin.state, twin.origin, twin.record.name) == ("COP00001", "draft", entry, MINIMAL.name)


def test_only_a_complete_record_is_published_and_it_stays_complete(cast):
    draft = cast.draft(subjects=())
    with pytest.raises(Invalid, match="subjects"):
        operations.publish(cast.owner, draft.identifier, draft.version)
    entry = cast.publish()
    with pytest.raises(Invalid, match="access"):
        edit(cast.owner, entry, access="")
    with pytest.raises(Invalid, match="subjects"):
        adopt(cast.copier, entry, subjects=())


@pytest.mark.parametrize("values", [{"name": "x" * 501}, {"subjects": ["999"]}, {"url": "javascript:alert(1)"}])
def test_nothing_typed_breaks_the_schema(cast, values):
    with pytest.raises(Invalid, match=next(iter(values))):
        cast.draft(**values)
    assert not Entry.objects.exists()


@pytest.mark.parametrize("version", [None, 1, 3])
def test_a_stale_or_missing_version_is_refused(cast, version):
    entry = edit(cast.owner, cast.publish(), name="Zweite Fassung")
    with pytest.raises(StaleVersion):
        operations.edit(cast.owner, entry.identifier, version, MINIMAL)
    assert fresh(entry).record.name == "Zweite Fassung"


def test_a_save_that_changes_nothing_leaves_no_trace(cast):
    entry, before = cast.publish(), Revision.objects.count()
    assert (edit(cast.owner, entry).version, Revision.objects.count()) == (1, before)


def test_the_owner_gives_up_its_holding_without_harming_the_others(cast):
    entry = cast.publish()
    adopt(cast.copier, entry)
    operations.give_up(cast.owner, entry.identifier, 1)
    assert (len(downloaded(cast.owner)), len(downloaded(cast.copier))) == (0, 1)
    assert edit(cast.owner, entry, name="Weiter gepflegt").version == 2


def test_a_holding_that_is_taken_up_again_has_its_identifier_and_details(cast):
    entry = cast.publish()
    own = {"licence_end": "2070-01-01", "internal_note": "Notiz"}
    holding = adopt(cast.copier, entry, **own)
    operations.give_up(cast.copier, entry.identifier, holding.version)
    again = operations.adopt(cast.copier, entry.identifier)
    assert (again.identifier, again.data) == ("COP00001", own)


def test_a_library_keeps_its_holding_when_the_rights_are_lowered(cast):
    entry = cast.publish()
    adopt(cast.stranger, entry)
    cast.restrict(entry)
    assert [len(downloaded(cast.stranger, scope=scope)) for scope in ("own", "portal")] == [1, 1]


def test_handing_over_keeps_the_identifier_and_moves_the_rights(cast):
    entry = cast.publish()
    operations.hand_over(cast.owner, entry.identifier, 1, cast.copier.library)
    assert (fresh(entry).identifier, levels(cast, entry)[:3]) == ("OWN00001", [2, 2, 3])


def test_a_draft_that_another_library_holds_is_not_deleted(cast):
    held, lone = cast.restrict(cast.draft()), cast.draft()
    adopt(cast.copier, held)
    with pytest.raises(Invalid):
        operations.delete_draft(cast.owner, held.identifier, held.version)
    operations.delete_draft(cast.owner, lone.identifier, lone.version)
    assert (list(Entry.objects.all()), cast.draft().identifier) == ([held], "OWN00003")


def test_the_counter_skips_identifiers_in_use(cast):
    deliver(cast.owner, [MINIMAL.changed({"id": "OWN00002"})])
    assert [cast.draft().identifier for _ in range(2)] == ["OWN00001", "OWN00003"]


def test_holders_are_told_of_others_changes_until_they_have_seen_them(cast):
    entry = cast.publish()
    adopt(cast.copier, entry)
    cast.restrict(entry)
    assert not unseen_changes(cast.copier)
    edit(cast.owner, entry, name="Neu")
    assert [len(unseen_changes(actor)) for actor in (cast.owner, cast.copier)] == [0, 1]
    operations.acknowledge(cast.copier, entry.identifier, fresh(entry).version)
    assert not unseen_changes(cast.copier)
    operations.withdraw(cast.owner, entry.identifier, fresh(entry).version)
    assert unseen_changes(cast.copier).get().entry.state == State.WITHDRAWN


def test_restoring_adds_a_revision(cast):
    entry = edit(cast.owner, cast.publish(), name="Falsch", fees="1 €")
    first = revisions_for(standing(cast.owner, entry.identifier)).get(holding=None, version=1)
    operations.restore(cast.owner, entry.identifier, first.pk, 2)
    assert (fresh(entry).version, fresh(entry).record.name, fresh(entry).record.fees) == (3, MINIMAL.name, "")


def test_nobody_restores_from_another_librarys_holding(cast):
    entry = cast.publish()
    holding = adopt(cast.copier, entry, internal_note="Geheim")
    with pytest.raises(Http404):
        operations.restore(cast.owner, entry.identifier, holding.revisions.latest("pk").pk, 1)


def test_an_untouched_override_stays_while_the_description_agrees_with_it(cast):
    entry = cast.publish()
    adopt(cast.copier, entry, url="https://b.example/")
    edit(cast.owner, entry, url="https://b.example/")
    adopt(cast.copier, entry, internal_note="Notiz")
    edit(cast.owner, entry, url="https://c.example/")
    assert holding_of(cast.copier, entry).record.url == "https://b.example/"


def test_a_local_cd_rom_gets_the_shared_url_when_the_type_needs_one(cast):
    entry = cast.publish()
    adopt(cast.copier, entry, url="")
    edit(cast.owner, entry, type="Fachportal")
    assert downloaded(cast.copier)[0]["url"] == MINIMAL.url


def test_a_short_name_that_was_made_from_the_name_follows_it(cast):
    entry = cast.draft(name="Biographical directory of the United States", short_name="")
    assert entry.record.short_name == "Biographical directory"
    assert edit(cast.owner, entry, name="Neuer Name").record.short_name == "Neuer Name"
