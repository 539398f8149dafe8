"""On a slow line a page shows before its scripts have come. What is done meanwhile must count."""

from contextlib import contextmanager

from playwright.sync_api import expect

from metadata_tool.libraries.models import Token


@contextmanager
def without_script_yet(page, url, script):
    """Opens the page, and lets the script through when the block ends."""
    held = []
    page.route(f"**/{script}", lambda route: held.append(route))
    with page.expect_request(f"**/{script}"):
        page.goto(url, wait_until="commit")
    yield
    (route,) = held
    route.continue_()
    page.wait_for_load_state()


def test_the_download_follows_an_early_choice(cast, page_for):
    page = page_for(cast.owner)
    with without_script_yet(page, "/tool/downloads/", "htmx*.js"):
        page.get_by_label("Das ganze Portal").check()
        page.get_by_label("MARCXML").check()
    expect(page.get_by_role("link", name="Datei herunterladen")).to_have_attribute(
        "href", "/exports/OWN/marcxml?scope=portal&kind=resource"
    )


def test_the_batch_form_follows_an_early_choice(cast, page_for):
    cast.publish()
    page = page_for(cast.owner)
    page.goto("/tool/holdings/")
    url = page.get_by_role("link", name="Sammeländerung").get_attribute("href")
    with without_script_yet(page, url, "htmx*.js"):
        page.get_by_label("Aktion").select_option("replace")
    expect(page.get_by_label("Bisheriger Wert")).to_be_visible()


def test_a_search_box_that_has_the_cursor_already_gets_suggestions(cast, page_for):
    cast.publish(name="Österreichische Zeitungen")
    page = page_for()
    with without_script_yet(page, "/", "combobox.js"):
        page.locator("#q").press_sequentially("oest")
    page.keyboard.type("err")
    expect(page.get_by_role("option")).to_contain_text("Österreichische Zeitungen")


def test_a_button_asks_first_however_early_it_is_pressed(cast, page_for):
    Token.issue(cast.owner.library, label="Katalog")
    page, questions = page_for(cast.owner), []

    def arrive_late(route):
        page.wait_for_timeout(1000)
        route.continue_()

    page.on("dialog", lambda dialog: questions.append(dialog.message))
    page.route("**/site.js", arrive_late, times=1)
    page.goto("/tool/tokens/", wait_until="commit")
    page.get_by_role("button", name="Widerrufen").click()
    expect(page.get_by_role("status")).to_contain_text("widerrufen")
    assert len(questions) == 1
