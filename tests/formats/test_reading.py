import pymarc
import pytest

from metadata_tool.formats import read_records
from metadata_tool.formats.shared import limits
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from tests.cast import FULL
from tests.formats.files import read, read_one, written
from tests.outside import shared

TXT = "001:\tABC00001\n245:\tWörterbücher für Ärzte\n520:\tGroß und schön\n999:\n"
MARC = """<{p}record{ns}><{p}leader>00000nai a2200000 i 4500</{p}leader>{fields}</{p}record>"""


def marcxml(*fields, p="", ns=""):
    def field(tag, indicators, *subfields):
        inner = "".join(f"<{p}subfield code='{text[0]}'>{text[1:]}</{p}subfield>" for text in subfields)
        return f"<{p}datafield tag='{tag}' ind1='{indicators[0]}' ind2='{indicators[1]}'>{inner}</{p}datafield>"

    return MARC.format(p=p, ns=ns, fields="".join(field(*parts) for parts in fields))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac-roman"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_text_is_read_in_any_encoding_and_with_any_line_end(encoding, end):
    assert read_one(TXT.replace("\n", end).encode(encoding)) == read_one(TXT)
    assert read_one(TXT).name == "Wörterbücher für Ärzte"


def test_a_guessed_encoding_is_named_and_can_be_overruled():
    source = Source.of(TXT.encode("cp1252"))
    list(read_records(source)[1])
    assert "Windows-1252" in source.findings[0].message.render()
    assert read("245:\tŁódź".encode("cp1250"), "cp1250")[0].record.name == "Łódź"
    with pytest.raises(UnreadableFile, match="not valid utf-8") as refused:
        read(TXT.encode("cp1252"), "utf-8")
    assert refused.value.line == 2


def test_one_stray_byte_does_not_spoil_a_utf8_file():
    assert read_one(TXT.encode().replace("schön".encode(), b"sch\xf6n")) == read_one(TXT)


@pytest.mark.parametrize(("declared", "actual"), [("UTF-8", "cp1252"), ("ISO-8859-1", "utf-8"), ("UTF-8", "utf-16")])
def test_the_bytes_count_for_more_than_an_xml_declaration(declared, actual):
    content = f"\n<?xml version='1.0' encoding='{declared}'?>{marcxml(('245', '00', 'aB&uuml;&#x1B;cher für'))}"
    assert read_one(content.encode(actual)).name == "Bücher für"


def test_kobv_txt_as_it_is_typed():
    first, second = read(
        "001: A1\n245: Erste\n\nFIL: Physik\nfil: Chemie\n520: Ein Text,\nder weitergeht.\nTip: so\n"
        "856.4.1: www.a.example/lang\n/und/weiter\nICN:\twww,f\n001: A2\n245: Zweite\n"
    )
    assert (first.record.subjects, first.record.url) == (("Physik", "Chemie"), "https://www.a.example/lang/und/weiter")
    assert (first.record.description, first.lines["description"]) == ("Ein Text, der weitergeht. Tip: so", 6)
    assert (second.record.name, second.line) == ("Zweite", 12)
    assert "999" in second.findings[0].message.render()


def test_values_that_cannot_be_kept_are_named():
    (incoming,) = read(f"245: A\n210: {'k' * 40}\n110: Eins\n110: Zwei\nCAT: bald\n856.4.1: javascript:x\n999:")
    assert (incoming.record.short_name, incoming.record.publisher, incoming.record.url) == ("k" * 30, "Eins", "")
    found = [(finding.field, finding.blocking) for finding in incoming.findings]
    assert found == [("short_name", False), ("publisher", False), ("updated", False), ("url", True)]


def test_metalib_with_the_standards_typographic_quotes():
    record = read_one(
        "<file name=‘file’><record no.=‘1’><fixfield id=‘001’>ABC00001\n</fixfield><varfield id=‘245’ i1=‘1’ i2=‘ ‘>"
        "<subfield label=”a”>Das ‘Beste’</subfield></varfield></record></file>"
    )
    assert (record.id, record.name) == ("ABC00001", "Das ‘Beste’")


def test_a_metalib_4_export():
    source = Source.of(
        b"""<file><knowledge_unit><record xmlns="urn:any">
        <datafield tag="ZAT"><subfield code="a">user/secret</subfield></datafield>
        <datafield tag="520"><subfield code="a">Eins##@@Uhttps://a.example/@@DHilfe@@E</subfield></datafield>
        <datafield tag="CAT"><subfield code="a">login</subfield><subfield code="c">20100101</subfield></datafield>
        <datafield tag="CAT"><subfield code="c">20050101</subfield></datafield>
        <datafield tag="STA"><subfield code="a">TEST</subfield></datafield>
        <datafield tag="RNK"><subfield code="a">3</subfield></datafield>
        <datafield tag="245"><subfield code="a">Name</subfield></datafield></record>
        <z58><record>secret</record></z58>
        <category><main>Natur</main><sub>Physik</sub><main>Recht</main><sub>ALL</sub></category>
        </knowledge_unit></file>"""
    )
    (incoming,) = read_records(source)[1]
    assert (incoming.record.description, incoming.record.updated) == ("Eins\nHilfe (https://a.example/)", "20100101")
    assert incoming.fallbacks == {"Natur / Physik": ("Physik", "Natur"), "Recht / ALL": ("ALL", "Recht")}
    assert [finding.blocking for finding in incoming.findings] == [True]
    assert [finding.message.values["names"] for finding in source.findings] == ["RNK"]
    assert "secret" not in repr(incoming)


def test_foreign_marc_loses_its_punctuation_and_finds_its_url():
    record = read_one(
        marcxml(
            ("110", "1 ", "aUnited States.", "bCensus Bureau,", "eauthor."),
            ("245", "00", "aStatistics.", "nPart 2,", "pRates", "h[electronic resource] :", "bdaily /", "cTreasury."),
            ("260", "  ", "aWashington :", "bPrint Co.,", "c1999-"),
            ("856", "42", "uhttps://related.example/"),
            ("856", "4 ", "uhttps://second.example/"),
            ("856", "40", "uhttps://resource.example/"),
        )
    )
    assert (record.name, record.url) == ("Statistics. Part 2. Rates", "https://resource.example/")
    assert (record.creator, record.publisher) == ("United States. Census Bureau", "Print Co.")


@pytest.mark.parametrize(
    "envelope",
    [
        "<OAI-PMH xmlns='urn:oai'><ListRecords><record><header status='deleted'/></record>"
        "<record><header/><metadata>%s</metadata></record></ListRecords></OAI-PMH>",
        "<searchRetrieveResponse><records><record><recordData>%s</recordData><recordPosition>1</recordPosition>"
        "</record></records></searchRetrieveResponse>",
    ],
    ids=["oai", "sru"],
)
def test_marcxml_inside_a_response(envelope):
    record = marcxml(("245", "00", "aName"), p="marc:", ns=" xmlns:marc='http://www.loc.gov/MARC21/slim'")
    assert read_one(envelope % record).name == "Name"


def test_marcxml_from_alma_without_a_namespace():
    record = read_one(shared("samples/marc/hbz-nwbib-integrating.xml").read_bytes())
    assert (record.name, record.url) == ("Nordrhein-Westfälische Bibliographie", "https://nwbib.de/")


def test_marc_8():
    record = pymarc.Record(leader="00000nai  2200000 i 4500", to_unicode=False)
    record.add_field(pymarc.RawField("245", ["0", "0"], [pymarc.Subfield("a", b"B\xe8ucher")]))
    assert read_one(record.as_marc()).name == "Bücher"


def test_one_damaged_marc_record_does_not_stop_the_others(translator):
    good = written("marc", [FULL], translator)[0]
    found = read(good + good.replace("Große".encode(), b"Gr") + b"\r\n" + good)
    assert [incoming.record.name for incoming in found] == [FULL.name, "", FULL.name]
    assert "damaged" in found[1].findings[0].message.render()


def test_json_takes_numbers_as_text_and_names_wrong_values():
    good, bad, other = read('[\n{"name": "A", "subjects": [4, "510"], "updated": 20240131},\n{"name": {}},\n7]')
    assert (good.record.subjects, good.record.updated, good.carried) == (
        ("4", "510"),
        "20240131",
        {"name", "subjects", "updated"},
    )
    assert [(i.line, i.findings[0].level) for i in (bad, other)] == [(3, "error"), (4, "error")]


@pytest.mark.parametrize("name", ["metalib", "marcxml", "marc", "json"])
def test_a_file_that_breaks_off_says_so(translator, name):
    content = written(name, [FULL] * 120, translator)[0]
    assert len(read(content)) == 120
    with pytest.raises(UnreadableFile, match="breaks off"):
        read(content[:-200])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("<html></html>", "neither"),
        ('<!DOCTYPE file [<!ENTITY a "b">]><file>&a;</file>', "entities"),
        (
            f"<!--{'x' * 100_000}--><!DOCTYPE file [<!ENTITY a SYSTEM 'secret.txt'>]><file>&a;</file>",
            "entities|neither",
        ),
        (f"<file><record>{'<a>' * 70}{'</a>' * 70}</record></file>", "deeper than 64"),
        (f"<file>{'<a>' * 5000}", "deeper than 64"),
        (f"<file><record>{'<a>xxxxxxxx</a>' * 100_000}</record></file>", "1 MB"),
        (f"245: {'x' * 1_100_000}\n999:", "1 MB"),
        (f'[{{"name": "{"x" * 1_100_000}"}}]', "1 MB"),
        (f'[{{"name": {"[" * 50_000}', "nested"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_refused_names_its_cause(content, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(content)


def test_a_dtd_is_never_loaded(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY name "from the DTD">')
    with pytest.raises(UnreadableFile, match="name"):
        read(f'<!DOCTYPE record SYSTEM "{tmp_path}/a.dtd">' + marcxml(("245", "00", "a&name;")))


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("w+b") as file:
        file.truncate(limits.LARGEST_FILE + 1)
        with pytest.raises(UnreadableFile, match="500 MB"):
            Source(file)


def test_a_marc_label_is_found_with_any_kind_of_space():
    note = "<datafield tag='500'><subfield code='a'>Hinweis\xa0zum\xa0Volltext:\xa0Ja</subfield></datafield>"
    record = read_one(f"<record><leader>00000nai a2200000 c 4500</leader>{note}</record>")
    assert (record.fulltext_note, record.coverage) == ("Ja", "")


@pytest.mark.parametrize("day", ["20.240.131", "20,240,131", "20 240 131"])
def test_a_date_that_a_spreadsheet_grouped_as_a_number_is_read(day):
    assert read_one(f"Name\tDatum\nEins\t{day}\n").updated == "20240131"
