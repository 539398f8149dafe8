import pytest
from playwright.sync_api import expect

from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.models import Library
from portal import demo
from tests.cast import member, work
from tests.outside import shared


def choose_term(page, box, text):
    box.focus()
    expect(box).to_have_attribute("aria-expanded", "true")
    box.press_sequentially(text)
    expect(page.locator(".ts-dropdown .option.active:visible")).to_contain_text(text)
    box.press("Enter")


def upload(page, path):
    page.get_by_role("link", name="Lieferungen").click()
    page.get_by_label("Datei").set_input_files(shared(path))
    page.get_by_role("button", name="Hochladen und prüfen").click()


def go_on(page, step):
    expect(page.locator("[aria-current=step]")).to_have_text(step)
    with page.expect_navigation():
        page.get_by_role("button", name="Weiter", exact=True).click()


def in_the_worker(page, button, status):
    page.get_by_role("button", name=button).click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    work()
    expect(page.locator("h1 .tag")).to_have_text(status)


@pytest.mark.parametrize(("name", "count"), [("asu-az-databases", 500), ("zuerich-ogd-de", 796)])
def test_a_real_list_is_uploaded_mapped_committed_and_undone(cast, page_for, name, count):
    page = page_for(cast.owner)
    upload(page, f"samples/lists/{name}.csv")
    expect(page.locator("#id_access_helptext")).to_contain_text(f"{count} Datensätzen")
    expect(page.locator("#id_type")).to_have_value("Datenbank")
    page.locator("#id_access").select_option("freier Zugriff")
    page.get_by_text("Weitere Vorgaben").click()
    choose_term(page, page.locator("#id_subjects-ts-control"), "310")
    page.get_by_label("Datensätze ohne URL sind CD-ROMs").check()
    go_on(page, "Spalten")
    if name.startswith("zuerich"):
        choose_term(page, page.locator(".term-row", has_text="SOCI").get_by_role("combobox"), "300")
        for row in page.locator(".term-row:not(:has(.item))").all()[::-1]:
            choose_term(page, row.get_by_role("combobox"), "310")
        go_on(page, "Begriffe")
    page.goto(Delivery.objects.get().get_absolute_url() + "result/")
    expect(page.locator(".tally-created strong")).to_have_text(str(count))
    expect(page.locator(".tally-drafts")).to_have_count(0)
    assert not Entry.objects.exists()

    in_the_worker(page, "In den Katalog einspielen", "Eingespielt")
    assert Entry.objects.filter(state="published").count() == count
    in_the_worker(page, "Rückgängig machen", "Rückgängig gemacht")
    page.get_by_role("link", name="Unser Bestand").click()
    expect(page.locator("h1 .count")).to_have_text("0")


def test_a_first_list_goes_into_the_demo_in_three_clicks(vocabularies, page_for, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    demo.install()
    library, before = Library.objects.get(code="MUS"), dict(Entry.objects.values_list("pk", "data"))
    page = page_for(member(library, "editor"))
    upload(page, "cases/lists/first-list.xlsx")
    go_on(page, "Spalten")
    expect(page.locator(".pairs tbody th strong")).to_have_text(["Scopus"])
    go_on(page, "Dubletten")
    expect(page.locator(".to-do li")).to_have_count(0)
    in_the_worker(page, "In den Katalog einspielen", "Eingespielt")

    assert dict(Entry.objects.filter(pk__in=before).values_list("pk", "data")) == before
    holdings = [library.holdings.get(entry=item.entry, active=True) for item in Delivery.objects.get().items.all()]
    assert {holding.entry.state for holding in holdings} == {"published"}
    assert [(x.record.name, x.record.licence_kind, x.record.licence_end) for x in holdings] == [
        ("Scopus", "local", "2037-12-31"),
        ("beck-online", "local", "2037-12-31"),
        ("Business Source Premier", "local", "2037-01-31"),
        ("BDSL", "national", ""),
        ("Duden online", "", ""),
        ("SciFinder", "", "2037-12-31"),
        ("PubMed", "", ""),
        ("Statista", "local", "2036-12-31"),
        ("PressReader", "local", ""),
        ("RILM", "local", ""),
    ]


def test_after_a_changed_choice_the_main_button_first_shows_its_effect(cast, page_for):
    page = page_for(cast.owner)
    upload(page, "cases/lists/everyday-terms.csv")
    go_on(page, "Spalten")
    page.get_by_label("Auslassen: Kräuterlexikon").press("Space")
    expect(page.locator(".action-bar").get_by_role("button")).to_have_text(["Vorschau aktualisieren", "Verwerfen"])
    expect(page.get_by_text("Das speichert noch nichts.")).to_be_visible()
    page.get_by_role("button", name="Vorschau aktualisieren").click()
    expect(page.locator(".tally-created strong")).to_have_text("3")
    in_the_worker(page, "In den Katalog einspielen", "Eingespielt")
    assert sorted(map(str, Entry.objects.all())) == ["Brückenindex", "Mühlenarchiv", "Straßenportal"]


def test_the_batch_form_follows_the_chosen_field(cast, page_for):
    entry, page = cast.publish(), page_for(cast.owner)
    page.goto("/tool/holdings/")
    page.get_by_role("link", name="Sammeländerung").click()
    page.get_by_label("Aktion").select_option("replace")
    expect(page.get_by_label("Bisheriger Wert")).to_be_visible()
    page.get_by_label("Feld").select_option("subjects")
    page.locator("select#id_new").select_option("530")
    page.get_by_role("button", name="Vorschau anzeigen").click()
    expect(page.locator("ins")).to_have_text("530 Physik")
    in_the_worker(page, "Änderungen speichern", "Gespeichert")
    assert Entry.objects.get(pk=entry.pk).record.subjects == ("530",)
