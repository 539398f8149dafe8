import io
import json
import re
from collections import Counter
from unicodedata import normalize

import pytest
import xlwt
from django.test import Client
from lxml import etree

from metadata_tool.catalogue.finding import ranked_keys
from metadata_tool.catalogue.models import Entry
from metadata_tool.formats import FORMATS
from metadata_tool.formats.mab import parsing as mab_parsing
from metadata_tool.formats.shared.source import Source
from metadata_tool.schema.barcodes import barcode_digits, library_number, make_barcode, scanned_form
from tests.cast import adopt, deliver, download, outcomes, said
from tests.outside import assert_valid_xml, run, shared
from tests.pages.forms import filled_form, texts
from tests.publications.titles import BARCODE, THESIS, book, copy, publish

BAFO = f"""### 00001nM2.01000024      h
001 1
050 a|||||||||||||
076 Frei
081 2000/0213||77|{BARCODE}
082 Keller
084 1140360|KÖB Ort
085 4711|Geheimlieferant|20000131
086 a|Einband lose|K
087 20011231|20020228|Fb 123
100 Muster, Erika
104bBild, Bernd ¬[Ill.]¬
331 ¬Das¬ große Beispiel
335 ein Roman
341 The big example
359 Erika Muster
403 2. Aufl.
410 Ort ; Stadt
412 Verlag
425 1999
433 99 S.
451 Reihe ; 7
540aISBN 3-16-148410-X fest geb. : 9,90 EUR
544 Mus
700 Kri|1
710 Probe
750cEin Inhalt.
999 unbekannt

"""


def mab_fields(content):
    """Each record's fields, but for its identifier and the dates of change and export."""
    source = Source.of(content)
    records = mab_parsing.parse_xml(source) if content.lstrip().startswith(b"<") else mab_parsing.parse(source)
    return [
        {(x.tag, x.indicator, normalize("NFC", " ".join(text for _code, text in mab_parsing.subfields(x.text)).strip()))
         for x in record.fields if x.tag not in ("001", "003", "004") and x.text.strip()}
        for record in records
    ]  # fmt: skip


def test_bafos_fields_are_read_and_written_again_and_local_data_stays_at_home(cast, client_for):
    content = BAFO.replace("\n", "\r\n").encode("cp850")
    assert outcomes(deliver(cast.owner, content)) == {"created": 1}
    entry = Entry.objects.get()
    record = entry.holdings.get().record
    assert (record.name, entry.sort_key, record.price) == (
        "Das große Beispiel",
        "grosse beispiel",
        "fest geb. : 9,90 EUR",
    )
    assert record.persons == ("Muster, Erika|aut", "Bild, Bernd|ill")
    assert record.parts("copies")[0].items() >= {"barcode": BARCODE, "due": "20020228", "shelf_mark": "Mus"}.items()
    assert mab_fields(content)[0] <= mab_fields(download(cast.owner, "mab", kind="publication"))[0]
    adopt(cast.copier, entry)
    seen = [download(cast.copier, name, kind="publication") for name in ("mab", "mabxml", "json", "csv", "marcxml")]
    seen += [
        client_for(cast.copier).get(entry.get_absolute_url() + page).content for page in ("", "history/", "local/")
    ]
    seen.append(Client().get(f"/libraries/OWN/publications/{entry.identifier}/").content)
    assert [(b"Beispiel" in page, bool(re.search(b"Geheim|2000/0213|Keller", page))) for page in seen] == [
        (True, False)
    ] * 9


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("disk-cp850-DE-Bo410.ma2", {"created": 479, "unchanged": 24}),
        ("band-iso5426-obvsg.mab", {"created": 1}),
        ("disk-utf8-zdb.dat", {"created": 19, "rejected": 1}),
        *((name, {"created": 20}) for name in ("band-utf8-zdb.dat", "mabxml-zdb.xml")),
    ],
)
def test_real_mab_imports_with_no_field_dropped(cast, name, expected):
    content = shared(f"samples/mab/{name}").read_bytes()
    result = deliver(cast.owner, content)
    assert outcomes(result) == expected, said(result)
    exported = download(cast.owner, "mabxml", kind="publication")
    written, on_disk = mab_fields(exported), set().union(*mab_fields(download(cast.owner, "mab", kind="publication")))
    titled = [fields for fields in mab_fields(content) if any(tag == "331" for tag, *_rest in fields)]
    lacking = set().union(*(min((fields - other for other in written), key=len) for fields in titled))
    assert {field for field in lacking if field[0].isdigit() or field not in on_disk} == set()
    assert_valid_xml(exported)
    assert_valid_xml(download(cast.owner, "marcxml", kind="publication"))
    for again in (content, exported, download(cast.owner, "mab", kind="publication")):
        assert set(outcomes(deliver(cast.owner, again))) - {"rejected"} == {"unchanged"}


def test_catmandu_reads_the_same_titles(cast):
    def titles(content):
        text = run("iconv", "-f", "cp850", "-t", "utf-8", stdin=content).replace(b"\r", b"")
        records = json.loads(run("catmandu", "convert", "MAB2", "--type", "disk", "to", "JSON", stdin=text))
        return {field[-1].strip() for record in records for field in record["record"] if field[0] == "331"}

    content = shared("samples/mab/disk-cp850-DE-Bo410.ma2").read_bytes()
    deliver(cast.owner, content)
    expected = {line[4:].strip() for line in content.decode("cp850").splitlines() if line.startswith("331 ")}
    assert titles(download(cast.owner, "mab", kind="publication")) == expected


def test_the_dnbs_monographs_import_with_no_field_dropped(cast):
    def fields(content):
        return Counter(
            (node.get("tag"), *(normalize("NFC", " ".join(x.text.split())) for x in node))
            for node in etree.fromstring(content).iter("{*}datafield")
        )

    content = shared("samples/marc/dnb-mono.xml").read_bytes()
    result = deliver(cast.owner, content)
    exported = download(cast.owner, "marcxml", kind="publication")
    assert (outcomes(result), fields(content) - fields(exported)) == ({"created": 11}, {}), said(result)
    assert_valid_xml(exported)


def test_a_stub_is_rejected_by_name_and_an_identifier_alone_decides_no_update(cast):
    deliver(cast.owner, "### 00001nM2.0\n001 17\n331 Erstes Buch\n\n")
    result = deliver(cast.owner, "### 00001nM2.0\n001 17\n331 Anderes Buch\n\n### 00002nM2.0\n001 18\n412 Verlag\n\n")
    assert outcomes(result) == {"created": 1, "rejected": 1}
    assert "name: The record “18” has no title." in said(result)
    assert sorted(map(str, Entry.objects.all())) == ["Anderes Buch", "Erstes Buch"]


@pytest.mark.parametrize("name", [name for name, entry in FORMATS.items() if not entry.kobv])
def test_a_download_of_typed_publications_changes_nothing_at_home_and_travels(cast, name):
    publish(cast.owner, THESIS.changed({"transfer_url": "https://own.example/a.pdf", "languages": ["GERMAN"]}))
    publish(cast.owner, book("Der Bär", copy("1", barcode=BARCODE), copy("2"), persons=("Łoś, A.|aut",), year="2001"))
    content = download(cast.owner, name, kind="publication")
    assert set(outcomes(deliver(cast.owner, content))) == {"unchanged"}
    Entry.objects.all().delete()
    deliver(cast.copier, content)
    assert sorted((x.kind, str(x)) for x in Entry.objects.all()) == [
        ("publication", "Der Bär"),
        ("publication", THESIS.name),
    ]


@pytest.mark.parametrize("form", ["csv", "xls"])
def test_a_media_list_imports_as_publications(cast, form):
    rows = [
        ["LESESPIEGEL WINTER", "", "", "", "", ""],
        ["BV_NUMMER", "ISBN", "AUTOR / PERSON", "TITEL", "VERLAG", "LADENPREIS"],
        [553001, "'316148410X", "Böhm, Jo", "Die Morgenröte", "Ost", "5,95 €"],
        [553002, 3866470622, "", "Märchen", "West ", "12,90 €"],
    ]
    content = "".join(";".join(map(str, row)) + "\r\n" for row in rows).encode("cp1252")
    if form == "xls":
        workbook, file = xlwt.Workbook(), io.BytesIO()
        sheet = workbook.add_sheet("Liste")
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                sheet.write(y, x, cell)
        workbook.save(file)
        content = file.getvalue()
    assert outcomes(deliver(cast.owner, content)) == {"created": 2}
    assert [(x.record.isbn, x.record.agents, x.record.price) for x in Entry.objects.order_by("pk")] == [
        (("316148410X",), ["Böhm, Jo"], "5,95 €"),
        (("3866470622",), [], "12,90 €"),
    ]
    assert outcomes(deliver(cast.owner, content)) == {"unchanged": 2}


def test_library_numbers_and_barcodes_are_the_standards():
    assert library_number("ZY432") == "9675432"
    assert barcode_digits(BARCODE) == make_barcode("1140360", 99999995) == "211403607999999958"
    assert scanned_form("211403607999999958") == BARCODE
    assert barcode_digits("211403607999999957") == barcode_digits("211403608999999958") == ""


@pytest.mark.parametrize("text", [BARCODE, "211403607999999958", "2-1140360-7-99999995-8", "2000/0213"])
def test_search_takes_a_scanned_or_typed_barcode_of_the_librarys_own(cast, client_for, text):
    entry = publish(cast.owner, book("Momo", copy("2000/0213", barcode=BARCODE)))
    publish(cast.owner, book("Anderes", copy("1")))
    assert texts(client_for(cast.owner).get("/tool/publications/", {"q": text}), "//a[@class='name']") == ["Momo"]
    assert entry.pk not in ranked_keys(text, cast.copier.library, "publication")


@pytest.mark.parametrize("text", [BARCODE, "2000/0213"])
@pytest.mark.parametrize("url", ["/libraries/OWN/publications/", "/publications/", "/api/v1/publications"])
def test_readers_find_no_title_by_the_number_of_a_copy(cast, client, url, text):
    publish(cast.owner, book("Momo", copy("2000/0213", barcode=BARCODE)))
    assert ["OWN00001" in client.get(url, {"q": query}).text for query in ("Momo", text)] == [True, False]


def test_the_kinds_have_their_own_lists_and_a_resource_leads_to_its_publications(cast, client_for):
    server = cast.publish(name="Prüfungsserver")
    publish(cast.owner, THESIS.changed({"resource": server.identifier}))

    def names(url, client=Client()):  # noqa: B008
        return texts(client.get(url), "//*[@class='results' or @class='listing']//a[@class='name']")

    assert names("/search/?q=Prüfung") == names("/tool/holdings/", client_for(cast.owner)) == ["Prüfungsserver"]
    assert names("/publications/?q=Muster") == names("/tool/publications/", client_for(cast.owner)) == [THESIS.name]
    assert names(f"/publications/?resource={server.identifier}") == [THESIS.name]
    assert f"publications/?resource={server.identifier}" in Client().get(f"/resources/{server.identifier}/").text


def test_an_adopter_overrides_in_the_form_and_keeps_its_own_copies(cast, client_for):
    entry, client = publish(cast.owner, book("Momo", copy("1"), persons=("Ende, M.|aut",))), client_for(cast.copier)
    url = client.post(f"{entry.get_absolute_url()}adopt/").url
    assert (
        client.post(url, filled_form(client, url, edition="Sonderausgabe", **{"copies.accession": "9"})).status_code
        == 302
    )
    data = entry.holdings.get(library=cast.copier.library).data
    assert (data.keys() - {"updated"}, data["copies"]) == ({"edition", "copies"}, ["9"])
