"""Numbers in DBIS, the ZDB and elsewhere count before names and URLs."""

import pytest

from metadata_tool.catalogue import operations
from metadata_tool.catalogue.merges.duplicates import likely_duplicates
from metadata_tool.catalogue.models import Entry
from tests.cast import MINIMAL, deliver, fresh, holding_of, merge, outcomes, run_job, said, undo_merge

USUAL = [("subjects", "510"), ("type", "Datenbank"), ("access", "frei")]
SAME = f"{MINIMAL.name};{MINIMAL.url}"


def send(actor, heading, *rows, **options):
    return deliver(actor, "\n".join([f"Titel;URL;{heading}", *rows, ""]), defaults=USUAL, **options)


def held(actor):
    return [x.entry.identifier for x in actor.library.holdings.filter(active=True).order_by("pk")]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("DBIS-ID", "1815"),
        ("DBIS-Nr.", "1815"),
        ("Frontdoor-URL", "https://dbis.ur.de/resources/1815"),
        ("Weitere Links", "DBIS: https://dbis.uni-regensburg.de/frontdoor.php?titel_id=1815"),
        ("ZDB-ID", "2684381-8"),
        ("ISSN", "12345679"),
        ("Identifikatoren", "wikidata Q1, issn 1234-5679"),
    ],
)
def test_a_number_finds_the_resource_under_another_name_and_url(cast, heading, cell):
    entry = cast.publish(identifiers=["dbis 1815", "zdb 2684381-8", "issn 1234-5679"])
    row = f"Ganz anders;https://proxy.cop.example/1;{cell}"
    result = send(cast.copier, heading, row)
    assert (outcomes(result), held(cast.copier)) == ({"linked": 1}, [entry.identifier])
    assert f"this is “{MINIMAL.name}” (OWN00001)" in said(result)[0]
    assert holding_of(cast.copier, entry).record.url == "https://proxy.cop.example/1"
    assert outcomes(send(cast.copier, heading, row)) == {"unchanged": 1}
    run_job(cast.copier, result.delivery, "undo")
    assert held(cast.copier) == []


def test_the_number_beats_another_resource_with_that_name_and_url(cast):
    cast.publish()
    numbered = cast.publish(name="Umbenannt", url="https://neu.example/", identifiers=["dbis 7"])
    send(cast.copier, "DBIS", f"{SAME};7")
    assert held(cast.copier) == [numbered.identifier]


def test_another_dbis_number_is_another_resource_but_another_issn_is_not(cast):
    cast.publish(identifiers=["dbis 7", "issn 1234-5679"])
    result = send(cast.copier, "DBIS", f"{SAME};8")
    assert (outcomes(result), "This may be the same as" in said(result)[0]) == ({"created": 1}, True)
    assert outcomes(send(cast.owner, "ISSN", f"{SAME};2434-561X")) == {"updated": 1}
    assert Entry.objects.earliest("pk").record.identifiers == ("dbis 7", "issn 1234-5679", "issn 2434-561X")


def test_a_list_without_identifiers_of_its_own_follows_a_new_name_and_url(cast):
    send(cast.owner, "ZDB-ID", "Alt;https://alt.example/;120714-3")
    assert outcomes(send(cast.owner, "ZDB-ID", "Neu;https://neu.example/;120714-3")) == {"updated": 1}


def test_the_column_of_all_identifiers_can_take_one_away(cast):
    cast.publish(identifiers=["dbis 7", "issn 1234-5679"])
    send(cast.owner, "Weitere Identifikatoren", f"{SAME};dbis 7")
    assert Entry.objects.get().record.identifiers == ("dbis 7",)


def test_a_library_keeps_its_own_duplicate_and_the_office_sees_the_pair(cast):
    kept = cast.publish(identifiers=["dbis 7"])
    row = "Eigener Name;https://cop.example/"
    send(cast.copier, "Kosten", f"{row};")
    assert (outcomes(send(cast.copier, "DBIS", f"{row};7")), held(cast.copier)) == ({"updated": 1}, ["COP00001"])
    assert [pair.reference for pair in likely_duplicates(cast.central)] == ["dbis 7"]
    merge(cast, kept, Entry.objects.get(identifier="COP00001"))
    send(cast.copier, "DBIS", f"{row};7")
    assert held(cast.copier) == [kept.identifier]


def test_a_row_without_a_number_does_not_take_the_entry_of_a_later_row(cast):
    entry = cast.publish(identifiers=["dbis 7"])
    send(cast.copier, "DBIS", f"{SAME};", "Umbenannt;https://neu.example/;7")
    assert holding_of(cast.copier, entry).record.name == "Umbenannt"


def test_within_a_file_one_number_joins_namesakes_and_two_keep_them_apart(cast):
    rows = ["Atlas;https://a.example/;1", "Atlas;https://spiegel.example/;1", "Atlas;https://a.example/;2"]
    send(cast.owner, "DBIS", *rows)
    assert [x.record.identifiers for x in Entry.objects.order_by("pk")] == [("dbis 1",), ("dbis 2",)]
    assert outcomes(send(cast.owner, "DBIS", *reversed(rows[::2]))) == {"unchanged": 2}


def test_a_number_that_several_names_share_matches_nothing(cast):
    cast.publish(identifiers=["issn 1234-5679"])
    rows = [f"Modul {x};https://{x}.example/;1234-5679" for x in ("Recht", "Steuern")]
    result = send(cast.copier, "ISSN", *rows)
    assert (outcomes(result), "Several names share the identifier" in said(result)[0]) == ({"created": 2}, True)
    assert outcomes(send(cast.copier, "ISSN", *rows)) == {"unchanged": 2}


def test_a_number_opens_nothing_that_the_library_may_not_adopt(cast):
    cast.draft(name="Geheim", identifiers=["dbis 7"])
    cast.restrict(cast.publish(identifiers=["dbis 8"]))
    result = send(cast.stranger, "DBIS", "Eins;https://1.example/;7", "Zwei;https://2.example/;8")
    assert outcomes(result) == {"created": 2}
    assert [MINIMAL.name in text for text in said(result)] == [True, False]


def test_a_merge_keeps_the_numbers_of_both_and_a_copy_has_none(cast):
    kept, dropped = cast.publish(identifiers=["dbis 7"]), cast.publish(name="Alt", identifiers=["dbis 8"])
    merge(cast, kept, dropped)
    send(cast.copier, "DBIS", "Alt;https://cop.example/;8")
    assert (held(cast.copier), fresh(kept).record.identifiers) == ([kept.identifier], ("dbis 7", "dbis 8"))
    undo_merge(cast)
    assert fresh(kept).record.identifiers == ("dbis 7",)
    assert operations.copy(cast.writer, kept.identifier).record.identifiers == ()


def test_an_issn_alone_does_not_turn_a_holding_into_another_resource(cast):
    send(cast.owner, "ISSN", "Nature;https://nature.example/;0028-0836")
    result = send(cast.owner, "ISSN", "Nature Archive;https://archiv.example/;0028-0836")
    assert (outcomes(result), "This may be the same as “Nature”" in said(result)[0]) == ({"created": 1}, True)
    rows = [f"Times;https://{x}.example/;0140-0460" for x in "ab"]
    assert outcomes(send(cast.owner, "ISSN", *rows)) == {"created": 2}


def test_a_library_corrects_a_mistyped_number(cast):
    cast.publish(identifiers=["zdb 2684381-8", "dbis 7"])
    assert outcomes(send(cast.owner, "ZDB-ID", f"{SAME};2684318-8")) == {"updated": 1}
    assert Entry.objects.get().record.identifiers == ("dbis 7", "zdb 2684318-8")


def test_a_link_to_another_dbis_number_is_only_a_link(cast):
    entry = cast.publish(identifiers=["dbis 7"], links=["Siehe auch|https://dbis.ur.de/resources/8"])
    assert outcomes(send(cast.owner, "DBIS", "Anderes;https://b.example/;8")) == {"created": 1}
    assert fresh(entry).record.identifiers == ("dbis 7",)
