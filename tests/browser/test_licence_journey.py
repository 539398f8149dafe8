from playwright.sync_api import expect

from tests.cast import holding_of, in_days


def test_a_licence_goes_from_the_central_office_to_a_library_which_renews_it(cast, page_for):
    entry = cast.publish(access="lizenzierter Zugriff")
    office = page_for(cast.central)
    office.goto(entry.get_absolute_url())
    office.get_by_role("link", name="Lizenz für Bibliotheken eintragen").click()
    office.get_by_label("Lizenzart").select_option("Nationallizenz")
    office.get_by_label("Lizenzende").fill(in_days(20))
    office.get_by_label("Alle auswählen").press("Space")
    office.get_by_label("STR kurz").press("Space")
    office.get_by_role("button", name="Lizenz eintragen").press("Enter")
    expect(office.get_by_role("status")).to_contain_text("für 3 Bibliotheken eingetragen")

    page = page_for(cast.copier)
    expect(page.locator("#licence-news")).to_contain_text("Nationallizenz")
    page.get_by_role("button", name="Gesehen").press("Enter")
    expect(page.locator("#licence-news")).to_have_count(0)
    page.get_by_role("button", name="Um ein Jahr verlängern").press("Enter")
    expect(page.get_by_role("status")).to_contain_text("um ein Jahr verlängert")
    expect(page.locator("#licences-due")).to_have_count(0)

    page.goto(f"{entry.get_absolute_url()}local/", wait_until="load")
    links = page.locator("#field-links")
    page.get_by_role("link", name="Hinweise in Ihrem Portal").press("Enter")
    links.get_by_label("Bezeichnung").focus()
    for text in ("App", "www.app.example", "Hilfe"):
        page.keyboard.type(text)
        page.keyboard.press("Enter")
    page.keyboard.type("https://hilfe.example/")
    page.get_by_label("Über unseren Proxy verlinken").press("Space")
    page.get_by_role("button", name="Speichern").press("Enter")
    expect(page.get_by_role("link", name="App", exact=True)).to_have_attribute("href", "https://www.app.example")
    record = holding_of(cast.copier, entry).record
    assert (len(record.links), record.use_proxy, record.licence_end > in_days(380)) == (2, "no", True)
