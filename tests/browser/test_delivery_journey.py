import pytest
from playwright.sync_api import expect

from metadata_tool.catalogue.models import Entry
from tests.cast import work
from tests.outside import shared


def choose_term(page, box, text):
    box.focus()
    expect(box).to_have_attribute("aria-expanded", "true")
    box.press_sequentially(text)
    expect(page.locator(".ts-dropdown .option.active:visible")).to_contain_text(text)
    box.press("Enter")


def in_the_worker(page, button, status):
    page.get_by_role("button", name=button).click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    work()
    expect(page.locator("h1 .tag")).to_have_text(status)


@pytest.mark.parametrize(("name", "count"), [("asu-az-databases", 500), ("zuerich-ogd-de", 796)])
def test_a_real_list_is_uploaded_mapped_committed_and_undone(cast, page_for, name, count):
    page = page_for(cast.owner)
    page.get_by_role("link", name="Lieferungen").click()
    page.get_by_label("Datei").set_input_files(shared(f"samples/lists/{name}.csv"))
    page.get_by_role("button", name="Hochladen und prüfen").click()
    expect(page.locator(".tally-drafts strong")).to_have_text(str(count))

    page.locator("#id_type").select_option("Datenbank")
    page.locator("#id_access").select_option("freier Zugriff")
    choose_term(page, page.locator("#id_subjects-ts-control"), "310")
    page.get_by_role("button", name="Anwenden und neu prüfen").click()
    if name.startswith("zuerich"):
        page.get_by_role("link", name="Begriffe zuordnen").click()
        page.locator(".term-row", has_text="EDUC").get_by_role("button", name="370").click()
        choose_term(page, page.locator(".term-row", has_text="SOCI").get_by_role("combobox"), "300")
        for row in page.locator(".term-row:not(:has(.item))").all()[::-1]:
            choose_term(page, row.get_by_role("combobox"), "310")
        page.get_by_role("button", name="Zuordnungen speichern").click()
    expect(page.locator(".tally-created strong")).to_have_text(str(count))
    expect(page.locator(".tally-drafts")).to_have_count(0)
    assert not Entry.objects.exists()

    in_the_worker(page, "In den Katalog einspielen", "Eingespielt")
    assert Entry.objects.filter(state="published").count() == count
    in_the_worker(page, "Rückgängig machen", "Rückgängig gemacht")
    page.get_by_role("link", name="Unser Bestand").click()
    expect(page.locator("h1 .count")).to_have_text("0")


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
    in_the_worker(page, "In den Katalog einspielen", "Eingespielt")
    assert Entry.objects.get(pk=entry.pk).record.subjects == ("530",)
