"""A record that is marked as deleted ends the holding that it surely means, and creates nothing."""

import json
from io import StringIO

import pymarc
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.converting import Conversion
from metadata_tool.formats import FORMATS
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from tests.cast import (  # fmt: skip
    MINIMAL,
    adopt,
    as_bytes,
    counted,
    deliver,
    download,
    downloaded,
    edit,
    merge,
    numbered,
    previewed,
    run_job,
    said,
)
from tests.exchange.incoming.test_commit_and_undo import undo
from tests.outside import shared
from tests.portal.api.test_api import caller

MOOR = MINIMAL.changed({"id": "moor-1", "name": "Moordatenbank", "url": "https://moor.example/"})


def marc(identifier="moor-1", status="d", name=MOOR.name, url=MOOR.url):
    record = pymarc.Record(leader=f"00000{status}ai a2200000 c 4500")
    record.add_field(*[pymarc.Field("001", data=identifier)] * bool(identifier))
    for tag, code, text in (("245", "a", name), ("856", "u", url)):
        if text:
            record.add_field(pymarc.Field(tag, pymarc.Indicators("4", "0"), [pymarc.Subfield(code, text)]))
    return record


def xml(record):
    return pymarc.record_to_xml(record, namespace=True).decode()


def collection(*records):
    return f"<collection>{''.join(map(xml, records))}</collection>"


def envelope(identifier, content="", status=""):
    header = f"<header{status}><identifier>{identifier}</identifier><datestamp>2025-01-01</datestamp></header>"
    return f"<record>{header}{content and f'<metadata>{content}</metadata>'}</record>"


def deleted(identifier, content=""):
    return envelope(identifier, content, ' status="deleted"')


def oai(*envelopes, prefix="marc21"):
    content = f'<request metadataPrefix="{prefix}"/><ListRecords>{"".join(envelopes)}</ListRecords>'
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{content}</OAI-PMH>'


MABXML = '<datensatz typ="h" status="d" mabVersion="M2.0"><feld nr="001" ind=" ">moor-1</feld></datensatz>'
FILES = {
    "marcxml": collection(marc()),
    "marcxml without a title": collection(marc(name="", url="")),
    "marcxml without an identifier": collection(marc("")),
    "marc": marc().as_marc(),
    "mab": "### 00001dM2.01000024      h\r\n001 moor-1\r\n\r\n",
    "mab with a title": "### 00001dM2.01000024      h\r\n001 moor-1\r\n331 Moordatenbank\r\n\r\n",
    "mab tape": "00036dM2.01200024      h001 moor-1\x1e\x1d",
    "mabxml": f"<datei>{MABXML}</datei>",
    "oai header": oai(deleted("oai:bib.example:moor-1")),
    "oai header with a path": oai(deleted("oai:bib.example:katalog/moor-1")),
    "oai header with its record": oai(deleted("oai:bib.example:moor-1", xml(marc(status="n")))),
    "oai header among mabxml": oai(deleted("oai:bib.example:moor-1"), prefix="mabxml"),
}


def names(actor):
    return [record["name"] for record in downloaded(actor)]


@pytest.mark.parametrize("file", FILES)
def test_it_ends_the_holding_with_preview_and_undo(cast, file):
    assert (counted(previewed(cast.owner, FILES[file])), Entry.objects.count()) == ({"unchanged": 1}, 0)
    deliver(cast.owner, [MOOR, MINIMAL])
    adopt(cast.copier, Entry.objects.earliest("pk"))
    assert deliver(cast.copier, FILES[file], dry_run=True).counts["created"] == 0
    delivery = previewed(cast.owner, FILES[file])
    assert (counted(delivery), delivery.summary["counts"]["records"]) == ({"ended": 1}, 1)
    assert (delivery.items.get().name, len(names(cast.owner))) == (MOOR.name, 2)
    run_job(cast.owner, delivery, "commit")
    assert (names(cast.owner), names(cast.copier)) == ([MINIMAL.name], [MOOR.name])
    assert dict(deliver(cast.owner, FILES[file]).outcomes) == {"unchanged": 1}
    assert (undo(cast.owner, delivery), len(names(cast.owner)), Entry.objects.count()) == ([], 2, 2)


def test_the_shared_case_creates_nothing_and_ends_both_kinds(cast):
    content = shared("cases/records/deleted.xml").read_text()
    assert (dict(deliver(cast.owner, content).outcomes), Entry.objects.count()) == ({"unchanged": 2}, 0)
    conversion = Conversion(Source.of(content.encode()), FORMATS["json"])
    assert (json.loads(b"".join(conversion.run())), len(conversion.findings)) == ([], 2)
    deliver(cast.owner, content.replace("00000d", "00000n"))
    assert dict(deliver(cast.owner, content).outcomes) == {"ended": 2}
    assert not cast.owner.library.holdings.filter(active=True).exists()


def test_a_header_is_tied_to_the_record_that_it_came_with(cast):
    other = marc("7", "n", "Anderes", "https://anders.example/")
    deliver(cast.owner, oai(envelope("KOHA:7", xml(marc(status="n"))), envelope("KOHA:8", xml(other))))
    deliver(cast.owner, oai(deleted("oai:fremd.example:7"), deleted("KOHA:7")))
    assert [x.record.name for x in cast.owner.library.holdings.filter(active=True)] == ["Anderes"]


def test_a_corrected_holding_ends_too(cast):
    deliver(cast.owner, [MOOR.changed({"id": ""})])
    edit(cast.owner, Entry.objects.get(), name="Berichtigt", url="https://berichtigt.example/")
    assert dict(deliver(cast.owner, collection(marc(""))).outcomes) == {"ended": 1}


UNSURE = {
    "a duplicate in the library's own system": ([MOOR], marc("moor-2")),
    "only the name": ([MOOR.changed({"id": ""})], marc("", url="https://anders.example/")),
    "another list's number": ([MOOR.changed({"id": "1"})], marc("1", name="Anderes", url="https://anders.example/")),
}


@pytest.mark.parametrize("case", UNSURE)
def test_a_holding_that_it_may_not_mean_stays_and_is_named(cast, case):
    before, deletion = UNSURE[case]
    deliver(cast.owner, before)
    assert "may not mean “Moordatenbank” (OWN00001)" in said(deliver(cast.owner, collection(deletion)))[0]
    assert names(cast.owner) == [MOOR.name]


def test_a_renumbered_record_outlives_the_deletion_of_its_old_number(cast):
    deliver(cast.owner, [MOOR])
    deliver(cast.owner, collection(marc(), marc("moor-2", "n")))
    deliver(cast.owner, collection(marc()))
    assert (names(cast.owner), Entry.objects.count()) == ([MOOR.name], 1)
    assert dict(deliver(cast.owner, collection(marc("moor-2", name="", url=""))).outcomes) == {"ended": 1}


def test_deleting_the_duplicate_after_a_merge_keeps_the_resource(cast):
    deliver(cast.owner, [MINIMAL.changed({"id": "gut"}), MOOR])
    merge(cast, *Entry.objects.order_by("pk"))
    assert "merged it into OWN00001" in said(deliver(cast.owner, collection(marc())))[0]
    assert names(cast.owner) == [MINIMAL.name]


@pytest.mark.parametrize(("statuses", "held"), [("nd", False), ("dn", True), ("ndn", True), ("dnd", False)])
@pytest.mark.parametrize("known", [False, True])
def test_in_a_file_of_changes_the_last_record_counts(cast, statuses, held, known):
    if known:
        deliver(cast.owner, [MOOR])
    deliver(cast.owner, collection(*(marc(status=status) for status in statuses)))
    assert cast.owner.library.holdings.filter(active=True).count() == held
    assert Entry.objects.count() == (held or known)


def test_a_complete_list_ends_each_holding_once_and_needs_a_record_that_stays(cast):
    deliver(cast.owner, [MOOR, *numbered(2)])
    with pytest.raises(UnreadableFile, match="no records"):
        deliver(cast.owner, collection(marc()), complete=True)
    result = deliver(cast.owner, collection(marc(), marc("x0", "n", "Quelle 0", "https://0.example/")), complete=True)
    assert (result.outcomes["ended"], result.counts["records"], names(cast.owner)) == (2, 2, ["Quelle 0"])


def bafo(status, number):
    return f"### 0000{number}{status}M2.01000024      h\r\n001 {number}\r\n081 2020/{number}\r\n331 Momo\r\n\r\n"


@pytest.mark.parametrize(("copies", "deleting", "held"), [("1", "1", 0), ("12", "1", 1), ("12", "2", 1)])
def test_deleting_one_copy_ends_no_title_that_has_others(cast, copies, deleting, held):
    deliver(cast.owner, "".join(bafo("n", number) for number in copies))
    deliver(cast.owner, bafo("d", deleting))
    assert len(downloaded(cast.owner, kind="publication")) == held


def test_a_kept_leader_does_not_mark_our_own_download_as_deleted(cast):
    deliver(cast.owner, [{"kind": "publication", "type": "book", "name": "Buch", "marc_fields": "LDR dam auc "}])
    assert dict(deliver(cast.owner, download(cast.owner, "marc", kind="publication")).outcomes) == {"unchanged": 1}


def test_the_command_and_the_api_report_what_ended(cast, tmp_path):
    deliver(cast.owner, numbered(4))
    (tmp_path / "list").write_bytes(as_bytes(numbered(3)))
    printed = StringIO()
    call_command("import_records", tmp_path / "list", "--library", "OWN", "--complete", "--json", stdout=printed)
    call, file = caller(cast.owner), SimpleUploadedFile("Liste", as_bytes(numbered(1)))
    answer = call("post", "deliveries", file=file, complete=True)[1]
    later = call("get", f"deliveries/{answer['delivery']}")[1]
    assert [report["ended"] for report in (json.loads(printed.getvalue()), answer, later)] == [1, 2, 2]


@pytest.mark.parametrize(("deleting", "staying"), ["12", "21"])
def test_a_copy_that_the_same_file_deletes_is_not_stored(cast, deleting, staying):
    deliver(cast.owner, bafo("n", 1) + bafo("n", 2) + bafo("d", deleting))
    assert [title["copies"] for title in downloaded(cast.owner, kind="publication")] == [[f"2020/{staying}"]]


@pytest.mark.parametrize("file", [oai(deleted("oai:bib.example:2")), collection(marc("2", name="", url=""))])
def test_a_bare_count_ends_only_what_came_in_its_format(cast, file):
    deliver(cast.owner, [MOOR.changed({"id": "2"})])
    assert "may not mean" in said(deliver(cast.owner, file))[0]
    deliver(cast.copier, marc("2", "n").as_marc())
    assert (names(cast.owner), dict(deliver(cast.copier, file).outcomes)) == ([MOOR.name], {"ended": 1})


def test_a_book_ends_no_resource_that_has_its_number(cast):
    deliver(cast.owner, [MOOR])
    deliver(cast.owner, collection(marc(name="Momo", url="")).replace("dai a", "dam a"))
    assert names(cast.owner) == [MOOR.name]


def test_it_ends_nothing_that_its_own_file_creates(cast):
    file = collection(marc("OWN00001", name="Alt", url="https://alt.example/"), marc("", "n"))
    assert dict(deliver(cast.owner, file).outcomes) == {"created": 1, "unchanged": 1}


def test_our_own_report_of_a_merge_ends_no_holding(cast):
    deliver(cast.owner, [MINIMAL])
    deliver(cast.copier, [MOOR])
    merge(cast, *Entry.objects.order_by("pk"))
    assert "merged it into OWN00001" in said(deliver(cast.copier, oai(deleted("oai:portal.example:COP00001"))))[0]
    assert names(cast.copier) == [MINIMAL.name]
