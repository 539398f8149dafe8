"""A library's list with its licences, contents and links, and batch edits of them."""

from datetime import date

import pytest
import xlsxwriter

from concordance.models import ContentType
from metadata_tool.catalogue import licences
from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.exchange.incoming.mappings import map_for_library
from metadata_tool.formats import FORMATS
from tests.cast import (
    DESCRIBED,
    FULL,
    HELD,
    RICH,
    adopt,
    batch,
    counted,
    deliver,
    download,
    holding_of,
    in_days,
    outcomes,
    run_job,
    said,
)
from tests.outside import shared

USUAL = [("subjects", "510"), ("type", "Datenbank"), ("access", "lizenziert")]


def send(actor, headings, *rows, defaults=USUAL, **options):
    """Each row is a resource of its own, the same in each file."""
    lines = [f"Quelle {'ABCD'[at]};https://{at}.example/;{row}" for at, row in enumerate(rows)]
    return deliver(actor, "\n".join([f"Titel;URL;{headings}", *lines, ""]), defaults=defaults, **options)


def stored(*keys):
    records = [holding.record for holding in Holding.objects.filter(active=True).order_by("pk")]
    return [tuple(record[key] for key in keys) if keys[1:] else record[keys[0]] for record in records]


def test_a_librarians_workbook_keeps_its_licences_and_contents(cast):
    cast.owner.library.column_choices.create(heading="titelderdatenbank", key="name")
    deliver(cast.owner, shared("cases/lists/first-list.xlsx").read_bytes())
    found = stored("name", "content_types", "type", "licence_kind", "licence_end")
    assert found[:6] == [
        ("Scopus", ("Aufsatzdatenbank",), "Datenbank", "local", "2037-12-31"),
        ("Beck-Online", ("Volltextdatenbank",), "Datenbank", "local", "2037-12-31"),
        ("Business Source Premier", ("Volltextdatenbank",), "Datenbank", "local", "2037-01-31"),
        ("BDSL", ("Fachbibliographie",), "Datenbank", "national", ""),
        ("Duden online", ("Wörterbuch, Enzyklopädie, Nachschlagewerk",), "Datenbank", "", ""),
        ("SciFinder", ("Faktendatenbank",), "Datenbank", "", "2037-12-31"),
    ]


def test_every_new_field_is_delivered_repeated_and_undone(cast):
    deliver(cast.owner, [FULL])
    before = Holding.objects.get().record
    result = deliver(cast.owner, [RICH])
    assert Holding.objects.get().record == RICH
    assert outcomes(deliver(cast.owner, [RICH])) == {"unchanged": 1}
    assert run_job(cast.owner, result.delivery, "undo").left_alone == []
    assert Holding.objects.get().record == before


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("scope", ["own", "portal"])
@pytest.mark.parametrize("term", [{}, {"licence_end": "2021-01-01"}, {"licence_start": "2070-01-01"}])
def test_a_download_sent_back_as_the_complete_list_changes_nothing(cast, name, scope, term):
    deliver(cast.owner, [RICH.changed(term), {"name": "Zweite", "url": "https://b.example/"}], defaults=USUAL)
    adopt(cast.copier, Entry.objects.earliest("pk"), **HELD | term, content_types=["Zeitung"], fees="2 €")
    adopt(cast.copier, Entry.objects.latest("pk"))
    before = [holding.snapshot() for holding in Holding.objects.order_by("pk")]
    for actor in (cast.owner, cast.copier):
        result = deliver(actor, download(actor, name, scope=scope), complete=True)
        assert (set(outcomes(result)), result.outcomes["ended"]) == ({"unchanged"}, 0)
    assert [holding.snapshot() for holding in Holding.objects.order_by("pk")] == before


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_without_the_new_fields_empties_none(cast, name):
    deliver(cast.owner, [FULL])
    content = download(cast.owner, name).replace(b"1975", b"1976")
    if name in ("csv", "xlsx"):
        content = "Identifier;Zeitraum\nOWN00001;1976 - 1990\n"
    deliver(cast.owner, [RICH])
    assert outcomes(deliver(cast.owner, content)) == {"updated": 1}
    assert stored("time_span", *DESCRIBED, *HELD) == [("1976 - 1990", *DESCRIBED.values(), *HELD.values())]


def test_an_empty_cell_or_no_end_takes_the_end_away_and_a_faulty_one_does_not(cast):
    send(cast.owner, "Lizenz bis", "2070", "2070", "2070")
    result = send(cast.owner, "Lizenz bis", "", "unbefristet", "demnächst")
    assert stored("licence_end") == ["", "", "2070-12-31"]
    ((finding, line),) = [(found.finding, found.line) for found in result.findings]
    assert (finding.field, line, "“demnächst” is no day" in finding.message.render()) == ("licence_end", 4, True)


def test_an_end_before_the_start_is_named_at_its_line_and_changes_neither(cast):
    send(cast.owner, "Laufzeit", "2020 - 2070")
    results = send(cast.owner, "Lizenz bis", "2019"), send(cast.owner, "Laufzeit", "2020 - 2070", "2071 - 2070")
    assert stored("licence_start", "licence_end") == [("2020-01-01", "2070-12-31"), ("", "")]
    found = [(x.finding.field, x.line) for result in results for x in result.findings]
    assert found == [("licence_end", 2), ("licence_end", 3), ("licence_end", 3)]
    assert said(results[1])[1] == "licence_end: Without an end, the licence counts as open-ended."


def test_a_day_of_cancellation_after_the_end_is_stored_and_pointed_out(cast, client_for):
    result = send(cast.owner, "Lizenz bis;Kündigung bis", "2070;2071")
    assert (said(result), stored("cancel_by")) == (["cancel_by: This is after the licence's end."], ["2071-12-31"])
    assert "Cancel by: This is after" in client_for(cast.owner).get("/tool/resources/OWN00001/").text


def test_a_licence_that_has_ended_is_pointed_out_unless_the_file_repeats_its_end(cast):
    assert said(send(cast.owner, "Lizenz bis", "2021")) == [
        "licence_end: The licence has ended, so your portal does not offer the resource."
    ]
    assert said(send(cast.owner, "Lizenz bis;Kosten", "2021;1 €")) == []
    assert len(said(send(cast.owner, "Kosten", "1 €"))) == 1


def test_a_default_fills_empty_cells_but_not_those_that_say_no(cast):
    defaults = [*USUAL, ("licence_end", "2070"), ("trial", "ja"), ("links", "Hilfe|https://hilfe.example/")]
    for _twice in range(2):
        send(cast.owner, "Lizenz bis;Testzugang", ";", "unbefristet;nein", defaults=defaults)
        assert stored("licence_end", "trial") == [("2070-12-31", "yes"), ("", "")]
    assert stored("links") == [("Hilfe|https://hilfe.example/",)] * 2


def test_links_are_read_however_a_cell_lists_them(cast):
    cells = (
        '"App: https://a.example/; Hilfe (www.b.example)\nhttps://c.example/x_(y)"',
        "App|https://a.example/ | Handbuch",
    )
    result = send(cast.owner, "Weitere Links", *cells)
    assert stored("links") == [
        ("App|https://a.example/", "Hilfe|https://www.b.example", "|https://c.example/x_(y)"),
        ("App|https://a.example/",),
    ]
    assert said(result) == ["links: “Handbuch” has no web address. It must begin with http:// or https://."]


def test_columns_with_ticks_are_values(cast):
    rows = "x;;x;x", ";ja;nein;x"
    send(cast.owner, "Nationallizenz;Konsortiallizenz;Aufsatzdatenbank;Volltextdatenbank", *rows, defaults=USUAL[:1])
    assert stored("licence_kind", "access", "content_types", "type") == [
        ("national", "lizenzierter Zugriff", ("Aufsatzdatenbank", "Volltextdatenbank"), "Datenbank"),
        ("consortium", "lizenzierter Zugriff", ("Volltextdatenbank",), "Datenbank"),
    ]
    assert outcomes(send(cast.owner, "Nationallizenz;Aufsatzdatenbank", "x;x", ";")) == {"unchanged": 2}


def test_content_types_give_the_type_wherever_they_stand(cast):
    send(cast.owner, "Typ;Inhaltstyp", ";Portal, Zeitungen", "Fachrepositorium, Volltexte;", "Suchmaschine;Karten")
    assert stored("type", "content_types") == [
        ("Fachportal", ("Portal", "Zeitung")),
        ("Dokumentenserver", ("Disziplinäre Repositorien", "Volltextdatenbank")),
        ("Suchmaschine", ("Karten und Geodaten",)),
    ]


def test_all_of_dbis_types_are_shipped_with_their_kobv_type(vocabularies):
    rows = [line.split("\t") for line in shared("vocabularies/dbis-types.tsv").read_text().splitlines()[1:]]
    shipped = dict(ContentType.objects.exclude(english="").values_list("name", "kobv_type__name"))
    assert {name: kobv_type for _id, name, _old, kobv_type in rows}.items() < shipped.items()


def test_an_unknown_content_type_waits_for_the_concordance(cast):
    send(cast.owner, "Inhaltstyp", "Hausbestand", defaults=[USUAL[0], USUAL[2]])
    assert Entry.objects.get().state == "draft"
    map_for_library(cast.owner, "content", "in", {"Hausbestand": ("Aufsatzdatenbank",)})
    assert (Entry.objects.get().state, stored("type", "content_types")) == (
        "published",
        [("Datenbank", ("Aufsatzdatenbank",))],
    )


def test_a_kind_of_licence_in_the_access_column_follows_the_list(cast):
    for word, kind in (("Campuslizenz", "local"), ("Nationallizenz", "national"), ("lizenziert", "national")):
        send(cast.owner, "Zugang", word)
        assert stored("access", "licence_kind") == [("lizenzierter Zugriff", kind)]


@pytest.mark.parametrize("name", ["metalib", "csv", "marcxml"])
def test_a_librarys_own_word_for_licensed_implies_no_kind_on_the_way_back(cast, name):
    send(cast.owner, "Lizenzart", "", "Nationallizenz", "Campuslizenz")
    map_for_library(cast.owner, "access", "out", {"lizenzierter Zugriff": ("Campuslizenz",)})
    assert outcomes(deliver(cast.owner, download(cast.owner, name))) == {"unchanged": 3}


def test_last_years_list_does_not_take_back_a_renewal(cast):
    send(cast.owner, "Lizenz bis", in_days(5))
    holding = Holding.objects.get()
    renewed = licences.renew(cast.owner, holding.identifier, holding.version).record.licence_end
    result = send(cast.owner, "Lizenz bis", in_days(5))
    assert (stored("licence_end"), "The correction made since stays" in said(result)[0]) == ([renewed], True)


def test_a_complete_list_ends_a_holding_outside_its_term_only_if_it_has_licence_days(cast):
    send(cast.owner, "Lizenz bis", "", "2021")
    assert send(cast.owner, "Kosten", "", complete=True).outcomes["ended"] == 0
    assert send(cast.owner, "Lizenz bis", "", complete=True).outcomes["ended"] == 1


@pytest.mark.parametrize(
    ("operation", "key", "old", "new", "expected"),
    [
        ("replace", "licence_end", "17.07.2077", "2078", "2078-12-31"),
        ("replace", "licence_end", "2077-07", "2078", None),
        ("remove", "cancel_by", "", "", ""),
        ("replace", "licence_kind", "national", "fid", "fid"),
        ("replace", "seats", "9", "8", None),
        ("add", "trial", "", "no", ""),
        ("remove", "trial", "yes", "", ""),
        ("add", "use_proxy", "", "yes", ""),
        ("replace", "use_proxy", "yes", "no", None),
        ("remove", "links", "https://zweiter.example/", "", HELD["links"][:1]),
        ("add", "links", "", "Neu: www.neu.example", (*HELD["links"], "Neu|https://www.neu.example")),
        ("replace", "collections", "E-Books", "Bücher", ("Bücher", "Für die Schule")),
        ("remove", "identifiers", "DBIS-ID 1815", "", DESCRIBED["identifiers"][:2]),
        ("add", "content_types", "", "Zeitung", (*DESCRIBED["content_types"], "Zeitung")),
        ("replace", "internal_note", "Geheimes", "Altes", "Altes Kennwort"),
    ],
)
def test_a_batch_edit_changes_an_adopters_values_and_is_undone(cast, operation, key, old, new, expected):
    entry = cast.publish(**DESCRIBED)
    before = adopt(cast.copier, entry, **HELD).record
    delivery = batch(cast.copier, operation, key, old, new)
    assert holding_of(cast.copier, entry).record[key] == (before[key] if expected is None else expected)
    if expected is not None:
        run_job(cast.copier, delivery, "undo")
    assert holding_of(cast.copier, entry).record == before


def test_a_batch_edit_switches_the_proxy_off_and_refuses_an_end_before_the_start(cast):
    cast.publish(licence_start="2020-01-01")
    batch(cast.owner, "replace", "use_proxy", "yes", "no")
    assert counted(batch(cast.owner, "add", "licence_end", "", "2019")) == {"rejected": 1}
    assert list(Holding.objects.values_list("use_proxy", "licence_end")) == [(False, None)]


@pytest.mark.parametrize(
    ("shown_as", "end"),
    [
        (17, "2070-12-31"),
        ("mm/yyyy", "2070-12-31"),
        ("[$-de-DE]mmmm\\ yy;@", "2070-12-31"),
        ("dd.mm.yyyy", "2070-12-01"),
    ],
)
def test_a_month_typed_into_excel_ends_on_its_last_day(cast, tmp_path, shown_as, end):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": shown_as})
        sheet.set_row(3, None, style)
        sheet.write_row(2, 1, ["Titel", "Lizenz bis", "Lizenz ab", "Stand"])
        sheet.write_row(3, 1, ["Quelle", date(2070, 12, 1), date(2020, 2, 1), date(2024, 3, 1)], style)
    deliver(cast.owner, (tmp_path / "a.xlsx").read_bytes(), defaults=USUAL)
    assert stored("licence_end", "licence_start", "updated") == [(end, "2020-02-01", "20240301")]


def test_an_unusable_value_in_a_newer_field_keeps_no_record_back_and_erases_nothing(cast):
    deliver(cast.owner, [RICH])
    strange = {"links": {"self": "x"}, "collections": [{"id": 1}], "content_types": ["Allerlei"]}
    result = deliver(cast.owner, [FULL.to_json() | strange, FULL.to_json() | strange | {"id": "neu", "name": "Neu"}])
    assert (outcomes(result), len(result.findings)) == ({"unchanged": 1, "created": 1}, 7)
    assert result.unmapped == {("content_types", "Allerlei"): 2}


def test_odd_labels_and_passwords_stay_as_they_are(cast):
    links = ("(neu) App|https://a.example/?b=1;", "www.a.example Hilfe|https://b.example/")
    deliver(cast.owner, [FULL.changed({"links": links, "internal_note": "Kennwort: x<b>7&amp;"})])
    deliver(cast.owner, download(cast.owner, "csv").replace(b"https://b.", b"https://c."))
    assert stored("links", "internal_note") == [((links[0], links[1].replace("//b.", "//c.")), "Kennwort: x<b>7&amp;")]


def test_of_two_rows_for_one_resource_the_later_licence_counts(cast):
    rows = ["Titel;URL;Lizenz bis;Testzugang;Interne Notiz", "A;a.example;2020;ja;", "A;a.example;2070;;Neuer Vertrag"]
    deliver(cast.owner, "\n".join([*rows, "A;a.example;;;", ""]), defaults=USUAL)
    assert stored("licence_end", "trial", "internal_note") == [("2070-12-31", "", "Neuer Vertrag")]
