import os

import pytest
from playwright.sync_api import sync_playwright

from tests.cast import PASSWORD
from tests.outside import program

# The browser must reach nothing but the test's own server.
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic",
           "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"]  # fmt: skip


@pytest.fixture(scope="module")
def browser():
    executable = program(os.environ.get("CHROMIUM", "chromium"))
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django would take for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        yield playwright.chromium.launch(executable_path=executable, args=OFFLINE)


@pytest.fixture
def page_for(browser, live_server, transactional_db):
    """A German browser window, logged in unless the actor is None. A script error fails the test."""
    contexts, errors = [], []

    def open_page(actor=None, **options):
        contexts.append(browser.new_context(base_url=live_server.url, locale="de-DE", **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        page.on("dialog", lambda dialog: dialog.accept())
        if actor:
            page.goto("/tool/")
            page.get_by_label("Benutzername").fill(actor.user.username)
            page.get_by_label("Passwort").fill(PASSWORD)
            page.get_by_role("button", name="Anmelden").click()
            page.wait_for_url("/tool/")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []
