"""What becomes of a proposal when something happens to its entry or its library."""

import io

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.models import Entry, Level, Proposal
from metadata_tool.catalogue.proposals import closing, reading
from portal.storage.backups import back_up, restore
from tests.cast import MINIMAL, adopt, deliver, edit, fresh, holding_of, merge, outcomes, run_job, undo_merge
from tests.catalogue.proposals.steps import (
    accept,
    answers_for,
    comparison,
    propose,
    propose_overrides,
    stored,
    waiting_for,
)
from tests.pages.forms import texts
from tests.publications.titles import book, publish


def hand_over(cast, entry, to):
    operations.hand_over(cast.owner, entry.identifier, fresh(entry).version, to.library)


def duplicate(cast, **values):
    return operations.create(cast.writer, MINIMAL.changed(values), publish=True)


def test_an_open_one_goes_to_the_new_owner_and_a_closed_one_stays(cast):
    entry = cast.publish()
    declined, waiting = (propose(cast.copier, entry, fees=fees) for fees in ("1 €", "2 €"))
    closing.decline(cast.owner, declined.pk)
    hand_over(cast, entry, cast.writer)
    assert [list(reading.received(actor)) for actor in (cast.owner, cast.writer)] == [[declined], [waiting]]
    with pytest.raises(Http404):
        accept(cast.owner, waiting)
    assert accept(cast.writer, waiting).record.fees == "2 €"


def test_a_proposer_that_becomes_the_owner_decides_itself(cast):
    entry = cast.publish()
    adopt(cast.copier, entry, fees="1 €")
    proposal = propose_overrides(cast.copier, entry, "fees")
    hand_over(cast, entry, cast.copier)
    assert accept(cast.copier, proposal).record.fees == "1 €"
    assert (answers_for(cast.copier), holding_of(cast.copier, entry).overridden) == ([], [])


def test_it_follows_a_merge_and_its_undoing(cast):
    dropped, kept = cast.publish(), duplicate(cast, publisher="Anders")
    early = propose(cast.copier, dropped, publisher="Neu")
    seen = comparison(early).fingerprint
    merge(cast, kept, dropped)
    late = propose(cast.copier, kept, fees="1 €")
    assert (waiting_for(cast.owner), waiting_for(cast.writer)) == ([], [early, late])
    assert comparison(early).today == {"publisher": "Anders"}
    with pytest.raises(StaleVersion):
        closing.accept(cast.central, early.pk, seen)
    undo_merge(cast)
    assert (waiting_for(cast.owner), waiting_for(cast.writer)) == ([early], [late])


def test_accepted_after_a_merge_it_changes_the_kept_entry_and_ends_the_moved_override(cast):
    dropped, kept = cast.publish(), duplicate(cast, keywords=("Algebra",))
    adopt(cast.copier, dropped, keywords=("Zahlen",))
    proposal = propose_overrides(cast.copier, dropped, "keywords")
    merge(cast, kept, dropped)
    accept(cast.writer, proposal)
    holding = holding_of(cast.copier, kept)
    assert (holding.record.keywords, holding.overridden) == (("Zahlen", "Algebra"), [])


def test_a_publication_comes_to_belong_to_the_kept_resource(cast):
    dropped, kept, title = cast.publish(), duplicate(cast), publish(cast.owner, book("Momo"))
    proposal = propose(cast.copier, title, resource=dropped.identifier)
    merge(cast, kept, dropped)
    assert accept(cast.owner, proposal).record.resource == kept.identifier


def test_it_lapses_when_the_delivery_that_made_the_entry_is_undone(cast):
    delivery = deliver(cast.owner, [MINIMAL]).delivery
    proposal = propose(cast.copier, Entry.objects.get(), fees="1 €")
    assert run_job(cast.owner, delivery, "undo").left_alone == []
    assert (waiting_for(cast.owner), answers_for(cast.copier)) == ([], ["lapsed"])
    deliver(cast.owner, [MINIMAL])
    with pytest.raises(Invalid, match="has lapsed"):
        accept(cast.owner, proposal)


def test_an_undo_leaves_an_accepted_correction_alone(cast):
    delivery = deliver(cast.owner, [MINIMAL]).delivery
    entry = accept(cast.owner, propose(cast.copier, Entry.objects.get(), fees="1 €"))
    assert len(run_job(cast.owner, delivery, "undo").left_alone) == 1
    assert (fresh(entry).state, fresh(entry).record.fees) == ("published", "1 €")


def test_the_proposers_repeated_delivery_brings_no_override_back(cast):
    entry, file = cast.publish(publisher="Alt"), [MINIMAL.changed({"id": "x1", "publisher": "Neu"})]
    deliver(cast.copier, file)
    adopt(cast.copier, entry, publisher="Neu")
    accept(cast.owner, propose_overrides(cast.copier, entry, "publisher"))
    assert outcomes(deliver(cast.copier, file)) == {"unchanged": 1}
    assert holding_of(cast.copier, entry).overridden == []


def test_the_owners_repeated_delivery_treats_it_as_a_typed_value(cast):
    file = [MINIMAL.changed({"id": "x1", "publisher": "Alt"})]
    deliver(cast.owner, file)
    entry = accept(cast.owner, propose(cast.copier, Entry.objects.get(), publisher="Neu"))
    deliver(cast.owner, file, existing="keep")
    assert fresh(entry).record.publisher == "Neu"


def opened_draft(cast):
    entry = cast.draft()
    operations.set_rights(cast.owner, entry.identifier, entry.version, Level.READ, {cast.copier.library: Level.READ})
    return fresh(entry)


def test_it_lapses_with_a_deleted_draft_and_can_still_be_read(cast, client_for):
    entry = opened_draft(cast)
    proposal = propose(cast.copier, entry, "Mühsam ermittelt", fees="1 €")
    operations.delete_draft(cast.owner, entry.identifier, entry.version)
    assert answers_for(cast.copier) == ["lapsed"]
    for actor in (cast.copier, cast.owner):
        (page,) = texts(client_for(actor).get(proposal.get_absolute_url()), "//main")
        assert all(words in page for words in (MINIMAL.name, "Mühsam ermittelt", "1 €", "lapsed"))


def test_a_draft_that_is_closed_again_shows_the_proposer_nothing_new(cast, client_for):
    entry = opened_draft(cast)
    proposal = propose(cast.copier, entry, fees="1 €")
    operations.set_rights(cast.owner, entry.identifier, entry.version, Level.READ, {})
    edit(cast.owner, entry, fees="Geheimpreis", name="Geheimname")
    assert "Geheimpreis" in client_for(cast.owner).get(proposal.get_absolute_url()).text
    page = client_for(cast.copier).get(proposal.get_absolute_url()).text
    assert ("1 €" in page, "Geheim" in page) == (True, False)


def test_a_withdrawn_record_takes_no_new_one_but_an_open_one_can_be_decided(cast):
    entry = cast.publish()
    proposal = propose(cast.copier, entry, fees="1 €")
    operations.withdraw(cast.owner, entry.identifier, entry.version)
    with pytest.raises(PermissionDenied):
        propose(cast.copier, entry, fees="2 €")
    accepted = accept(cast.owner, proposal)
    assert (accepted.state, accepted.record.fees) == ("withdrawn", "1 €")


def test_the_history_outlives_the_proposers_account_and_library(cast, client_for):
    entry = cast.publish()
    accepted, waiting = (propose(cast.stranger, entry, fees=fees) for fees in ("1 €", "2 €"))
    cast.stranger.user.delete()
    accept(cast.owner, accepted)
    assert waiting_for(cast.owner) == [waiting]
    asked = client_for(cast.central).post(f"/admin/libraries/library/{cast.stranger.library.pk}/delete/", {"post": "y"})
    assert (asked.status_code, Proposal.objects.count()) == (302, 0)
    assert "proposed by STR kurz," in client_for(cast.owner).get(f"{entry.get_absolute_url()}history/").text


def test_a_backup_has_it(transactional_db, cast):
    entry, file = cast.publish(), io.BytesIO()
    proposal = propose(cast.copier, entry, "Bitte", keywords=("Łódź",))
    back_up(file)
    closing.decline(cast.owner, proposal.pk)
    restore(file, lambda share: None)
    assert stored(proposal).remark == "Bitte"
    assert accept(cast.owner, proposal).record.keywords == ("Łódź",)
