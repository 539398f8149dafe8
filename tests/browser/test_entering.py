"""A new resource, as someone enters it who has never seen the form."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from metadata_tool.catalogue.models import Entry
from tests.browser.test_accessibility import RULES

NEW = "/tool/resources/new/"
LAPTOP = {"width": 1366, "height": 768}


def paste(page, control, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    control.press("Control+V")


def saved_draft(page):
    page.get_by_role("button", name="Entwurf speichern").click()
    expect(page.get_by_role("status")).to_have_text("Der Entwurf ist gespeichert.")
    return Entry.objects.latest("pk").record


def test_the_empty_form_is_short_and_publishes_in_eight_actions(cast, page_for):
    page = page_for(cast.owner, viewport=LAPTOP)
    page.get_by_role("navigation").get_by_role("link", name="Neue Ressource").click()
    page.wait_for_load_state("networkidle")
    assert page.evaluate("document.documentElement.scrollHeight") <= 1700
    page.get_by_label("Vollständiger Name").fill("Urteile online")
    page.get_by_label("URL der Ressource").fill("www.urteile.example")
    page.get_by_label("Beschreibung", exact=True).fill("Rechtsprechung und Gesetze zum Arbeitsrecht.")
    page.get_by_role("combobox", name="Inhaltstypen").press_sequentially("Gesetze\n")
    page.get_by_label("lizenzierter Zugriff").click()
    page.get_by_role("button", name="+ 340").click()
    page.get_by_role("button", name="Veröffentlichen").click()
    expect(page.get_by_role("status")).to_contain_text("veröffentlicht")
    record = Entry.objects.get(state="published").record
    assert (record.url, record.type, record.subjects) == ("https://www.urteile.example", "Datenbank", ("340",))


def test_everyday_names_are_taken_however_fast_they_are_typed(cast, page_for):
    page = page_for(cast.owner)
    page.goto(NEW)
    page.get_by_label("Vollständiger Name").fill("Alles")
    for name in ("Jura", "BWL", "Germanistik", "Pädagogik", "Maschinenbau", "Antike"):
        page.get_by_role("combobox", name="Fachgebiete").press_sequentially(f"{name}\n")
    assert saved_draft(page).subjects == ("340", "330", "430", "370", "620", "930")


def test_an_error_goes_when_it_is_mended_and_not_before(cast, page_for):
    page = page_for(cast.owner)
    page.goto(NEW)
    page.get_by_label("Vollständiger Name").fill("Scopus")
    page.get_by_role("button", name="Veröffentlichen").click()
    errors, url = page.locator(".field-error"), page.get_by_label("URL der Ressource")
    expect(errors).to_have_count(4)
    assert Axe().run(page, options=RULES).response["violations"] == []
    url.fill("ftp://scopus.example")
    expect(errors.first).to_contain_text("keine Webadresse")
    url.fill("")
    page.get_by_label("Es gibt keine URL").check()
    page.get_by_label("freier Zugriff").check()
    expect(errors).to_have_count(2)
    page.get_by_role("combobox", name="Inhaltstypen").press_sequentially("Aufsatz\n")
    page.get_by_role("combobox", name="Fachgebiete").press_sequentially("Physik\n")
    expect(errors).to_have_count(0)
    expect(page.get_by_text("Das ist behoben.")).to_be_visible()
    assert not Entry.objects.exists()


def test_the_provider_is_completed_and_keeps_what_was_typed(cast, page_for):
    known = {"publisher_url": "https://beck.example/", "publisher_alternative_names": ["Beck"]}
    cast.publish(publisher="Verlag C.H. Beck", publisher_description="Ein Verlag.", **known)
    page = page_for(cast.copier)
    page.goto(f"{NEW}#field-publisher")
    page.get_by_label("Vollständiger Name").fill("Kommentare")
    page.get_by_label("Beschreibung des Anbieters").fill("Unser Text.")
    page.get_by_role("combobox", name="Anbieter").press_sequentially("bec")
    page.get_by_role("option", name="Verlag C.H. Beck").click()
    expect(page.get_by_label("URL des Anbieters")).to_have_value("https://beck.example/")
    record = saved_draft(page)
    assert (record.publisher, record.publisher_alternative_names) == ("Verlag C.H. Beck", ("Beck",))
    assert record.publisher_description == "Unser Text."


def test_a_pasted_list_is_split(cast, page_for):
    page = page_for(cast.owner)
    page.goto(f"{NEW}#field-keywords")
    page.get_by_label("Vollständiger Name").fill("Listen")
    keywords = page.locator("#field-keywords input")
    paste(page, keywords.first, "Recht, 1,3-Butadien, Halle <Saale, Kreis>")
    paste(page, keywords.last, "Kafka, Franz; Recht;\r\nEthik\r\n")
    page.get_by_role("link", name="Weitere Namen").click()
    paste(page, page.get_by_label("Namensvarianten 1", exact=True), "Stadt, Land; Fluss\nSLF")
    record = saved_draft(page)
    assert record.keywords == ("Recht", "1,3-Butadien", "Halle <Saale, Kreis>", "Kafka, Franz", "Ethik")
    assert record.alternative_names == ("Stadt, Land; Fluss", "SLF")


def test_a_chain_is_typed_corrected_and_saved_with_its_last_word(cast, page_for):
    page = page_for(cast.owner)
    page.goto(f"{NEW}#field-chains")
    page.get_by_label("Vollständiger Name").fill("Bühnen")
    box = page.get_by_label("Schlagwort hinzufügen")
    box.press_sequentially("Kyritz\nTeater\n1900-1950\n")
    expect(page.locator(".printed")).to_contain_text("Kyritz ; Teater ; Geschichte 1900-1950")
    expect(page.locator(".field-error")).to_have_count(0)
    page.get_by_label("Kategorie: Kyritz").select_option("g")
    expect(page.locator("[name=chains]")).to_have_value("g Kyritz ; s Teater ; z Geschichte 1900-1950")
    page.get_by_label("Schlagwort 2").fill("Theater")
    page.keyboard.press("Enter")
    page.keyboard.type("Bibliographie")
    assert saved_draft(page).chains == ("g Kyritz ; s Theater ; z Geschichte 1900-1950 ; f Bibliographie",)


def test_a_heading_is_not_lost_when_the_editor_gets_no_answer(cast, page_for):
    page = page_for(cast.owner)
    page.goto(f"{NEW}#field-chains")
    box = page.get_by_label("Schlagwort hinzufügen")
    expect(box).to_be_visible()
    page.route("**/indexing/chain/", lambda route: route.abort())
    box.press_sequentially("g Berlin\n")
    expect(page.get_by_role("textbox", name="Schlagwortketten 1")).to_have_value("g Berlin")


def test_a_chain_pasted_before_its_editor_has_come_gets_categories(cast, page_for):
    page, held = page_for(cast.owner), []
    page.goto(f"{NEW}#field-chains")
    expect(page.get_by_label("Schlagwort hinzufügen")).to_be_visible()
    page.route("**/indexing/chain/", lambda route: held.append(route), times=1)
    with page.expect_request("**/indexing/chain/"):
        page.get_by_role("button", name="Hinzufügen : Schlagwortketten").click()
    page.keyboard.insert_text("Leipzig ; Kantate")
    held[0].continue_()
    page.keyboard.press("Tab")
    expect(page.locator("[name=chains]").last).to_have_value("g Leipzig ; s Kantate")
    expect(page.locator(".field-error")).to_have_count(0)
