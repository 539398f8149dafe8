from lxml import etree
from playwright.sync_api import expect

from tests.cast import use_rvk

NAME = "Archiv der Parlamente"


def press(page, name):
    page.locator("main").get_by_role("button", name=name).first.click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def portal_file(page, scope):
    follow(page, "Downloads")
    page.get_by_label(scope).check()
    expect(page.locator("#export code")).to_contain_text("own" if scope == "Unser Bestand" else "portal")
    with page.expect_download() as started:
        follow(page, "Datei herunterladen")
    return etree.parse(started.value.path())


def test_one_library_describes_another_adopts_and_a_third_only_reads(cast, page_for):
    use_rvk(cast.copier.library)
    a, b, c = page_for(cast.owner), page_for(cast.copier), page_for(cast.stranger)

    follow(a, "Neue Ressource")
    a.get_by_label("Vollständiger Name").fill(NAME)
    a.get_by_label("URL der Ressource").fill("www.parlamente.example")
    a.locator("#field-content_types input").press_sequentially("Volltext")
    a.keyboard.press("Enter")
    a.get_by_label("lizenzierter Zugriff").check()
    a.get_by_role("combobox", name="Fachgebiete").press_sequentially("polit")
    expect(a.locator(".ts-dropdown .option.active")).to_have_text("320 Politik")
    expect(a.locator("#field-subjects .ts-dropdown .option")).to_have_count(1)
    a.keyboard.press("Enter")
    a.get_by_label("Beschreibung", exact=True).fill("Protokolle seit 1949.")
    press(a, "Veröffentlichen")
    expect(a.get_by_role("status")).to_have_text("Der Datensatz ist veröffentlicht.")
    address = a.url
    a.get_by_text("Mehr", exact=True).click()
    follow(a, "Rechte")
    a.get_by_label("Lesen:").check()
    a.get_by_label("COP kurz").select_option(label="übernehmen und kopieren")
    press(a, "Speichern")

    follow(b, "Neue Ressource")
    b.get_by_label("Vollständiger Name").press_sequentially("Archiv der Parl")
    press(b, f"Übernehmen : {NAME}")
    expect(b.locator("#field-url .offer")).to_contain_text("https://www.parlamente.example")
    b.get_by_role("textbox", name="URL der Ressource").fill("https://cop.example/parlamente")
    press(b, "Speichern")
    expect(b.get_by_role("status")).to_contain_text("gespeichert")

    follow(a, "Bearbeiten")
    a.get_by_label("Beschreibung", exact=True).fill("Protokolle seit 1848.")
    press(a, "Speichern")
    expect(a.get_by_role("status")).to_contain_text("gespeichert")

    follow(b, "Start")
    expect(b.locator("section", has_text="Von anderen geändert")).to_contain_text(NAME)
    file = portal_file(b, "Unser Bestand")
    values = [file.xpath(f"//varfield[@id='{tag}']/*/text()") for tag in ("520", "856", "FIL")]
    assert values == [["Protokolle seit 1848."], ["https://cop.example/parlamente"], ["Politologie"]]

    follow(c, "Gemeinsamer Katalog")
    follow(c, NAME)
    expect(c.locator("main")).to_contain_text("Protokolle seit 1848.")
    expect(c.locator("main .btn")).to_have_text(["Korrektur vorschlagen", "Verlauf", "Im Portal"])
    token = c.locator("[name=csrfmiddlewaretoken]").first.input_value()
    assert c.request.post(f"{address}adopt/", form={"csrfmiddlewaretoken": token}).status == 403
    assert c.goto(f"{address}edit/").status == 403
    assert portal_file(c, "Das ganze Portal").xpath("//record") == []
