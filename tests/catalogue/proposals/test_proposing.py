import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.history import unseen_changes
from metadata_tool.catalogue.models import Level, Proposal
from metadata_tool.catalogue.proposals import closing, proposing, reading
from metadata_tool.catalogue.rights import standing
from tests.cast import HELD, adopt, edit, fresh, holding_of, member
from tests.catalogue.proposals.steps import (
    accept,
    answers_for,
    comparison,
    propose,
    propose_overrides,
    stored,
    waiting_for,
)
from tests.threads import at_once


def test_only_the_changed_shared_fields_are_stored_and_nothing_changes_yet(cast):
    entry = cast.publish(fees="1 €", publisher="Alt")
    proposal = propose(cast.copier, entry, publisher=" Neu ", fees="", search_hints="Bei uns", **HELD)
    assert (proposal.before, proposal.values) == ({"publisher": "Alt", "fees": "1 €"}, {"publisher": "Neu", "fees": ""})
    assert fresh(entry).data == entry.data
    assert (waiting_for(cast.owner), waiting_for(cast.copier)) == ([proposal], [])


def test_accepting_keeps_what_the_owner_has_changed_meanwhile(cast):
    entry = cast.publish(keywords=("Algebra", "Falsch"))
    proposal = propose(cast.copier, entry, publisher="Neu", keywords=("Algebra", "Richtig"))
    edit(cast.owner, entry, fees="2 €", keywords=("Falsch", "Geometrie"))
    assert comparison(proposal).changed_meanwhile == ["keywords"]
    record = accept(cast.owner, proposal).record
    assert (record.publisher, record.fees, record.keywords) == ("Neu", "2 €", ("Geometrie", "Richtig"))
    assert (waiting_for(cast.owner), answers_for(cast.copier)) == ([], ["accepted"])


def test_a_form_from_before_the_owners_change_does_not_propose_to_revert_it(cast):
    entry = cast.publish(fees="1 €")
    edit(cast.owner, entry, fees="2 €")
    proposal = proposing.propose(cast.copier, entry.identifier, entry.version, entry.record.changed({"coverage": "EU"}))
    assert proposal.values == {"coverage": "EU"}


def test_a_version_from_the_time_as_a_draft_is_no_start(cast):
    entry = cast.draft(fees="geheim")
    operations.edit(cast.owner, entry.identifier, entry.version, entry.record.changed({"fees": ""}), publish=True)
    with pytest.raises(StaleVersion):
        proposing.propose(cast.copier, entry.identifier, entry.version, entry.record.changed({"fees": "1 €"}))


def test_the_owner_accepts_only_the_comparison_that_it_saw(cast):
    entry = cast.publish()
    proposal = propose(cast.copier, entry, publisher="Neu")
    seen = comparison(proposal).fingerprint
    edit(cast.owner, entry, publisher="Anders")
    with pytest.raises(StaleVersion):
        closing.accept(cast.owner, proposal.pk, seen)
    seen = comparison(proposal).fingerprint
    edit(cast.owner, entry, fees="2 €")
    assert closing.accept(cast.owner, proposal.pk, seen).record.publisher == "Neu"


@pytest.mark.parametrize(("typed", "expected"), [("", "Neuer Name"), ("Kürzel", "Kürzel")])
def test_a_short_name_follows_the_name_unless_the_owner_has_typed_one(cast, typed, expected):
    entry = cast.publish(name="Alter Name", short_name="")
    proposal = propose(cast.copier, entry, name="Neuer Name")
    edit(cast.owner, entry, short_name=typed)
    assert accept(cast.owner, proposal).record.short_name == expected


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "nothing to propose"),
        ({"internal_note": "nur lokal"}, "nothing to propose"),
        ({"subjects": ()}, "subjects: This is needed"),
        ({"type": "Unsinn"}, "no term of the portal"),
        ({"fees": "1 €", "remark": "x" * 2001}, "2001 characters"),
        ({"url": "https://tor.cop.example/los?zu=https://z.example/"}, "url: This address works only"),
        ({"url": "https://z.example/?custid=s123"}, "url: This address works only"),
        ({"url": "https://tor.cop.example/zentralblatt"}, "url: This address works only"),
        ({"url": "https://cdrom.cop.example/z"}, "url: This address works only"),
        ({"publisher_url": "https://tor.cop.example/los?zu=https://z.example/"}, "publisher_url: This address"),
    ],
)
def test_what_cannot_be_proposed(cast, values, words):
    library = cast.copier.library
    library.proxy_template = "https://tor.cop.example/los?zu={url}"
    library.cd_rom_server_url = "https://cdrom.cop.example/"
    with pytest.raises(Invalid, match=words):
        propose(cast.copier, cast.publish(), **values)
    assert not Proposal.objects.exists()


def test_one_that_would_make_a_published_record_invalid_stays_open(cast):
    entry = cast.publish()
    proposal = propose(cast.copier, entry, url="")
    edit(cast.owner, entry, type="Fachportal")
    with pytest.raises(Invalid, match="This type needs a URL"):
        accept(cast.owner, proposal)
    assert (fresh(entry).record.url, waiting_for(cast.owner)) == (entry.record.url, [proposal])


def test_sending_the_same_again_is_one_proposal(cast):
    entry = cast.publish()
    first = propose(cast.copier, entry, "Quelle: Impressum", fees="1 €")
    assert propose(cast.copier, entry, fees="1 €") == first
    assert stored(first).remark == "Quelle: Impressum"
    assert propose(cast.stranger, entry, fees="1 €") != first


def test_an_accepted_override_ends_and_later_corrections_arrive(cast):
    entry = cast.publish(publisher="Alt")
    adopt(cast.copier, entry, publisher="Neu", fees="Bei uns frei", search_hints="Im Lesesaal")
    proposal = propose_overrides(cast.copier, entry, "publisher", "search_hints")
    assert proposal.values == {"publisher": "Neu"}
    accept(cast.owner, proposal)
    assert holding_of(cast.copier, entry).overridden == ["fees"]
    edit(cast.owner, entry, publisher="Noch neuer")
    record = holding_of(cast.copier, entry).record
    assert (record.publisher, record.fees, record.search_hints) == ("Noch neuer", "Bei uns frei", "Im Lesesaal")


def test_an_override_stays_if_it_was_changed_since_or_declined_or_is_anothers(cast):
    entry = cast.publish()
    for actor in (cast.copier, cast.stranger):
        adopt(actor, entry, publisher="Neu", fees="1 €")
    first, second = (propose_overrides(cast.copier, entry, key) for key in ("publisher", "fees"))
    adopt(cast.copier, entry, publisher="Ganz anders")
    accept(cast.owner, first)
    closing.decline(cast.owner, second.pk)
    for actor in (cast.copier, cast.stranger):
        assert holding_of(actor, entry).overridden == ["publisher", "fees"]


def test_an_override_ends_also_where_the_owner_has_made_the_correction_itself(cast):
    entry = cast.publish()
    adopt(cast.copier, entry, publisher="Neu")
    proposal = propose_overrides(cast.copier, entry, "publisher")
    version = edit(cast.owner, entry, publisher="Neu").version
    assert accept(cast.owner, proposal).version == version
    assert holding_of(cast.copier, entry).overridden == []


@pytest.mark.parametrize(
    ("url", "is_offered"),
    [("", False), ("https://zentralblatt.example/?custid=s1", False), ("https://neu.example/", True)],
)
def test_a_librarys_own_way_in_is_not_offered(cast, url, is_offered):
    entry = cast.publish()
    adopt(cast.copier, entry, url=url, fees="1 €")
    assert ("url" in proposing.proposable_overrides(standing(cast.copier, entry.identifier))) is is_offered
    assert ("url" in propose_overrides(cast.copier, entry, "url", "fees").values) is is_offered


def test_holders_hear_of_the_change_and_the_proposer_only_of_what_it_has_not_seen(cast):
    entry = cast.publish()
    for actor in (cast.copier, cast.stranger):
        adopt(actor, entry)
    accept(cast.owner, propose(cast.copier, entry, fees="1 €"))
    assert [unseen_changes(actor).count() for actor in (cast.owner, cast.copier, cast.stranger)] == [0, 0, 1]
    edit(cast.owner, entry, coverage="EU")
    accept(cast.owner, propose(cast.copier, entry, fees="2 €"))
    assert unseen_changes(cast.copier).count() == 1


def test_who_may_propose(cast):
    entry = cast.restrict(cast.publish())
    for actor in (cast.owner, cast.writer, cast.central, member(cast.copier.library, "reader")):
        with pytest.raises(PermissionDenied):
            propose(actor, entry, fees="1 €")
    with pytest.raises(Http404):
        propose(cast.copier, cast.draft(), fees="1 €")
    assert entry.general_level == Level.READ
    assert propose(cast.stranger, entry, fees="1 €").is_open


def test_who_may_see_decide_and_withdraw(cast):
    proposal = propose(cast.copier, cast.restrict(cast.publish()), fees="1 €")
    for actor in (cast.writer, cast.stranger):
        with pytest.raises(Http404):
            reading.proposal_for(actor, proposal.pk)
    for actor in (cast.copier, member(cast.owner.library, "reader")):
        with pytest.raises(PermissionDenied):
            accept(actor, proposal)
        with pytest.raises(PermissionDenied):
            closing.decline(actor, proposal.pk)
    with pytest.raises(PermissionDenied):
        closing.withdraw(cast.owner, proposal.pk)
    assert accept(cast.central, proposal).record.fees == "1 €"
    assert list(reading.received(cast.owner)) == [proposal]


def test_a_withdrawn_proposal_cannot_be_accepted(cast):
    proposal = propose(cast.copier, cast.publish(), fees="1 €")
    closing.withdraw(cast.copier, proposal.pk)
    with pytest.raises(Invalid, match="has been withdrawn"):
        accept(cast.owner, proposal)
    assert (waiting_for(cast.owner), answers_for(cast.copier)) == ([], [])


def test_accepting_again_does_not_revert_a_later_change(cast):
    entry = cast.publish()
    proposal = propose(cast.copier, entry, fees="1 €")
    accept(cast.owner, proposal)
    edit(cast.owner, entry, fees="")
    with pytest.raises(Invalid, match="accepted already"):
        accept(cast.owner, proposal)
    assert fresh(entry).record.fees == ""


def test_of_several_people_at_once_one_closes_it(transactional_db, cast):
    entry = cast.publish()
    proposal = propose(cast.copier, entry, fees="1 €")
    seen = comparison(proposal).fingerprint
    results = at_once(
        lambda: closing.accept(cast.owner, proposal.pk, seen),
        lambda: closing.accept(cast.central, proposal.pk, seen),
        lambda: closing.decline(cast.owner, proposal.pk),
        lambda: closing.withdraw(cast.copier, proposal.pk),
    )
    assert [type(result) for result in results if isinstance(result, Exception)] == [Invalid] * 3
    assert (fresh(entry).record.fees == "1 €") is (stored(proposal).status == "accepted")
