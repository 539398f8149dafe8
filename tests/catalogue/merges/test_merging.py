"""A merge loses nothing, and can be undone."""

import importlib

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.catalogue.history import unseen_changes
from metadata_tool.catalogue.merges import duplicates
from metadata_tool.catalogue.models import Entry, Holding, Level, Merge, Revision
from metadata_tool.libraries.models import Token
from metadata_tool.publications.copies import give_barcodes
from metadata_tool.schema.licences import licence_in
from tests.cast import MINIMAL, adopt, deliver, downloaded, edit, fresh, give_up, holding_of, merge, undo_merge
from tests.pages.forms import filled_form, texts
from tests.publications.titles import THESIS, book, copy, publish, with_number

OTHER = MINIMAL.changed({"name": "Zentralblatt Online", "url": "https://alt.example/", "fees": "1 €"})


def everything():
    entries = Entry.objects.order_by("pk")
    return (
        [(x.identifier, x.snapshot(), x.merged_into_id, operations.named_levels(x)) for x in entries],
        [(x.identifier, x.entry_id, x.snapshot()) for x in Holding.objects.order_by("pk")],
    )


def grant(actor, entry, library, level):
    operations.set_rights(actor, entry.identifier, fresh(entry).version, Level.READ, {library.library: level})


def attach(client, entry, content):
    client.post(f"{entry.get_absolute_url()}file/", {"file": SimpleUploadedFile("a.pdf", content)})


def fetched(client, entry):
    answer = client.get(f"/transfer/{entry.identifier}/")
    return answer.getvalue() if answer.status_code == 200 else answer.status_code


@pytest.fixture
def pair(cast):
    return cast.publish(), publish(cast.copier, OTHER)


def test_a_library_that_holds_both_keeps_the_values_of_both(cast, pair):
    kept, dropped = pair
    first = {"licence_start": "2070-01-01", "internal_note": "Eins"}
    second = {"licence_end": "2021-01-01", "trial": "yes"}
    adopt(cast.writer, kept, search_hints="VPN", keywords=["a"], url="https://wri.example/1", **first)
    adopt(cast.writer, dropped, search_hints="Login", keywords=["b"], url="https://wri.example/2", fees="2 €", **second)
    before = everything()
    merge(cast, kept, dropped)
    (held,) = downloaded(cast.writer)
    assert [held[key] for key in ("id", "search_hints", "keywords", "url", "fees")] == [
        *("WRI00001", "VPN\nLogin", ["a", "b"], "https://wri.example/1", "2 €")
    ]
    note = "Eins\nWRI00002, URL der Ressource: https://wri.example/2\nWRI00002, Lizenzende: 01.01.2021"
    note += "\nWRI00002, Testzugang"
    assert holding_of(cast.writer, kept).internal_note == note
    assert licence_in(held) == {"licence_start": "2070-01-01"}
    undo_merge(cast)
    assert everything() == before


@pytest.mark.parametrize("holds_kept", ["never", "still", "no longer"])
def test_the_dropped_owner_keeps_its_way_in(cast, holds_kept):
    kept, dropped = cast.publish(), publish(cast.copier, OTHER.changed({"access": "lizenzierter Zugriff"}))
    if holds_kept != "never":
        adopt(cast.copier, kept)
    if holds_kept == "no longer":
        give_up(cast.copier, kept)
    before = everything()
    merge(cast, kept, dropped)
    assert [(x["url"], x["access"]) for x in downloaded(cast.copier)] == [(OTHER.url, "lizenzierter Zugriff")]
    undo_merge(cast)
    assert everything() == before


def test_joined_notes_do_not_block_the_form(cast, client_for, pair):
    for entry, letter in zip(pair, "ab", strict=True):
        adopt(cast.writer, entry, internal_note=letter * 1900, search_hints=letter * 1900)
    merge(cast, *pair)
    client, url = client_for(cast.writer), f"{pair[0].get_absolute_url()}local/"
    assert client.post(url, filled_form(client, url, fees="3 €")).status_code == 302


def test_copies_and_local_fields_are_joined_and_go_back_as_they_are_now(cast):
    owner = with_number(cast.owner)
    kept = publish(owner, book("Momo", copy("1")))
    deliver(
        owner,
        [{"kind": "publication", **book("Die grauen Herren", copy("2"), copy("3"), local_fields="B01 zwei").to_json()}],
    )
    adopt(owner, kept, local_fields="B01 eins")
    merge(cast, kept, Entry.objects.latest("pk"))
    (held,) = downloaded(owner, kind="publication")
    assert (held["copies"], held["local_fields"]) == (["1", "2", "3"], "B01 eins\nB01 zwei")
    give_barcodes(owner, ["OWN00001.1"])
    labelled = holding_of(owner, kept).record.copies[1]
    adopt(owner, kept, copies=["1", labelled, "3", "4"])
    undo_merge(cast)
    assert [(x["copies"], x["local_fields"]) for x in downloaded(owner, kind="publication")] == [
        (["1", "4"], "B01 eins"),
        ([labelled, "3"], "B01 zwei"),
    ]


def test_named_rights_pass_to_the_kept_entry(cast, pair):
    kept, dropped = pair
    grant(cast.owner, kept, cast.stranger, Level.COPY)
    grant(cast.copier, dropped, cast.writer, Level.WRITE)
    before = everything()
    merge(cast, kept, dropped)
    assert operations.named_levels(kept) == {cast.stranger.library: Level.COPY, cast.writer.library: Level.WRITE}
    undo_merge(cast)
    assert everything() == before


def test_the_kept_entry_gets_the_file_that_it_lacks(cast, client_for):
    kept, dropped, client = publish(cast.owner, THESIS), publish(cast.owner, THESIS), client_for(cast.owner)
    attach(client, dropped, b"zwei")
    merge(cast, kept, dropped)
    dnb = Client(headers={"Authorization": f"Bearer {Token.issue(cast.owner.library, for_dnb=True)}"})
    assert (fetched(client, kept), dnb.get(holding_of(cast.owner, kept).record.transfer_url).getvalue()) == (
        b"zwei",
    ) * 2
    assert client.get(f"{kept.get_absolute_url()}hotfolder.zip")["Content-Type"] == "application/zip"
    operations.hand_over(cast.owner, kept.identifier, fresh(kept).version, cast.copier.library)
    assert (fetched(client, kept), fetched(client_for(cast.copier), kept)) == (404, b"zwei")
    undo_merge(cast)
    assert (fetched(client, dropped), fetched(client_for(cast.copier), kept)) == (b"zwei", 404)


def test_replacing_a_merged_file_renews_the_transfer_url(cast, client_for):
    kept, dropped, client = publish(cast.owner, THESIS), publish(cast.owner, THESIS), client_for(cast.owner)
    attach(client, dropped, b"zwei")
    merge(cast, kept, dropped)
    attach(client, kept, b"neu")
    assert client.get(holding_of(cast.owner, kept).record.transfer_url).getvalue() == b"neu"


@pytest.mark.parametrize("whose", ["owner", "copier"])
def test_a_second_file_stays_its_librarys(cast, client_for, whose):
    second = getattr(cast, whose)
    kept, dropped = publish(cast.owner, THESIS), publish(second, THESIS)
    attach(client_for(cast.owner), kept, b"eins")
    attach(client_for(second), dropped, b"zwei")
    merge(cast, kept, dropped)
    assert (fetched(client_for(cast.owner), kept), fetched(client_for(second), dropped)) == (b"eins", b"zwei")
    for actor in (cast.owner, cast.copier, cast.stranger):
        page = client_for(actor).get(kept.get_absolute_url()).text
        assert (f"/transfer/{dropped.identifier}/" in page) == (fetched(client_for(actor), dropped) != 404)
        assert (fetched(client_for(actor), dropped) != 404) == (actor == second)


def test_publications_follow_their_resource(cast, client, pair):
    kept, dropped = pair
    title = publish(cast.writer, THESIS.changed({"resource": dropped.identifier}))
    adopt(cast.stranger, publish(cast.writer, book("Momo")), resource=dropped.identifier)
    merge(cast, kept, dropped)
    assert [fresh(title).record.resource, downloaded(cast.stranger, kind="publication")[0]["resource"]] == [
        "OWN00001"
    ] * 2
    assert not unseen_changes(cast.writer).exists()
    late = publish(cast.writer, book("Später", resource=dropped.identifier))
    for identifier in (kept.identifier, dropped.identifier):
        found = client.get("/publications/", {"resource": identifier}).text
        assert (THESIS.name in found, "Später" in found) == (True, True)
    assert "/resources/OWN00001/" in client.get(f"/publications/{late.identifier}/").text
    undo_merge(cast)
    assert [fresh(title).record.resource, downloaded(cast.stranger, kind="publication")[0]["resource"]] == [
        "COP00001"
    ] * 2


def test_every_identifier_leads_to_the_kept_entry(cast, client, pair):
    for entry in pair:
        adopt(cast.writer, entry)
    merge(cast, *pair)
    token = {"Authorization": f"Bearer {Token.issue(cast.writer.library)}"}
    for identifier in ("COP00001", "WRI00001", "WRI00002"):
        page = client.get(f"/resources/{identifier}/")
        assert (page.url, "no-store" in page["Cache-Control"]) == ("/resources/OWN00001/", True)
        assert client.get(f"/api/v1/resources/{identifier}", headers=token).json()["id"] == "OWN00001"
    assert operations.adopt(cast.stranger, "COP00001").entry == pair[0]


def test_what_was_done_after_the_merge_outlives_its_undoing(cast, pair):
    kept, dropped = pair
    edit(cast.copier, dropped, creator="Institut")
    for entry in pair:
        adopt(cast.writer, entry)
    merge(cast, kept, dropped)
    edit(cast.owner, kept, creator="Anderes Institut")
    adopt(cast.copier, kept, search_hints="Neu")
    adopt(cast.stranger, kept)
    give_up(cast.writer, kept)
    undo_merge(cast)
    assert (fresh(kept).record.creator, fresh(kept).record.fees) == ("Anderes Institut", "")
    assert [(x["name"], x["search_hints"]) for x in downloaded(cast.copier)] == [(OTHER.name, "Neu")]
    assert holding_of(cast.copier, dropped).overridden == []
    assert ([x["name"] for x in downloaded(cast.stranger)], downloaded(cast.writer)) == ([MINIMAL.name], [])


@pytest.mark.parametrize("release", ["this", "1.0.0"])
def test_merges_are_undone_last_first(cast, pair, release):
    kept, dropped = pair
    last = publish(cast.writer, OTHER.changed({"name": "Drittes"}))
    adopt(cast.stranger, dropped, fees="2 €")
    adopt(cast.stranger, last)
    before = everything()
    merge(cast, kept, dropped)
    merge(cast, last, kept)
    if release == "1.0.0":
        Merge.objects.all().delete()
        importlib.import_module("metadata_tool.catalogue.migrations.0003_earlier_merges").note_merges(apps, None)
    second, first = Merge.objects.all()
    with pytest.raises(Invalid, match="Undo it first: OWN00001 → WRI00001"):
        duplicates.undo_merge(cast.central, first.pk)
    with pytest.raises(PermissionDenied):
        duplicates.undo_merge(cast.owner, second.pk)
    duplicates.undo_merge(cast.central, second.pk)
    assert fresh(dropped).merged_into == kept
    duplicates.undo_merge(cast.central, first.pk)
    with pytest.raises(Invalid, match="undone already"):
        duplicates.undo_merge(cast.central, first.pk)
    assert everything() == before


def test_holders_are_told_of_a_merge_and_of_its_undoing(cast, client_for, pair):
    kept, dropped = pair
    for entry in pair:
        adopt(cast.writer, entry)
    edit(cast.owner, kept, creator="Noch nicht gesehen")
    grant(cast.copier, dropped, cast.stranger, Level.WRITE)

    def told(actor):
        notices = texts(
            client_for(actor).get("/tool/"), "//section[not(@id='first-steps')][1]//li//*[self::p or self::summary]"
        )
        return [notice.partition(". ")[0] for notice in notices]

    merge(cast, kept, dropped)
    merged = "The central office has merged “Zentralblatt Online” (COP00001) into it"
    assert told(cast.owner) == [merged, "STR kurz now has the right: edit.", "Fees"]
    assert told(cast.writer) == [merged, "Creator, Fees"]
    assert (told(cast.copier)[0], "Full name" in told(cast.copier)[1]) == (merged, True)
    undo_merge(cast)
    undone = "The central office has undone its merge with %s."
    assert told(cast.copier) == [undone % "OWN00001"]
    assert sorted(told(cast.writer)) == ["Creator", undone % "COP00001", undone % "OWN00001"]


def test_a_library_that_adopts_after_the_merge_keeps_what_it_chose(cast, pair):
    kept, dropped = pair
    adopt(cast.writer, dropped, search_hints="Früher")
    give_up(cast.writer, dropped)
    merge(cast, kept, dropped)
    adopt(cast.writer, kept)
    undo_merge(cast)
    assert [(x["name"], x["url"], x["search_hints"]) for x in downloaded(cast.writer)] == [
        (MINIMAL.name, MINIMAL.url, "Früher")
    ]


def test_copies_that_were_given_up_stay_readable_but_do_not_return(cast):
    kept, dropped = publish(cast.owner, book("Momo", copy("1"))), publish(cast.owner, book("Momo!", copy("2")))
    give_up(cast.owner, kept)
    merge(cast, kept, dropped)
    holding = holding_of(cast.owner, kept)
    assert (holding.record.copies, holding.internal_note) == (("2",), "OWN00001, Exemplare: 1")


def test_the_file_of_an_earlier_merge_goes_back_with_its_record(cast, client_for):
    first, second, third = (publish(cast.owner, THESIS) for _ in range(3))
    attach(client_for(cast.owner), third, b"drei")
    merge(cast, second, third)
    merge(cast, first, second)
    operations.hand_over(cast.owner, first.identifier, fresh(first).version, cast.copier.library)
    undo_merge(cast)
    assert (fetched(client_for(cast.owner), second), fetched(client_for(cast.copier), third)) == (b"drei", 404)


def test_a_merge_of_the_first_release_that_left_no_trace_on_the_kept_entry(cast):
    last, kept, dropped = cast.publish(), publish(cast.writer, MINIMAL), publish(cast.writer, MINIMAL)
    before = everything()
    merge(cast, kept, dropped)
    Revision.objects.filter(after__has_key="merged_with").delete()
    merge(cast, last, kept)
    Merge.objects.all().delete()
    importlib.import_module("metadata_tool.catalogue.migrations.0003_earlier_merges").note_merges(apps, None)
    undo_merge(cast)
    undo_merge(cast)
    assert everything() == before


def test_the_history_offers_no_version_of_the_dropped_record(cast, client_for, pair):
    adopt(cast.owner, pair[1], search_hints="Zwei")
    merge(cast, *pair)
    page = client_for(cast.owner).get(f"{pair[0].get_absolute_url()}history/")
    assert len(texts(page, "//section[.//h2[contains(., 'COP00001')]]")) == 5
    assert texts(page, "//section[.//h2[contains(., 'COP00001')]]//button") == []
