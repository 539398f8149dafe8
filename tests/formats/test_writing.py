import io

import pymarc
import pytest
from lxml import etree

from concordance.models import Concordance
from concordance.terms.vocabularies import load_translator
from metadata_tool.formats.mab import disk as mab
from tests.cast import FULL, MINIMAL
from tests.formats.files import read_one, written
from tests.outside import assert_valid_xml

SMALL = MINIMAL.changed({"id": "OWN00002", "updated": "20240131"})


@pytest.fixture
def rvk(vocabularies):
    return load_translator(Concordance.objects.filter(name__regex="RVK|deutsche Namen"))


def marc_of(record, translator):
    return next(iter(pymarc.MARCReader(io.BytesIO(written("marc", [record], translator)[0]))))


def test_kobv_txt_has_every_field_in_the_standards_order(translator):
    content, report = written("kobv-txt", [FULL], translator, derived=True)
    assert content.decode() == (
        "001:\tOWN00001\n245:\tDie Große Prüfdatenbank\n210:\tPrüfdatenbank\n594:\tlizenzierter Zugriff\n"
        "655:\tDatenbank\nFIL.01:\tDatenverarbeitung, Informatik\nFIL.02:\tTiermedizin\nCAT:\t20240131\n"
        "856.4.1:\thttps://pruef.example/start?a=1&b=2\n110:\tMüller & Söhne\n246.01:\tGPD\n"
        "246.02:\tGreat Test Database\n260:\tInstitut für Prüfung <Musterstadt>\n307:\thttps://own.example/zeiten\n"
        "500:\tEuropa\n513:\t1975 - 1990\n520:\tErste Zeile. Zweite Zeile.\n531:\tNur im Haus\n532:\t5 € je Abruf\n"
        "540:\t© Müller\n546.01:\tGERMAN\n546.02:\tCZECH\n595:\tBitte anmelden.\n653.01:\tPrüfung\n653.02:\tŁódź\n"
        "545:\tEin Verlag.\n710.01:\tM&S\n856.4.2:\thttps://mueller.example/\n902:\tMit Volltexten\n"
        "590.01:\tOrt UB\n590.02:\tUniversitätsbibliothek Ort\n590.03:\tWeg 1, 00000 Ort\n"
        "ICN:\twww,l\nAF3:\tGUEST\n999:\n"
    )
    assert report == ["description: Line breaks were written as spaces."]


@pytest.mark.parametrize(
    ("values", "icon"),
    [
        ({}, ["ICN:\twww,f"]),
        ({"url": "", "access": "lizenzierter Zugriff"}, ["ICN:\tcd,l"]),
        ({"type": "Suchmaschine"}, ["ICN:\twww,f"]),
        ({"type": "Dokumentenserver"}, ["ICN:\tf"]),
        ({"type": "Fachportal"}, []),
        ({"type": "Linksammlung"}, []),
    ],
)
def test_the_icon_follows_type_carrier_and_access(translator, values, icon):
    lines = written("kobv-txt", [SMALL.changed(values)], translator, derived=True)[0].decode().splitlines()
    assert [line for line in lines if line.startswith("ICN")] == icon


def test_metalib_has_no_double_quote_anywhere(translator):
    record = FULL.changed({"name": 'Das "Beste"', "url": 'https://a.example/?q="x"'})
    content, report = written("metalib", [record], translator, derived=True)
    root = etree.fromstring(content)
    assert b'"' not in content
    assert root.xpath("record/@no.") == ["000000001"]
    assert root.xpath("//varfield[@id='245'][@i1='1'][@i2=' ']/subfield[@label='a']/text()") == ["Das 'Beste'"]
    assert root.xpath("//varfield[@id='856'][@i2='1']/subfield[@label='u']/text()") == ["https://a.example/?q=%22x%22"]
    assert root.xpath("//varfield[@id='520']/*/text()") == ["Erste Zeile.##Zweite Zeile."]
    assert root.xpath("//varfield/@id")[-5:] == ["590", "590", "590", "ICN", "AF3"]
    assert report == ["name: Double quotes were written as single ones."]


@pytest.mark.parametrize(("name", "keywords"), [("kobv-txt", 15), ("metalib", 10)])
def test_the_kobv_formats_keep_to_the_limits_and_report_it(translator, name, keywords):
    url = "https://a.example/" + "x" * 600
    record = SMALL.changed({"name": "Wort " * 30 + "Ende", "url": url, "keywords": [f"k{n}" for n in range(17)]})
    content, report = written(name, [record], translator)
    back = read_one(content)
    assert (back.name, back.url, len(back.keywords)) == (("Wort " * 20).strip(), url, keywords)
    assert [line.split(":")[0] for line in report] == ["name", "url", "keywords"]


def test_marc_describes_an_integrating_resource(translator):
    marc = marc_of(FULL, translator)
    fixed = marc["008"].data
    assert (marc.leader[6:8], marc.leader[9], marc["006"].data[0], marc["007"].data[:2]) == ("ai", "a", "m", "cr")
    assert (len(fixed), len(marc["006"].data), fixed[21], fixed[23], fixed[34:38]) == (40, 18, "d", "o", "2ger")
    assert (marc["040"]["a"], marc["245"].indicator2, marc["041"].get_subfields("a")) == ("XX-OWN", "4", ["ger", "cze"])
    assert [(field["a"], field["2"]) for field in marc.get_fields("082")] == [("004", "22/ger"), ("636.089", "22/ger")]
    # KOBV 110 is the provider and KOBV 260 the creator; MARC has them elsewhere.
    assert (marc["264"]["b"], marc["710"]["a"], marc.get_fields("110", "260")) == (FULL.publisher, FULL.creator, [])


def test_marc_codes_a_cd_rom_and_a_web_site(translator):
    disc = marc_of(SMALL.changed({"url": ""}), translator)
    assert (disc["007"].data[:2], disc["008"].data[23], disc["338"]["b"]) == ("co", "q", "cd")
    assert marc_of(SMALL.changed({"type": "Fachportal"}), translator)["008"].data[21] == "w"


def test_coded_fields_keep_their_codes_beside_a_librarys_terms(rvk):
    marc = marc_of(FULL, rvk)
    assert ([f["a"] for f in marc.get_fields("082", "084")], marc["041"]["a"]) == (
        ["004", "636.089", "Informatik"],
        "ger",
    )
    content, report = written("mab", [FULL], rvk)
    assert b"700 004\r\n700 636.089\r\n700 Informatik\r\n" in content
    assert "subjects: “619 Tiermedizin” is not mapped yet and stays as the portal has it (records: 1)." in report
    back = read_one(written("kobv-txt", [FULL], rvk)[0])
    assert (back.subjects, back.languages) == (("Informatik", "Tiermedizin"), ("Deutsch", "Tschechisch"))


def test_iso_2709_splits_a_long_note_and_reports_what_cannot_fit(translator):
    long = " ".join(["Wörter"] * 4000)
    content, report = written("marc", [SMALL.changed({"description": long, "search_hints": long})], translator)
    back = read_one(content)
    assert (back.description.replace("\n", " "), back.search_hints.replace("\n", " "), report) == (long, long, [])
    content, report = written("marc", [SMALL.changed({"description": long * 5})], translator)
    assert len(content) <= 99_999
    assert read_one(content).name == SMALL.name
    assert "99,999 bytes" in report[0]


def test_mab_is_bafos_disk_format(translator):
    content, report = written("mab", [FULL], translator)
    assert content.decode("cp850").split("\r\n") == [
        "### 00001nM2.01000024      h",
        *("001 OWN00001", "002a20240101", "003 20240131", "004 20240301", "037bger", "037bcze"),
        *("050 ||||||||a|||||", "070aXX-OWN", "200 Institut für Prüfung <Musterstadt>"),
        "331 ¬Die¬ Große Prüfdatenbank [Elektronische Ressource]",
        *("370aPrüfdatenbank", "370aGPD", "370aGreat Test Database", "412 Müller & Söhne"),
        "501 Zugriff: lizenzierter Zugriff. - Typ: Datenbank. - Öffnungszeiten: https://own.example/zeiten. - "
        "Umfang: Europa. - Zeitlicher Umfang: 1975 - 1990. - Nutzungsbedingungen: Nur im Haus. - "
        "Nutzungsgebühren: 5 EUR je Abruf. - Copyright-Hinweis: © Müller. - Recherchehinweise: Bitte anmelden. - "
        "Beschreibung des Anbieters: Ein Verlag. - Namensvarianten des Anbieters: M&S. - "
        "URL des Anbieters: https://mueller.example/. - Hinweis zum Volltext: Mit Volltexten",
        *("655uhttps://pruef.example/start?a=1&b=2", "700 004", "700 636.089", "710 Prüfung", "710 Lódz"),
        *("750cErste Zeile. Zweite Zeile.", "", ""),
    ]
    assert report[1:] == [": Transliterated in 501: € → EUR", "keywords: Transliterated in 710: Ł → L, ź → z"]


def test_mab_encodes_an_address_and_never_transliterates_it(translator):
    content = written("mab", [SMALL.changed({"url": "https://bücher.example/łódź"})], translator)[0]
    assert b"655uhttps://xn--bcher-kva.example/%C5%82%C3%B3d%C5%BA\r\n" in content


def test_the_mab_number_wraps():
    assert [mab.header(number)[4:9] for number in (99_999, 100_000, 100_001)] == ["99999", "00000", "00001"]


def test_mabxml_has_mab2s_full_coding(translator):
    root = etree.fromstring(written("mabxml", [FULL], translator)[0])
    paths = ["[@nr='050']", "[@nr='655'][@ind='e']/*[@code='u']", "[@nr='700'][@ind='b']", "[@nr='331']/*"]
    assert [root.xpath(f"string(//*{path})") for path in paths] == ["||||||||g|||||", FULL.url, "004", "Die"]


@pytest.mark.parametrize("name", ["marcxml", "mabxml"])
@pytest.mark.parametrize("records", [[], [FULL, SMALL]], ids=["empty", "two"])
def test_xml_exports_are_valid(translator, name, records):
    assert_valid_xml(written(name, records, translator)[0])
