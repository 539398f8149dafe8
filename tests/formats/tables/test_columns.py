"""Columns are found by their words and by their content."""

import pytest

from metadata_tool.formats import read_records
from metadata_tool.formats.shared.limits import NoNameColumn
from metadata_tool.formats.shared.source import Source
from tests.cast import FULL
from tests.formats.files import opened, read_one, values, written

URLS = "https://x.example/", "https://y.example/"
DAYS = "31.12.2030", "2031-06-30"
PEOPLE = "Erika Muster", "Max Beispiel"
PROSE = (
    "Nachweis von Aufsätzen aus allen Gebieten der Mühlenkunde seit 1950.",
    "Sources on the history of herbs and of their use in many countries.",
)
TICKS = "ja", "nein"


def keys(content, **settings):
    return [column.key for column in opened(content, **settings)[0].columns]


def table(headings, *rows):
    """Two databases with further columns."""
    starts = "Mühlenarchiv;https://a.example/", "Kräuterlexikon;https://b.example/"
    return "\n".join([f"Titel;URL;{headings}", *map(";".join, zip(starts, rows, strict=True)), ""])


@pytest.mark.parametrize(
    ("headings", "cells", "key"),
    [
        ("Anbieter-URL|Vendor website|providerUrl|URL (Anbieter)", URLS, "publisher_url"),
        ("Link zur Anleitung|Help URL|Alternativer Link|URL 2", URLS, "links"),
        ("Statistik-URL|Admin URL|Logo|Friendly URL|Homepage", URLS, ""),
        ("Ansprechpartner Name|Subject Librarian|Fachreferent/in|Name (Kontakt)|Wer weiß", PEOPLE, ""),
        ("Preis|Kostenstelle|Jahreskosten|Annual cost|Zugriffe 2024|Lizenznummer", ("1200", "88000"), ""),
        ("Nr.|Lfd. Nr.|#|Nummer|row_id", ("1", "3"), ""),
        ("Nr.|Datenbank-ID|record_id", ("DB-0017", "DB-0210"), "id"),
        ("Fachliche Zuordnung|Subject area(s)|Themenbereich|Rechtsgebiet", ("Hüttenwesen", "Erbrecht"), "subjects"),
        ("Fakultät|Fachreferat|Wofür", ("Medizin", "Physik, Chemie"), "subjects"),
        ("Kurzinfo|Brief description|Datenbankbeschreibung|Was ist das?", PROSE, "description"),
        ("Description (English)|description_eng", PROSE, "description_en"),
        ("Bemerkung|Notes|Sonstiges|Hinweis|Access notes|Beschreibung (intern)|Library notes", PROSE, "internal_note"),
        ("Zugangshinweise|Hinweise für Nutzer|Search tips", PROSE, "search_hints"),
        ("Zugangshinweise", ("Passwort: geheim", "nur im Haus"), "internal_note"),
        ("Abo-Ende|Subscription End Date|Vertrag läuft bis|Verfügbar bis|Lizenz", DAYS, "licence_end"),
        ("Ende|End date|Embargo bis|Date added", DAYS, ""),
        ("Contract start|Lizenziert von", DAYS, "licence_start"),
        ("Kündigung zum|Kündigen bis spätestens", DAYS, "cancel_by"),
        ("Zuletzt geändert am|lastChanged", DAYS, "updated"),
        ("Aktualisierung|Update frequency", ("täglich", "monatlich"), ""),
        ("Anzahl gleichzeitiger Nutzer*innen|User limit", ("5", "unbegrenzt"), "seats"),
        ("Needs proxy|EZproxy required", TICKS, "use_proxy"),
        ("Off-campus access|Nutzung von zu Hause", TICKS, "reach"),
        ("Open Access|kostenpflichtig|is_free", TICKS, "access"),
        ("Status|Wer darf?|Zugangsmöglichkeit|Spalte 7|Art", ("frei", "Campuslizenz"), "access"),
        ("Status|Zugangsmodell", ("aktiv", "bestellt"), ""),
        ("Medienart|Art des Angebots|Format", ("Aufsatzdatenbank", "Wörterbuch"), "type"),
        ("Medienart|Format|Typ", ("Online", "CD-ROM"), ""),
        ("Spalte 7|ISSN (online)", ("1234-5679", "0028-0836"), "identifiers"),
        ("Years covered|Zeitliche Abdeckung", ("1950 - 2000", "ab 1990"), "time_span"),
        ("Also known as|Früherer Titel", ("Mills", "Herbs"), "alternative_names"),
        ("Plattform|Publisher / Vendor|Datenbankanbieter", ("Grün", "Blau"), "publisher"),
        ("Hersteller|Producer|Firma|Vertrieb über", ("Grün", "Blau"), "publisher"),
        ("Spalte 7", ("Grünverlag GmbH", "Blau Press"), "publisher"),
        ("Was ist drin?|Informationsart|Material", ("Aufsätze, teilw. Volltext", "amtl. Statistik"), "content_types"),
        ("Kategorie|Spalte 7", ("Zeitungen", "Volltexte"), "type"),
        ("Bereich|Spalte 7", ("Soz. Arbeit", "Pflege, E-Technik"), "subjects"),
        ("Wo nutzbar|Bereitstellung", ("nur Hausnetz", "von überall mit Ausweis"), "reach"),
        ("Erfasster Zeitraum", ("1945-", "ab 1990"), "time_span"),
        ("Kosten", ("lizenziert", "kostenlos"), "access"),
        ("Kosten|Gebühren", ("24.000,00 €", "880"), ""),
        ("Kosten|Gebühren", ("5 € je Abruf", "kostenlos"), "fees"),
        ("Verfügbar bis|Kürzel", ("2019", "2020"), ""),
        ("Kürzel", ("mü", "ae"), ""),
        ("Interna", PROSE, "internal_note"),
        ("ERM-ID|Satznummer", ("E-00412", "E-00087"), "id"),
        ("Zielgruppe|Standort", ("Kinder", "Erwachsene"), ""),
    ],
)
def test_a_column_is_found_by_its_words_and_cells(headings, cells, key):
    found = {heading: opened(table(heading, *cells))[0].columns[-1].key for heading in headings.split("|")}
    assert found == dict.fromkeys(found, key)


def test_guesses_are_marked_and_named_once():
    source, _records = opened(table("Kurzinfo;Logo", f"a;{URLS[0]}", f"b;{URLS[1]}"))
    assert [(x.guessed, x.has_addresses) for x in source.columns] == [(0, 0), (0, 1), (1, 0), (0, 1)]
    assert source.findings[0].message.values == {"names": "Kurzinfo → description"}


def test_a_choice_overrules_a_guess_and_is_none_itself():
    source, _records = opened(table("Kurzinfo;Notes", "a;b", "c;d"), column_choices={"kurzinfo": "", "notes": "notice"})
    assert [(x.key, x.guessed) for x in source.columns[2:]] == [("", False), ("notice", False)]


def test_headings_in_another_language_are_told_by_their_cells():
    rows = [f"{at};{name};{URLS[at]};{PROSE[at]}" for at, name in enumerate(("Moulins", "Herbes"))]
    assert keys("\n".join(["N°;Nom;Lien;Résumé", *rows, ""]), attended=True) == ["", "name", "url", "description"]


def test_cells_overrule_a_heading_that_they_contradict():
    content = f"Titel;Link;Zugang\nEins;x;{URLS[0]}\nZwei;x;{URLS[1]}\n"
    assert keys(content) == ["name", "", "url"]


def test_a_list_of_corrections_by_identifier_gets_no_guessed_name():
    assert keys("Identifier;Spalte\nOWN00001;Grün\nOWN00002;Blau\n") == ["id", ""]


@pytest.mark.parametrize(
    ("headings", "rows", "found"),
    [
        ("Zugang;Lizenz", ("lizenziert;Nationallizenz", "frei;"), ["access", "licence_kind"]),
        ("Lizenz;Zugang", ("Nationallizenz;lizenziert", "Campuslizenz;lizenziert"), ["licence_kind", "access"]),
        ("Zugang;Lizenz", ("VPN;Nationallizenz", "vor Ort;Campuslizenz"), ["reach", "access"]),
        ("Zugang;Art", ("lizenziert;Nationallizenz", "lizenziert;Campuslizenz"), ["access", "licence_kind"]),
        ("Typ;Art", ("Datenbank;Volltexte", "Datenbank;Zeitungen"), ["type", "content_types"]),
        ("Zugang;Open Access", ("frei;ja", "lizenziert;nein"), ["access", ""]),
    ],
)
def test_two_columns_for_one_field_are_told_apart(headings, rows, found):
    assert keys(table(headings, *rows))[2:] == found


def test_ticks_give_the_value_that_their_heading_names():
    first, second = values(table("Open Access;Fernzugriff;Medizin;Physik;Volltext", "ja;;x;x;", "nein;x;;x;ja"))
    assert (first["access"], first["subjects"]) == ("freier Zugriff", ["Medizin", "Physik"])
    assert [second[key] for key in ("access", "reach", "fulltext_note")] == [
        "lizenzierter Zugriff",
        "remote",
        "Volltext",
    ]


def test_notes_and_passwords_reach_no_example_and_no_finding():
    source, (first, _second) = opened(table("Bemerkung;Kommentar;Passwort", "geheim 1;geheim 2;geheim 3", ";;"))
    assert first.record.internal_note == "Bemerkung: geheim 1\nKommentar: geheim 2"
    assert "geheim" not in repr((source.columns, source.findings, first.findings))


def test_a_package_is_the_name_where_nothing_else_is():
    assert keys(f"Anbieter;Paket;Link\nGrün;Mühlen 2024;{URLS[0]}\n") == ["publisher", "name", "url"]
    assert keys(table("Paket", "Mühlen 2024", "Kräuter 2024"))[2] == "collections"


def test_a_way_in_or_a_free_licence_suggests_the_access():
    first, second = opened(table("Zugriff via;Lizenzart", "VPN;", ";frei"))[1]
    assert (first.record.reach, first.guesses) == ("remote", {"access": ("lizenzierter Zugriff",)})
    assert second.guesses == {"access": ("frei",)}


def test_a_row_may_be_ticked_as_hidden():
    assert [incoming.hidden for incoming in opened(table("Hidden", "Yes", "No"))[1]] == [True, False]


def test_a_guide_keeps_its_heading_as_its_label():
    assert values(table("Anleitung", *URLS))[0]["links"] == [f"Anleitung|{URLS[0]}"]


def test_a_header_goes_on_below_a_group():
    content = f"Titel;URL;Lizenz;;Beschreibung\n;;von;bis;\nEins;{URLS[0]};2020;2030;Text\n"
    assert values(content) == [
        {
            "name": "Eins",
            "url": URLS[0],
            "description": "Text",
            "licence_start": "2020-01-01",
            "licence_end": "2030-12-31",
        }
    ]


def test_a_title_with_a_date_is_no_group():
    assert keys(f"Datenbanken;;Stand 2024\nTitel;URL;Beschreibung\nEins;{URLS[0]};Text\n") == [
        "name",
        "url",
        "description",
    ]


@pytest.mark.parametrize(
    "first", ["Brockhaus;;Datenbank;frei", "Brockhaus;CD-ROM;Lexikon;gekauft", "Brockhaus;www.a.example;Datenbank;frei"]
)
def test_without_a_header_the_first_row_is_a_record(first):
    content = f"{first}\nEins;{URLS[0]};Datenbank;frei\nZwei;{URLS[1]};Datenbank;Nationallizenz\n"
    assert [record["name"] for record in values(content, attended=True)] == ["Brockhaus", "Eins", "Zwei"]
    with pytest.raises(NoNameColumn, match="no header"):
        opened(content)


def test_where_nothing_tells_the_names_the_user_can_be_asked():
    source = Source.of(b"Dies;Das\nEins;Rot\nZwei;Blau\n")
    with pytest.raises(NoNameColumn, match="Dies, Das"):
        list(read_records(source)[1])
    assert [(column.key, column.example) for column in source.columns] == [("", "Eins"), ("", "Rot")]


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (table("ISBN", "9780306406157", ""), "resource"),
        (table("ISBN", "9780306406157", "9781861972712"), "publication"),
        ("Titel;ISBN\nEins;\n", "resource"),
        ("Titel;Autor;Jahr;ISBN\nEins;Muster, E.;1950;\n", "publication"),
    ],
)
def test_a_column_for_isbns_alone_makes_no_publications(content, kind):
    assert kind == opened(content)[1][0].record.KIND


@pytest.mark.parametrize(
    ("row", "is_cd_rom"),
    [
        ("A;CD-ROM;;", True),
        ("A (DVD);;;", True),
        ("A;;DVD-ROM;", True),
        ("A;;;", False),
        ("A;;Online, früher CD-ROM;", False),
        ("A;;;ersetzt die CD-ROM", False),
    ],
)
def test_a_row_says_that_it_is_a_cd_rom(row, is_cd_rom):
    (incoming,) = opened(f"Titel;URL;Medium;Bemerkung\n{row}\n")[1]
    assert (incoming.is_cd_rom, incoming.findings) == (is_cd_rom, [])


@pytest.mark.parametrize("name", ["csv", "xlsx", "json"])
def test_our_own_export_is_taken_as_it_is(translator, name):
    odd = {"name": "A &amp; B", "url": "https://a.example/?a&amp;b", "alternative_names": ("C; D",)}
    source, (incoming,) = opened(written(name, [FULL.changed(odd)], translator)[0])
    assert ({key: incoming.record[key] for key in odd}, source.findings) == (odd, [])


def test_a_parameter_that_looks_like_an_entity_stays():
    assert read_one("Name,URL\nA,https://a.example/?a=1&copy=1&amp;b\n").url == "https://a.example/?a=1&copy=1&b"


def test_kbart_gives_numbers_years_and_access():
    headings = "publication_title print_identifier online_identifier date_first_issue_online date_last_issue_online"
    rows = [
        [*headings.split(), "title_url", "title_id", "access_type"],
        ['"Mills" Review', "1234-5679", "0028-0836", "1990-01-01", "2005", URLS[0], "7", "P"],
        ["Herbs", "978-0-306-40615-7", "", "2001", "", URLS[1], "8", "F"],
    ]
    found = values("".join("\t".join(row) + "\n" for row in rows))
    assert [[record[key] for key in ("name", "identifiers", "time_span", "access")] for record in found] == [
        ['"Mills" Review', ["issn 1234-5679", "issn 0028-0836"], "1990 - 2005", "lizenzierter Zugriff"],
        ["Herbs", ["isbn 9780306406157"], "2001 -", "freier Zugriff"],
    ]


def test_kbart_that_a_spreadsheet_has_saved_keeps_its_quoted_cells():
    content = f'publication_title\tTitle URL\tAccess Type\n"Mills\nReview"\t{URLS[0]}\tF\n'
    assert values(content) == [{"name": "Mills Review", "url": URLS[0], "access": "freier Zugriff"}]


def test_dbis_csv_gives_a_number_and_no_address():
    content = 'DBIS-Ressource_ID,Titel,Frontdoor-URL\n7,"""Mühlen, """"alte""""""",https://dbis.ur.de/UBR/resources/7\n'
    assert values(content) == [{"name": 'Mühlen, "alte"', "identifiers": ["dbis 7"]}]


def test_a_first_record_that_consists_of_headings_is_no_second_header():
    assert [(x.record.name, x.record.type) for x in opened("Name;Ressourcenart\nProbe;Datenbank\n")[1]] == [
        ("Probe", "Datenbank")
    ]


def test_beside_a_provider_the_maker_is_the_creator():
    assert keys(table("Anbieter;Hersteller", "Grün;Rot", "Blau;Gelb"))[2:] == ["publisher", "creator"]


def test_an_access_column_that_only_tells_from_where_is_the_reach():
    assert keys(table("Lizenzform;Zugriff", "Campuslizenz;VPN", "frei;weltweit"))[2:] == ["licence_kind", "reach"]


@pytest.mark.parametrize(
    ("cell", "reach"),
    [
        ("ja (Shibboleth)", "remote"),
        ("ja, nach Registrierung", "registration"),
        ("nein, 2. OG", "on-site"),
        ("nein", "on-site"),
    ],
)
def test_an_answer_under_from_home_is_a_reach(cell, reach):
    assert next(iter(opened(table("von zu Hause?", cell, "ja"))[1])).record.reach == reach


@pytest.mark.parametrize(
    ("heading", "cells", "key"),
    [
        ("Begründung", PROSE, "description"),
        ("Förderung", ("2024-2026", "ab 2020"), "time_span"),
        ("Themenbereich", ("Top", "Neu"), "subjects"),
    ],
)
def test_a_guess_that_could_publish_a_remark_or_hold_records_back_needs_someone_to_see_it(heading, cells, key):
    content = table(heading, *cells)
    assert (keys(content)[2], keys(content, attended=True)[2]) == ("", key)
