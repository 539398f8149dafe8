"""From an empty folder to a reader in a library's portal. The only address typed is the one that `serve` prints."""

import csv
import os
import pty
import re
import subprocess

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.test_accessibility import RULES
from tests.installation import Installation

OFFICE_PASSWORD, MANAGER_PASSWORD = "Lesesaal-im-Winter-7", "Zettelkasten-am-Fenster-3"


def breaks_the_policy(line):
    """What axe puts into a page has no address."""
    return "Content Security Policy" in line.text and line.location["url"]


@pytest.fixture
def window(browser):
    """Each person has a browser of their own."""
    contexts, errors = [], []

    def open_at(address):
        contexts.append(browser.new_context(locale="de-DE"))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda line: breaks_the_policy(line) and errors.append(line.text))
        page.goto(address)
        return page

    yield open_at
    for context in contexts:
        context.close()
    assert errors == []


def in_a_second_terminal(command, folder, password):
    """It knows nothing of the server's environment, and stands in another folder."""
    keyboard, terminal = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    environment = {"PATH": os.defpath}
    with subprocess.Popen(command, shell=True, cwd=folder, env=environment, start_new_session=True, **streams) as shell:
        os.close(terminal)
        shown = b""
        while b"Passwort:" not in shown:
            shown += os.read(keyboard, 1000)
        os.write(keyboard, f"{password}\n".encode())
    os.close(keyboard)
    assert shell.returncode == 0


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def log_in(page, name, password):
    page.get_by_label("Benutzername").fill(name)
    page.get_by_label("Passwort").fill(password)
    press(page, "Anmelden")


def is_accessible(page, part):
    found = Axe().run(page, context=part, options=RULES).response["violations"]
    assert [(fault["id"], fault["nodes"][0]["html"]) for fault in found] == []


def first_account(office, output, folder):
    assert "noch kein Konto" in output.readline()
    printed = output.readline().strip()
    follow(office, "Als Zentrale einrichten")
    notice = office.locator("#first-account")
    expect(notice.locator("code")).to_have_text(printed)
    is_accessible(office, "main")
    in_a_second_terminal(printed, folder, OFFICE_PASSWORD)
    log_in(office, re.search("als „(.+)“", notice.inner_text())[1], OFFICE_PASSWORD)


def library_and_invitation(office):
    expect(office.locator("#setup summary")).to_have_count(6)
    is_accessible(office, "#content-main")
    follow(office, "Bibliothek anlegen")
    expect(office.locator("#content label.required:visible")).to_have_count(3)
    office.get_by_label("Kürzel").fill("ALT")
    office.get_by_label("Kurzname").fill("Altdorf HSB")
    office.get_by_label("Vollständiger Name").fill("Hochschulbibliothek Altdorf")
    office.get_by_label("E-Mail-Adresse").fill("leitung@altdorf.example")
    press(office, "Speichern")
    expect(office.get_by_role("status")).to_contain_text("Bitte geben Sie den Link selbst weiter")
    is_accessible(office, "#content")
    link = office.get_by_text(re.compile("^http://")).inner_text()
    follow(office, "Zurück zur Zentrale")
    return link


def legal_texts(office):
    for name in ("Impressum", "Datenschutz"):
        follow(office, f"Seite „{name}“ schreiben")
        office.get_by_label("Deutscher Text").fill(f"{name} des Verbunds Altdorf")
        press(office, "Speichern")
        office.get_by_text("Nächster Schritt der Einrichtung").get_by_role("link").click()


def first_list(manager, path):
    """The file is the example that the start page shows."""
    rows = manager.get_by_role("region", name="Beispiel einer Liste").get_by_role("row").all()
    table = [row.locator("th, td").all_inner_texts() for row in rows]
    with path.open("w", newline="") as file:
        csv.writer(file, delimiter=";").writerows(table)
    follow(manager, "Erste Liste liefern")
    manager.get_by_label("Datei").set_input_files(path)
    press(manager, "Hochladen und prüfen")
    press(manager, "Weiter")
    press(manager, "In den Katalog einspielen")
    expect(manager.locator("h1 .tag")).to_have_text("Eingespielt", timeout=90_000)
    return [row[0] for row in table[1:]]


def test_the_pages_lead_from_an_empty_installation_to_a_published_list(window, tmp_path):
    site = Installation(tmp_path / "Daten des Verbunds", {"METADATA_TOOL_LANGUAGE": "de"})
    with site.serving() as (address, output):
        office = window(address)
        first_account(office, output, tmp_path)
        manager = window(library_and_invitation(office))

        name = manager.get_by_text("Ihr Benutzername").locator("strong").inner_text()
        for field in manager.get_by_label("Neues Passwort").all():
            field.fill(MANAGER_PASSWORD)
        press(manager, "Passwort speichern")
        follow(manager, "Anmelden")
        log_in(manager, name, MANAGER_PASSWORD)

        office.reload()
        legal_texts(office)
        press(office, "Zurückstellen : Mailserver angeben")
        expect(office.locator("#setup summary")).to_have_text([re.compile("OAI-Domain"), re.compile("Normdatei")])

        is_accessible(manager, "main")
        names = first_list(manager, tmp_path / "liste.csv")
        follow(manager, "Start")
        is_accessible(manager, "main")
        follow(manager, "Proxy eintragen")
        manager.locator("#proxy").get_by_role("textbox").first.fill("proxy.altdorf.example")
        press(manager, "Speichern")
        follow(manager, "Start")
        follow(manager, "Unser Portal öffnen")

        reader = window(address)
        follow(reader, "Altdorf HSB")
        assert reader.url == manager.url
        follow(reader, "2 Datenbanken und Portale")
        for database in names:
            expect(reader.get_by_role("link", name=database, exact=True)).to_be_visible()
        expect(reader.locator("main")).to_contain_text("von zu Hause")
        follow(reader, "Impressum")
        expect(reader.locator("main")).to_contain_text("Impressum des Verbunds Altdorf")
    assert not (tmp_path / "data").exists()
