from playwright.sync_api import expect

from metadata_tool.catalogue.models import Entry
from tests.cast import adopt, holding_of


def test_counters_and_repeated_values_by_keyboard(cast, page_for):
    page = page_for(cast.owner)
    page.goto("/tool/resources/new/")
    note = page.locator("#field-name .kobv-limit.applies")
    page.locator("#id_name").fill("ü" * 100)
    expect(note).to_have_count(0)
    page.locator("#id_name").fill("ü" * 101)
    expect(note).to_have_text("KOBV-Exporte kürzen auf 100 Zeichen.")
    assert page.locator("#id_name").evaluate("input => input.validationMessage") == ""
    page.locator("#id_name").fill("ü" * 501)
    expect(page.locator("#field-name .counter")).to_have_text("501 / 500")
    assert page.locator("#id_name").evaluate("input => input.validationMessage") == "Dieser Text ist zu lang."
    page.locator("#id_name").fill("Name")
    expect(page.locator(".counter:visible")).to_have_count(0)
    for group in ("Anbieter", "Erschließung", "Weitere Namen"):
        page.get_by_role("link", name=group).press("Enter")
    page.get_by_role("textbox", name="Freie Schlagworte 1").focus()
    for word in ("eins", "zwei", "drei"):
        page.keyboard.type(word)
        page.keyboard.press("Enter")
    page.get_by_role("button", name="Entfernen: Freie Schlagworte 2").press("Enter")
    expect(page.get_by_role("textbox", name="Freie Schlagworte 2")).to_be_focused()
    add = page.locator("#field-publisher_alternative_names [data-add]")
    add.press("Enter")
    expect(add).to_be_hidden()
    page.locator("#id_short_name").press("Enter")
    expect(page.get_by_role("status")).to_have_text("Der Entwurf ist gespeichert.")
    assert Entry.objects.get().record.keywords == ("eins", "drei")


def test_each_kind_of_field_goes_back_to_the_shared_value(cast, page_for):
    entry = cast.publish(keywords=["a", "b"], subjects=["530", "004"], description="Eins\nZwei")
    local = {"keywords": ["c"], "subjects": ["004", "100"], "description": "", "type": "Fachportal", "fees": "1 €"}
    adopt(cast.copier, entry, url="https://cop.example/", **local)
    page = page_for(cast.copier)
    page.goto(f"{entry.get_absolute_url()}local/")
    expect(page.get_by_role("button", name="Zurück zum gemeinsamen Wert")).to_have_count(6)
    for key in local:
        page.locator(f"#field-{key} .offer button").press("Enter")
    expect(page.get_by_role("button", name="Zurück zum gemeinsamen Wert")).to_have_count(1)
    page.get_by_role("button", name="Speichern").press("Enter")
    expect(page.get_by_role("status")).to_contain_text("gespeichert")
    assert holding_of(cast.copier, entry).overridden == ["url"]


def test_a_content_type_is_found_by_another_spelling_and_gives_the_type(cast, page_for):
    page = page_for(cast.owner)
    page.goto("/tool/resources/new/")
    page.locator("#field-content_types input").press_sequentially("Fachrepos")
    page.locator("#field-content_types .ts-dropdown .option.active", has_text="Disziplinäre Repositorien").click()
    expect(page.locator("#id_type")).to_have_value("Dokumentenserver")
