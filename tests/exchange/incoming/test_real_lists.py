"""Lists as librarians keep them."""

import io

import pytest
import xlsxwriter

from concordance.terms.suggestions import Suggester
from metadata_tool.catalogue.merges import duplicates
from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.concordances import read_concordance_file
from tests.cast import counted, deliver, member, outcomes, previewed, said
from tests.formats.files import read
from tests.pages.forms import filled_form, texts

USUAL = [("type", "Datenbank"), ("access", "frei"), ("subjects", "510")]


def take(actor, text, **options):
    return deliver(actor, text, defaults=USUAL, **options)


def names():
    return sorted(entry.record.name for entry in Entry.objects.all())


def test_a_second_list_that_counts_from_one_overwrites_nothing(cast):
    first, second = "ID;Name;URL\n1;Aale;a.example\n2;Bienen;b.example\n", "ID;Name;URL\n1;Chöre;c.example\n"
    take(cast.owner, first)
    assert outcomes(take(cast.owner, second)) == {"created": 1}
    assert [outcomes(take(cast.owner, text)) for text in (first, second)] == [{"unchanged": 2}, {"unchanged": 1}]
    assert outcomes(take(cast.owner, "ID;Name;URL\n1;Bienen;b.example\n2;Aale;a.example\n")) == {"unchanged": 2}
    assert names() == ["Aale", "Bienen", "Chöre"]


def test_a_complete_list_spares_what_a_doubtful_or_rejected_row_may_mean(cast):
    take(cast.owner, "Name;URL\nAale;a.example\nBienen;b.example\n")
    assert take(cast.owner, "Name;URL\nAale;a.example\nBienen;neu.example\n", complete=True).outcomes["ended"] == 0
    with pytest.raises(UnreadableFile, match="rejected records"):
        take(cast.owner, "Name;URL\nAale;und mehr;a.example\n", complete=True)
    assert not Holding.objects.filter(active=False).exists()


def test_after_a_merge_the_same_file_changes_nothing(cast):
    kept, file = cast.publish(name="Nautos"), "Name;URL\nNautos;proxy.example/nautos\n"
    take(cast.copier, file)
    duplicates.merge(cast.central, (kept.identifier, 1), ("COP00001", 1))
    assert outcomes(take(cast.copier, file)) == {"unchanged": 1}


def test_similar_names_at_one_url_are_not_lost_and_rename_nothing(cast):
    take(cast.owner, "Name;URL\nMikrobiologie;m.example\nMakrobiologie;m.example\nbeck-online;b.example\n")
    assert "may be the same" in said(take(cast.owner, "Name;URL\nbeck-online Steuerrecht;b.example\n"))[0]
    assert names() == ["Makrobiologie", "Mikrobiologie", "beck-online", "beck-online Steuerrecht"]


def test_one_row_for_each_subject_is_one_record(cast):
    file = "Name;URL;Fach\nEins;p.example;Recht\nZwei;p.example;Physik\nEins;p.example;Chemie/Logik\n"
    assert [outcomes(take(cast.owner, file)) for _ in range(2)] == [{"created": 2, "unchanged": 1}, {"unchanged": 3}]
    assert Entry.objects.earliest("pk").record.subjects == ("340", "540", "160")


def test_hyperlinks_and_merged_cells_are_read():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row("B1", ["Quelle:", "https://bibliothek.example/"])
        sheet.write_row("B3", ["Name", "URL", "Fach"])
        sheet.write_url("B4", "https://a.example/#x", string="Eins")
        sheet.write_column("B5", ["Zwei", "Drei", "Vier"])
        sheet.write_url("C5", "https://b.example/", string="zur Datenbank")
        sheet.write_formula("C6", '=HYPERLINK("https://c.example/","hier")', value="hier")
        sheet.write_string("C7", "https://d.example/ (nur im Haus)")
        sheet.merge_range("D4:D6", "Recht")
    found = read(file.getvalue())
    assert [(x.record.name, x.record.url, x.record.subjects) for x in found] == [
        ("Eins", "https://a.example/#x", ("Recht",)),
        ("Zwei", "https://b.example/", ("Recht",)),
        ("Drei", "https://c.example/", ("Recht",)),
        ("Vier", "https://d.example/", ()),
    ]
    assert "“(nur im Haus)” stands behind" in found[3].findings[0].message.render()


def test_a_section_heading_is_not_published_and_a_second_header_is_no_record(cast):
    take(cast.owner, "Datenbank;Zugang;Inhalt\nName;URL;Fach\nJura;;\nEins;a.example;340\nZwei;b.example;340\n")
    assert [(str(entry), entry.state) for entry in Entry.objects.order_by("pk")] == [
        ("Jura", "draft"),
        ("Eins", "published"),
        ("Zwei", "published"),
    ]


def test_the_unknown_part_of_a_list_waits_alone_and_half_a_match_is_not_preselected(cast):
    assert list(deliver(cast.owner, "Name;Fach\nEins;Chemie, Xy\n").unmapped) == [("subjects", "Xy")]
    suggester = Suggester("subject")
    assert (suggester.suggest("Jura")[0], suggester.suggest("Chemie Spezialkram")[0]) == (("340", True), ("540", False))


def test_an_editor_can_correct_a_mapping_and_explicit_answers_stand(cast, client_for):
    editor = member(cast.copier.library, "editor")
    cast.publish(name="Eins"), cast.publish(name="Zwei", url="https://z.example/")
    delivery = previewed(editor, "Name;URL;Fach\nEins;a.example;Xy\nZwei;b.example;Xy\n", defaults=USUAL)
    client, url = client_for(editor), delivery.get_absolute_url()
    client.post(f"{url}terms/", {"subject0-term": "Xy", "subject0-targets": "330"})
    form = filled_form(client, f"{url}terms/", "//main//form", **{"subject-chosen0-targets": "340"})
    client.post(f"{url}terms/", form)
    assert (
        texts(client.get(url), "//div[@class='small']")[0]
        == "Database · 340 Law, justice · free access · https://a.example · Own subjects: Xy"
    )
    client.post(f"{url}answers/", {"answer1": "new", "all_same": ""})
    delivery.refresh_from_db()
    assert counted(delivery) == {"created": 1, "linked": 1}


def test_a_concordance_line_can_name_several_subjects(vocabularies):
    parsed = read_concordance_file(Source.of(b"NaWi\t540\t570\tgeprueft\nMP\t510; 530\t\t\n"), "subject", "in")
    assert ([row.portal_term for row in parsed.rows], parsed.problems) == (["540", "570", "510", "530"], [])
