"""An editor arranges a subject's page and makes a collection."""

import pytest
from playwright.sync_api import expect

from tests.cast import member

MATHS = "/libraries/COP/subjects/mathematik/"


@pytest.fixture
def editor(cast, transactional_db):
    for name in ("Algebra", "Brüche", "Codes"):
        cast.publish(name=name, short_name="")
    cast.publish(name="Noten", short_name="", subjects=["780"])
    return member(cast.copier.library, "editor")


def test_top_picks_are_arranged_by_keyboard_without_leaving_the_page(editor, page_for):
    page, loads = page_for(editor), []
    page.goto(MATHS)
    page.get_by_role("link", name="Seite gestalten").press("Enter")
    page.wait_for_url(lambda url: url.endswith("?arrange"))
    page.on("load", lambda _page: loads.append(page.url))
    picks, focused = page.locator("#picks .name"), page.locator(":focus")
    page.get_by_label("Einführung", exact=True).fill("Noch nicht gespeichert")
    page.get_by_role("button", name="Empfehlen : Algebra").focus()
    for count in (1, 2, 3):  # the cursor goes on to the next row
        page.keyboard.press("Enter")
        expect(picks).to_have_count(count)
    page.get_by_role("button", name="Höher : Codes").focus()
    page.keyboard.press("Enter"), page.keyboard.press("Enter")
    expect(picks).to_have_text(["Codes", "Algebra", "Brüche"])
    expect(focused).to_have_accessible_name("Höher : Codes")
    expect(page.locator("#outcome")).to_have_text("„Codes“ steht auf Platz 1 von 3.")
    page.keyboard.press("Tab"), page.keyboard.press("Tab"), page.keyboard.press("Enter")
    expect(picks).to_have_text(["Algebra", "Brüche"])
    expect(focused).to_have_accessible_name("Entfernen : Algebra")
    expect(page.get_by_label("Einführung", exact=True)).to_have_value("Noch nicht gespeichert")
    assert loads == []

    reader = page_for()
    reader.goto(MATHS)
    expect(reader.locator(".results .name")).to_have_text(["Algebra", "Brüche", "Codes"])
    expect(reader.locator("#picks .name")).to_have_count(2)


@pytest.mark.parametrize("scripts", [True, False])
def test_done_saves_a_typed_introduction(editor, page_for, scripts):
    page, questions = page_for(editor, java_script_enabled=scripts), []
    page.on("dialog", lambda dialog: questions.append(dialog.type))
    page.goto(f"{MATHS}?arrange")
    page.get_by_label("Einführung", exact=True).press_sequentially("Zahlen")
    page.get_by_role("button", name="Fertig").click()
    page.wait_for_url(MATHS)
    expect(page.locator(".prose")).to_have_text("Zahlen")
    assert questions == []
    page.get_by_role("link", name="Seite gestalten").click()
    page.get_by_label("Englische Einführung").press_sequentially("Numbers")
    page.get_by_role("link", name="A–Z").click()
    page.wait_for_url("**/a-z/")
    assert questions == (["beforeunload"] if scripts else [])


def test_a_change_after_the_login_has_ended_says_that_it_was_not_saved(editor, page_for):
    page = page_for(editor)
    page.goto(f"{MATHS}?arrange")
    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name="Empfehlen : Codes").click()
    expect(page.locator("#outcome")).to_contain_text("nicht gespeichert")


@pytest.mark.parametrize("scripts", [True, False])
def test_an_editor_makes_a_collection_and_a_reader_finds_it(editor, page_for, scripts):
    page = page_for(editor, java_script_enabled=scripts)
    page.locator("summary", has_text="Unser Portal").click()
    page.get_by_role("link", name="Sammlungen").click()
    page.get_by_label("Name", exact=False).fill("Für die Schule")
    page.get_by_role("button", name="Sammlung anlegen").click()
    for text in ("Ein Versuch.", "", "Für Referate."):
        page.get_by_label("Einführung", exact=True).fill(text)
        with page.expect_response(lambda answer: answer.request.method == "GET" and "?arrange" in answer.url):
            page.get_by_role("button", name="Einführung speichern").click()
        expect(page.locator("[name=initial-introduction]")).to_have_value(text)
    for count, name in enumerate(("Noten", "Brüche"), 1):
        page.get_by_label("Eine beliebige Ressource").fill(name)
        page.keyboard.press("Enter")
        page.get_by_role("button", name=f"Aufnehmen : {name}").click()
        expect(page.locator("#picks .name")).to_have_count(count)
    page.get_by_role("button", name="Tiefer : Noten").click()
    expect(page.locator("#picks .name")).to_have_text(["Brüche", "Noten"])

    reader = page_for(java_script_enabled=scripts)
    reader.goto("/libraries/COP/")
    reader.get_by_role("link", name="Für die Schule").click()
    expect(reader.locator(".prose")).to_have_text("Für Referate.")
    expect(reader.locator(".results .name")).to_have_text(["Brüche", "Noten"])
