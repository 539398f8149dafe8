import pytest
from playwright.sync_api import expect

from metadata_tool.catalogue.models import Entry
from metadata_tool.pages.records.ticks import MOST_TICKS
from tests.cast import deliver, numbered
from tests.publications.titles import THESIS, publish

PHONE, DESK = {"width": 375, "height": 700}, {"width": 1366, "height": 768}


@pytest.mark.parametrize("scripts", [True, False])
def test_records_are_ticked_by_keyboard_across_pages(cast, page_for, scripts):
    deliver(cast.owner, numbered(52))
    page = page_for(cast.owner, java_script_enabled=scripts, viewport=PHONE)
    page.goto("/tool/holdings/?sort=id")
    edit = page.get_by_role("button", name="Sammeländerung für Angekreuzte")
    edit.press("Enter")
    expect(page.get_by_text("Noch ist nichts angekreuzt.")).to_be_visible()
    page.get_by_label("Quelle 3", exact=True).press("Space")
    page.get_by_role("button", name="Nächste Seite").press("Enter")
    expect(page.get_by_text("Seite 2 von 2")).to_be_visible()
    page.get_by_role("button", name="Ganze Seite ankreuzen").press("Enter")
    expect(edit).to_contain_text("3")
    edit.press("Enter")
    expect(page.locator("#scope li")).to_have_text(["Quelle 3", "Quelle 50", "Quelle 51"])


def test_ticks_are_back_after_a_look_at_a_record(cast, page_for):
    deliver(cast.owner, numbered(3))
    page = page_for(cast.owner)
    page.goto("/tool/holdings/")
    page.get_by_label("Quelle 1").check()
    page.get_by_role("link", name="Quelle 2").click()
    expect(page.get_by_role("heading", name="Quelle 2")).to_be_visible()
    page.go_back()
    expect(page.get_by_label("Quelle 1")).to_be_checked()
    expect(page.locator("[data-count]")).to_have_text("1")


def test_the_most_ticks_are_not_passed(cast, page_for):
    deliver(cast.owner, numbered(3))
    page = page_for(cast.owner)
    page.goto("/tool/holdings/?tick=" + ".".join(f"COP{number:05}" for number in range(MOST_TICKS - 2)))
    page.get_by_role("button", name="Ganze Seite ankreuzen").click()
    expect(page.locator(".tick :checked")).to_have_count(2)
    expect(page.locator("#too-many-ticked")).to_be_visible()


@pytest.mark.parametrize("viewport", [PHONE, DESK])
def test_the_sort_box_is_as_wide_as_its_texts(cast, page_for, viewport):
    page = page_for(cast.owner, viewport=viewport)
    page.goto("/tool/holdings/")
    box = page.locator("#id_sort")
    width = box.bounding_box()["width"]
    box.evaluate("box => { box.style.width = 'max-content' }")
    assert width >= box.bounding_box()["width"]


@pytest.mark.parametrize("viewport", [PHONE, DESK])
def test_the_checklist_leads_to_a_field_and_moves_none(cast, page_for, viewport):
    page = page_for(cast.owner, viewport=viewport)
    page.goto("/tool/publications/new/")
    page.locator("#id_type").select_option("monograph")
    verdict, year = page.locator("#dnb summary"), page.locator("#id_year")
    expect(verdict).to_contain_text("5 offene Punkte")
    if viewport is PHONE:
        verdict.click()
    page.locator("#dnb").get_by_role("link", name="Erscheinungsjahr").press("Enter")
    expect(year).to_be_focused()
    place = year.bounding_box()
    page.keyboard.type("2024")
    expect(verdict).to_contain_text("4 offene Punkte")
    expect(verdict).to_be_in_viewport()
    assert year.bounding_box() == place
    year.click(trial=True, timeout=2000)


def test_the_marks_follow_the_type(cast, page_for):
    page = page_for(cast.owner)
    page.goto("/tool/publications/new/")
    marked = page.locator(".field:has(.dnb-mark)")
    for kind, keys in (("issue", "journal volume year archive_access"), ("book", "")):
        page.locator("#id_type").select_option(kind)
        assert marked.evaluate_all("fields => fields.map((field) => field.dataset.field)") == keys.split()
    expect(page.locator("#dnb")).to_be_hidden()


def test_the_page_leads_to_a_field_that_the_type_hides(cast, page_for):
    values = {"type": "monograph", "persons": ("A|aut", "B|dgs"), "thesis_type": "", "thesis_place": ""}
    entry, page = publish(cast.owner, THESIS.changed(values)), page_for(cast.owner)
    page.goto(entry.get_absolute_url())
    page.get_by_role("link", name="Ort, Hochschule").click()
    expect(page.locator("#id_thesis_place")).to_be_focused()
    page.fill("#id_doi", "falsch")
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_role("alert")).to_be_focused()


def test_the_lists_fill_licence_and_subject_groups(cast, page_for):
    entry, page = publish(cast.owner, THESIS), page_for(cast.owner)
    page.goto(f"{entry.get_absolute_url()}edit/")
    page.get_by_label("Gängige Lizenzen").select_option("cc-by-sa-4.0")
    expect(page.locator("#id_licence_url")).to_have_value("https://creativecommons.org/licenses/by-sa/4.0/")
    page.fill("#id_licence", "Namensnennung, gleiche Bedingungen")
    expect(page.get_by_label("Gängige Lizenzen")).to_have_value("")
    page.locator("#id_subject_groups-ts-control").press_sequentially("Elektro")
    page.locator(".ts-dropdown").get_by_text("621.3").click()
    page.get_by_role("button", name="Speichern").click()
    page.wait_for_url(entry.get_absolute_url())
    record = Entry.objects.get().record
    assert (record.licence, record.licence_code) == ("Namensnennung, gleiche Bedingungen", "cc-by-sa-4.0")
    assert record.subject_groups == ("370", "621.3")
