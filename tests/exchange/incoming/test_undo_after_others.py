"""An undo takes nothing away that someone has built on the delivery since."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.models import Entry, Level
from metadata_tool.catalogue.rights import standing
from metadata_tool.publications.transfer import attach
from tests.cast import MINIMAL, adopt, deliver, downloaded, edit, fresh, give_up, holding_of, merge, said, undo_merge
from tests.exchange.incoming.test_commit_and_undo import undo
from tests.publications.titles import book, publish

DUPLICATE = MINIMAL.changed({"name": "Dublette", "url": "https://dublette.example/"})
MERGED = "The central office has merged it with another record since."
ADOPTED = "Another library has adopted it since."


def delivered(actor, record):
    return deliver(actor, [record]).delivery, Entry.objects.latest("pk")


def names(*actors):
    return [[held["name"] for held in downloaded(actor)] for actor in actors]


def grant(actor, entry, named):
    operations.set_rights(actor, entry.identifier, fresh(entry).version, Level.COPY, named)


@pytest.mark.parametrize("keep", ["the delivered", "the other"])
def test_a_merged_record_stays_until_the_merge_is_undone(cast, keep):
    other = publish(cast.writer, MINIMAL)
    adopt(cast.copier, other)
    delivery, entry = delivered(cast.owner, DUPLICATE)
    kept = merge(cast, entry, other) if keep == "the delivered" else merge(cast, other, entry)
    assert undo(cast.owner, delivery) == [("Dublette", MERGED)]
    assert names(cast.owner, cast.writer, cast.copier) == [[kept.record.name]] * 3


def test_after_a_merge_is_undone_the_delivery_can_be(cast):
    other = publish(cast.writer, MINIMAL.changed({"fees": "1 €"}))
    delivery, entry = delivered(cast.owner, DUPLICATE)
    merge(cast, entry, other)
    undo_merge(cast)
    assert (undo(cast.owner, delivery), names(cast.owner, cast.writer)) == ([], [[], [MINIMAL.name]])


def test_a_linked_holding_that_an_older_one_went_into_stays(cast):
    kept, dropped = publish(cast.writer, MINIMAL), publish(cast.writer, DUPLICATE)
    adopt(cast.owner, dropped)
    delivery = deliver(cast.owner, [MINIMAL]).delivery
    merge(cast, kept, dropped)
    assert (undo(cast.owner, delivery), names(cast.owner)) == ([(MINIMAL.name, MERGED)], [[MINIMAL.name]])


def test_adopting_again_counts_as_adopting(cast):
    entry = cast.publish()
    adopt(cast.copier, entry)
    give_up(cast.copier, entry)
    delivery = deliver(cast.owner, [MINIMAL.changed({"fees": "1 €"})]).delivery
    adopt(cast.copier, entry)
    assert undo(cast.owner, delivery) == [(MINIMAL.name, ADOPTED)]


@pytest.mark.parametrize(("note", "left"), [("", []), ("Vertrag 7", [(MINIMAL.name, ADOPTED)])])
def test_a_holding_that_was_given_up_counts_if_it_has_details(cast, note, left):
    delivery, entry = delivered(cast.owner, MINIMAL)
    adopt(cast.copier, entry, internal_note=note)
    give_up(cast.copier, entry)
    assert undo(cast.owner, delivery) == left


@pytest.mark.parametrize("record", [{"name": "Entwurf"}, MINIMAL], ids=["draft", "published"])
def test_a_record_with_a_new_grant_stays(cast, record):
    delivery, entry = delivered(cast.owner, record)
    grant(cast.owner, entry, {cast.writer.library: Level.WRITE})
    assert undo(cast.owner, delivery) == [(str(entry), "Another library has been given rights to it since.")]
    assert standing(cast.writer, entry.identifier).may_edit


@pytest.mark.parametrize("values", [{}, {"type": "monograph"}], ids=["draft", "published"])
def test_a_record_with_a_new_file_stays(cast, values):
    record = {"kind": "publication", "name": "Buch", "transfer_url": "https://own.example/buch.pdf", **values}
    delivery, entry = delivered(cast.owner, record)
    attach(standing(cast.owner, entry.identifier), SimpleUploadedFile("a.pdf", b"%PDF"), "https://tool.example/")
    assert undo(cast.owner, delivery) == [("Buch", "A file has been attached to it since.")]
    assert fresh(entry).attachment.file.read() == b"%PDF"


def test_a_resource_that_publications_belong_to_stays(cast):
    delivery, entry = delivered(cast.owner, MINIMAL)
    publish(cast.owner, book("Momo", resource=entry.identifier))
    assert undo(cast.owner, delivery) == [(MINIMAL.name, "Publications belong to it.")]


@pytest.mark.parametrize("values", [{"name": "Anderes", "url": "https://anders.example/"}, {}])
def test_no_finding_tells_a_former_holder_what_a_closed_draft_is_called_now(cast, values):
    draft = cast.draft()
    grant(cast.owner, draft, {cast.copier.library: Level.COPY})
    adopt(cast.copier, draft)
    give_up(cast.copier, draft)
    grant(cast.owner, draft, {})
    edit(cast.owner, draft, name="Geheim", url="https://geheim.example/")
    result = deliver(cast.copier, [MINIMAL.changed({"id": "COP00001", **values})])
    assert said(result)
    assert "geheim" not in repr(list(result.delivery.items.values())).lower()
    assert not holding_of(cast.copier, draft).active


@pytest.mark.parametrize("adopted", [False, True])
def test_a_resource_goes_only_together_with_its_publications(cast, adopted):
    title = {"kind": "publication", **book("Momo", resource="OWN00001").to_json()}
    delivery = deliver(cast.owner, [MINIMAL.changed({"id": "OWN00001"}), title]).delivery
    if adopted:
        adopt(cast.copier, Entry.objects.get(kind="publication"))
    left = [("Momo", ADOPTED), (MINIMAL.name, "Publications belong to it.")]
    assert undo(cast.owner, delivery) == (left if adopted else [])
