"""Every sheet that holds a list is read, and what is left out is told."""

import io
import json

import pytest
import xlsxwriter
from django.core.management import CommandError, call_command

from metadata_tool.formats import read_records
from metadata_tool.formats.shared.limits import NoNameColumn, UnreadableFile
from metadata_tool.formats.shared.source import Sheet, Source
from tests.formats.files import opened, values
from tests.formats.tables.test_tables import archive

MAIN = [["Titel", "Link"], ["Eins", "https://a.example/"], ["Zwei", "https://b.example/"]]
OTHER = [["Database name", "Vendor", "Web address"], ["Drei", "Grün", "https://c.example/"]]


def book(sheets, hidden=()):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return file.getvalue()


def names(content, **settings):
    source, records = opened(content, **settings)
    return [incoming.record.name for incoming in records], source.unread


def test_sheets_may_have_different_headers():
    source, records = opened(book({"A": MAIN, "B": OTHER, "C": [MAIN[0], ["Vier", "https://d.example/"]]}))
    assert [(x.sheet, x.line, x.record.publisher) for x in records[1:]] == [
        ("A", 3, ""),
        ("B", 2, "Grün"),
        ("C", 2, ""),
    ]
    assert [column.heading for column in source.columns] == [*MAIN[0], *OTHER[0]]
    assert source.sheets[0] == Sheet("A", 2, is_read=True, may_be_list=True)
    assert "publisher" not in records[0].carried


def test_long_sheets_are_read_to_their_ends():
    sheets = {name: [MAIN[0], *([f"{name}{n}", f"https://{name}.example/{n}"] for n in range(400))] for name in "ab"}
    assert names(book(sheets))[0] == [f"{name}{n}" for name in "ab" for n in range(400)]


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Tabelle1", [["Titel", "Unsere Liste"], ["Bibliothek", "UB"], ["Homepage", "https://ub.example/"]]),
        ("Tabelle1", [["Spalte", "Bedeutung"], ["Titel", "Der Name"], ["Link", "Die Adresse"], ["Fach", "Das Fach"]]),
        ("Legende", [["Kürzel", "Bezeichnung"], ["NL", "Nationallizenz"], ["FID", "Fachinformationsdienst"]]),
        ("Anbieter", [["Name", "Website"], ["Grünverlag", "https://verlag.example/"]]),
        ("Nutzung 2024", [["Titel", "Zugriffe"], ["Eins", 500]]),
        ("Start", [["Bitte jährlich prüfen."]]),
    ],
)
def test_a_cover_or_a_legend_is_no_list(name, rows):
    source, records = opened(book({name: rows, "Liste": MAIN}))
    assert ([(x.record.name, x.sheet) for x in records], source.unread) == ([("Eins", ""), ("Zwei", "")], [])


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Gekündigt 2023", OTHER),
        ("Liste (alt)", OTHER),
        ("Cancelled", OTHER),
        ("2024", OTHER),
        ("Vorjahr", OTHER),
        ("Versteckt", OTHER),
        ("Ohne Kopf", OTHER[1:]),
        ("Tabelle2", [["Titel", "2023", "2024"], ["Drei", 500, 700]]),
    ],
)
def test_what_may_be_a_list_is_read_only_if_chosen(name, rows):
    content = book({"Liste": MAIN, name: rows}, hidden=["Versteckt"])
    is_part_of_the_list = name not in ("Gekündigt 2023", "Cancelled")
    assert names(content, attended=True) == (["Eins", "Zwei"], [name] if is_part_of_the_list else [])
    assert names(content, attended=True, sheet_choices=[name]) == (["Drei"], ["Liste"])


@pytest.mark.parametrize("name", ["Alte Geschichte", "Old English", "Statistik"])
def test_a_subjects_sheet_is_read(name):
    assert names(book({"Physik": MAIN, name: [MAIN[0], ["Drei", "https://c.example/"]]})) == (
        ["Eins", "Zwei", "Drei"],
        [],
    )


def test_a_sheets_name_tells_what_no_column_does():
    records = opened(book({"Frei": MAIN[:2], "Physik": OTHER, "CD-ROMs": [["Titel", "Standort"], ["Vier", "Saal"]]}))[1]
    assert [(x.guesses, x.is_cd_rom) for x in records] == [
        ({"access": ("Frei",)}, False),
        ({"subjects": ("Physik",)}, False),
        ({}, True),
    ]


def test_an_unknown_sheet_is_refused_with_the_known_ones():
    source = Source.of(book({"A": MAIN, "B": OTHER}))
    source.sheet_choices = ["C"]
    with pytest.raises(UnreadableFile, match=r"no sheet “C”.*A, B"):
        list(read_records(source)[1])
    assert [sheet.name for sheet in source.sheets] == ["A", "B"]


def test_a_cover_alone_gives_no_records():
    with pytest.raises(NoNameColumn, match="Choose one of: Blatt"):
        opened(book({"Blatt": [["Titel", "Unsere Liste"], ["Bibliothek", "UB"], ["Stand", "2024"]]}))


def test_convert_takes_sheets_and_columns(vocabularies, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(book({"A": MAIN, "B": OTHER}))
    command = "convert", tmp_path / "a.xlsx", "--to=json", f"--output={tmp_path / 'a.json'}", "--sheet=B"
    call_command(*command, "--column=Vendor=creator")
    assert [(x["name"], x["creator"]) for x in json.loads((tmp_path / "a.json").read_text())] == [("Drei", "Grün")]
    with pytest.raises(CommandError, match="Titel=name"):
        call_command(*command, "--column=Vendor=nichts")


PAGE = """<!DOCTYPE html><html><body><table><tr><td><table>
<tr><th>Fach<th>Titel<th>Beschreibung</tr>
<tr><td rowspan=2>Physik<td><a href="https://a.example/?a&amp;b">Eins &amp;
 <b>Zwei</b></a><td>Erste<br>Zweite<script>x()</script></tr>
<tr><td colspan=2>Drei</tr></table></td></tr></table></body></html>"""


def test_a_web_pages_table_keeps_its_links_lines_and_merged_cells():
    assert values(PAGE) == [
        {
            "name": "Eins & Zwei",
            "subjects": ["Physik"],
            "url": "https://a.example/?a&b",
            "description": "Erste\nZweite",
        },
        {"name": "Drei", "subjects": ["Physik"]},
    ]
    with pytest.raises(UnreadableFile, match="breaks off"):
        opened(PAGE[:200])


def test_excel_2003_xml_is_a_workbook():
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    content = f"""<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
    <Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="Liste"><Table>
    <Row><Cell><Data>Titel</Data></Cell><Cell><Data>Fach</Data></Cell><Cell><Data>Stand</Data></Cell></Row>
    <Row ss:Index="5"><Cell ss:HRef="https://a.example/"><Data>Eins</Data></Cell>
    <Cell ss:Index="3"><Data>2024-03-05T00:00:00.000</Data></Cell></Row></Table></Worksheet></Workbook>"""
    (incoming,) = opened(content)[1]
    assert (incoming.line, incoming.record.to_json()) == (5, {"name": "Eins", "updated": "20240305", "url": MAIN[1][1]})


@pytest.mark.parametrize(("shown", "end"), [("12/2030", "2030-12-31"), ("01.12.2030", "2030-12-01")])
def test_a_month_in_ods_ends_on_its_last_day(shown, end):
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    def cell(text, value='office:value-type="string"'):
        return f"<table:table-cell {value}><text:p>{text}</text:p></table:table-cell>"

    day = cell(shown, 'office:value-type="date" office:date-value="2030-12-01"')
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text"))
    table = (
        f'<table:table table:name="A">{row(cell("Titel"), cell("Lizenz bis"))}{row(cell("Eins"), day)}</table:table>'
    )
    parts = {
        "content.xml": f"<office:document-content {spaces}>{table}</office:document-content>",
        "META-INF/manifest.xml": "<manifest:manifest/>",
    }
    assert values(archive(mimetype="application/vnd.oasis.opendocument.spreadsheet", **parts))[0]["licence_end"] == end
