import io
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt

from metadata_tool.formats import read_records
from metadata_tool.formats.kobv.credentials import copy_without_secrets
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from tests.cast import MINIMAL
from tests.formats.files import read, read_one, written
from tests.outside import shared

ROWS = [["Name", "URL", "Beschreibung"], ["Bücher", "https://a.example/", "Eins, zwei; drei"], ["Zwei", "", ""]]
CLEAN = 'Name,URL,Beschreibung\nBücher,https://a.example/,"Eins, zwei; drei"\nZwei,,\n'


def workbook(*sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd.mm.yyyy"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def archive(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return file.getvalue()


def ods(rows):
    def cell(text):
        return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'

    table = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    content = f'<office:document-content><table:table table:name="A">{table}</table:table></office:document-content>'
    parts = {"content.xml": content, "META-INF/manifest.xml": "<manifest:manifest/>"}
    return archive(mimetype="application/vnd.oasis.opendocument.spreadsheet", **parts)


def xls(rows):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("A")
    for number, row in enumerate(rows):
        for at, cell in enumerate(row):
            sheet.write(number, at, cell)
    book.save(file)
    return file.getvalue()


SAVED = {
    "semicolons": 'Name;URL;Beschreibung\r\nBücher;https://a.example/;"Eins, zwei; drei"\r\nZwei;;\r\n'.encode(
        "cp1252"
    ),
    "unicode text": "\r\n".join("\t".join(row) for row in ROWS).encode("utf-16"),
    "sep line": f"sep=,\n{CLEAN}",
    "title": f"Unsere Datenbanken, Stand 2024\n\n{CLEAN},,\n\n",
    "padded title": f"Datenbanken,,\n,,\n{CLEAN}",
    "repeated header": CLEAN.replace("Zwei", "Name,URL,Beschreibung\nZwei"),
    "english": CLEAN.replace("Name,URL,Beschreibung", "DATABASE NAME, Link ,Description"),
    "kobv tags": CLEAN.replace("Name,URL,Beschreibung", "245,856.4.1,520"),
    "null": CLEAN.replace("Zwei,,", "Zwei,NULL,#NV"),
    "xlsx": workbook([["Titelzeile"], [], *ROWS]),
    "second sheet": workbook([["Hinweise zum Ausfüllen"]], ROWS),
    "xls": xls(ROWS),
    "ods": ods(ROWS),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_table_is_read_however_it_was_saved(name):
    assert [incoming.record for incoming in read(SAVED[name])] == [incoming.record for incoming in read(CLEAN)]
    assert read(CLEAN)[0].record.description == "Eins, zwei; drei"


def test_a_workbooks_numbers_dates_and_lines():
    (incoming,) = read(
        workbook([[], [], ["", "Name", "FIL.01", "FIL.02", "Datum"], ["", 1848, 4, 510, date(2024, 1, 31)]])
    )
    record = incoming.record
    assert (record.name, record.subjects, record.updated, incoming.line) == ("1848", ("4", "510"), "20240131", 4)


def test_a_list_of_one_column_keeps_its_commas():
    assert [i.record.name for i in read("Name\nKunst, Kultur\nRecht\nPhysik\n")] == ["Kunst, Kultur", "Recht", "Physik"]


def test_unused_columns_and_sheets_are_named():
    source = Source.of(workbook([["Name", "Preis", "Leer", "Titel"], ["A", "5", "", "B"]], [["Hinweis"], ["C"]]))
    (incoming,) = read_records(source)[1]
    assert (incoming.record.name, incoming.carried) == ("A", {"name"})
    assert [list(finding.message.values.values())[-1] for finding in source.findings] == ["Sheet2", "Preis, Titel"]


def test_a_table_without_a_header_loses_no_row():
    source = Source.of(b"Eins;https://a.example/\nZwei;https://b.example/\n")
    with pytest.raises(UnreadableFile, match="has no header"):
        list(read_records(source)[1])
    source.column_choices = {"a": "name", "b": "url"}
    assert [incoming.record.name for incoming in read_records(source)[1]] == ["Eins", "Zwei"]


def test_a_row_whose_cells_have_slipped_is_rejected_alone():
    found = read("Name,URL\nKunst, Kultur,https://a.example/\nRecht,https://b.example/\n")
    assert [[finding.level for finding in incoming.findings][:1] for incoming in found] == [["error"], []]


@pytest.mark.parametrize("content", [CLEAN[:-15], CLEAN[:-3]], ids=["in quotes", "in a row"])
def test_a_table_that_breaks_off_says_where(content):
    with pytest.raises(UnreadableFile, match="breaks off") as refused:
        read(content)
    assert refused.value.line == content.count("\n") + 1


@pytest.mark.parametrize("text", ["=1+1", "+49", "-x", "@a", "'=x", "<r><t>x</t></r>"])
def test_text_stays_text_in_spreadsheets(translator, text):
    record = MINIMAL.changed({"name": text})
    content = written("csv", [record], translator)[0]
    assert content.startswith("\ufeffIdentifier;Vollständiger Name;".encode())
    assert content.splitlines()[1].split(b";")[1][:1] not in b"=+-@"
    book = written("xlsx", [record], translator)[0]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet1.xml")
    assert read_one(content).name == read_one(book).name == text


def test_a_workbook_that_would_fill_the_memory_is_refused():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Name")
        sheet.write("XFD1048576", "x")
    with pytest.raises(UnreadableFile, match="too large a sheet"):
        read(file.getvalue())


def test_an_archive_that_unpacks_past_the_limit_is_refused():
    content = bytearray(archive(a="x"))
    size = content.index(b"PK\x01\x02") + 24
    content[size : size + 4] = (600_000_000).to_bytes(4, "little")
    with pytest.raises(UnreadableFile, match="500 MB"):
        read(bytes(content))


@pytest.mark.parametrize(
    ("start", "record"),
    [("Name\n", "a\n"), ("", "245: a\n999:\n"), ("[", "{},"), ("<file>", "<record></record>")],
    ids=["csv", "kobv-txt", "json", "metalib"],
)
def test_too_many_records_are_refused_before_any_is_read(start, record):
    with pytest.raises(UnreadableFile, match="250000 records"):
        read_records(Source.of((start + record * 260_000).encode()))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_kept_copy_has_no_credentials_and_the_same_records(encoding):
    text = shared("samples/metalib/bc-xserver-resources-full-01.xml").read_text()
    text = text.replace("</record>", "</record><z58><z58-password>geheim</z58-password></z58>")
    kept = io.BytesIO()
    copy_without_secrets(Source.of(text.encode(encoding)), kept)
    assert not any(secret in kept.getvalue() for secret in (b"zgw.ebscohost", b"OCLC_ANTP", b"ZAT", b"geheim"))
    assert read(kept.getvalue()) == read(text)


def test_a_file_that_breaks_off_loses_its_credentials_too():
    kept = io.BytesIO()
    copy_without_secrets(Source.of("<file><varfield i1=‘ ‘ id=‘ZAT’><subfield>geheim".encode()), kept)
    assert kept.getvalue() == b"<file>"


def test_a_workbooks_rows_keep_their_numbers_below_empty_ones():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for row, text in ((4, "Name"), (5, "Eins"), (8, "Zwei")):
            sheet.write(row, 2, text)
    assert [(found.line, found.record.name) for found in read(file.getvalue())] == [(6, "Eins"), (9, "Zwei")]
