from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from concordance.models import Heading
from tests.browser.test_accessibility import RULES
from tests.vocabularies.files import load_all


def test_a_chain_is_built_found_and_exported(cast, page_for):
    load_all()
    entry = cast.publish(name="Räder", description="Der Verkehr mit Velos.")
    page = page_for(cast.owner)
    page.goto(f"/tool/resources/{entry.identifier}/edit/")
    expect(page.locator("#field-chains")).to_be_hidden()
    page.get_by_role("button", name="+ 380").click()
    page.locator("#group-indexing summary").click()
    box, printed = page.get_by_label("Schlagwort hinzufügen"), page.locator(".printed")

    def pick(field, text, option):
        field.press_sequentially(text)
        expect(page.locator("#suggestions li").first).to_contain_text(option)
        page.keyboard.press("ArrowDown")
        page.keyboard.press("Enter")

    pick(box, "velo", "Velo → s Fahrrad")
    expect(printed).to_contain_text("Fahrrad")
    pick(box, "chemn", "g Chemnitz")
    expect(page.locator(".remarks")).to_contain_text("§ 15,4")
    page.get_by_role("button", name="Nach vorn: Chemnitz").press("Enter")
    expect(printed).to_contain_text("Chemnitz ; Fahrrad")
    box.fill("s Radweg")
    box.press("Enter")
    page.get_by_role("button", name="„Radweg“ für die Normdatei vorschlagen").click()
    page.get_by_role("button", name="+ Online-Publikation").click()
    expect(printed).to_contain_text("Radweg ; Online-Publikation")
    page.get_by_role("checkbox", name="(3214)").click()
    expect(page.get_by_label("Schlagwortketten 1", exact=True)).to_have_value(
        "g Chemnitz {3-3} ; s Fahrrad {2-2} ; s Radweg ; f Online-Publikation ((2314))"
    )
    pick(page.get_by_label("Notationen 1", exact=True), "Zweirad", "55.20")
    expect(page.locator("#field-classes .row-panel")).to_have_text("Straßenfahrzeuge")
    assert Axe().run(page, options=RULES).response["violations"] == []
    page.get_by_role("button", name="Speichern").click()
    page.wait_for_url(entry.get_absolute_url())
    assert Heading.objects.get(text="Radweg").proposed_by == "OWN own-manager"

    reader = page_for()
    reader.goto("/search/?q=Velo&subject=380")
    reader.get_by_role("link", name="Räder", exact=True).click()
    reader.get_by_role("link", name="Fahrrad").click()
    expect(reader.locator(".facts")).to_contain_text("Fahrzeug")
    reader.get_by_role("link", name="Klassifikationen").click()
    reader.get_by_label("Wort oder Notation").fill("vehicles")
    reader.keyboard.press("Enter")
    reader.get_by_role("link", name="Straßenfahrzeuge").click()
    reader.get_by_role("link", name="Verkehrstechnik").click()
    expect(reader.locator(".results .name")).to_have_text(["Räder"])
    assert 'tag="689" ind1="0" ind2="2"' in page.request.get("/exports/OWN/marcxml").text()
    assert '<feld nr="903" ind=" ">2314</feld>' in page.request.get("/exports/OWN/mabxml").text()
