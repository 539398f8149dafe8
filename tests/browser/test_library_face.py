"""A manager gives the portal the library's face, and no choice spoils it for readers."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.test_accessibility import RULES
from tests.cast import adopt
from tests.libraries.faces import lettering, logo_of, saved, set_up, stored

PREFIX, HOME = "https://login.proxy.example/login?url=", "/libraries/OWN/"


def violations(page):
    return [(x["id"], x["nodes"][0]["html"][:150]) for x in Axe().run(page, options=RULES).response["violations"]]


@pytest.mark.parametrize("scripts", [True, False])
def test_a_manager_tries_the_proxy_and_sets_the_face(cast, page_for, scripts):
    cast.publish(access="lizenzierter Zugriff")
    page = page_for(cast.owner, java_script_enabled=scripts)
    page.goto("/tool/library/")
    file = {"name": "logo.png", "mimeType": "image/png", "buffer": saved(lettering("navy"))}
    page.locator("[name=logo]").set_input_files(file)
    page.locator("[name=picked_colour]").fill("#ffdd00")
    expect(page.locator("[name=colour]")).to_have_value("#ffdd00" if scripts else "")
    page.locator("[name=welcome]").fill("Schön, dass Sie da sind.")
    for prefix in ("https://wrong.example/login?url=", PREFIX):
        page.locator("[name=proxy_template]").fill(prefix)
        page.locator("[name=try]").click()
        expect(page.locator("#trial")).to_have_attribute("href", f"{prefix}https://zentralblatt.example/")
    expect(page.locator("#trial")).to_be_in_viewport()
    assert stored(cast.owner)["proxy_template"] == ""

    page.locator("[name=home_url]").fill("www.own.example")
    page.keyboard.press("Enter")
    expect(page.locator(".notice-success")).to_be_visible()
    assert stored(cast.owner)["proxy_template"] == PREFIX + "{url}"
    page.locator(f"main a[href='{HOME}']").click()
    expect(page.locator(".site-header")).to_have_css("background-color", "rgb(255, 221, 0)")
    expect(page.locator(".site-header .logo img")).to_be_visible()
    expect(page.locator(".back-to-site")).to_have_attribute("href", "https://www.own.example")
    expect(page.get_by_text("Schön, dass Sie da sind.")).to_be_visible()


def test_the_form_is_accessible_with_its_errors_and_its_trial_link(cast, page_for):
    cast.publish(access="lizenzierter Zugriff")
    set_up(cast.owner, logo=logo_of(lettering("white")), colour="#ffdd00", proxy_template=PREFIX + "{url}")
    page = page_for(cast.owner, bypass_csp=True, viewport={"width": 375, "height": 700})
    page.goto("/tool/library/")
    page.locator("[name=colour]").fill("gelb")
    page.locator("[name=link_label_1]").fill("Katalog")
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_role("alert").get_by_role("link")).to_have_count(2)
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_no_colour_breaks_the_contrast(cast, page_for):
    entry = cast.publish(description="Ein Zentralblatt.")
    adopt(cast.owner, entry, recommended="yes", notice="Heute Wartung.")
    set_up(cast.owner, welcome="Hallo", contact_email="a@own.example", home_url="https://own.example/")
    page = page_for(bypass_csp=True)
    for colour in ("#ffff00", "#ffffff", "#000000", "#777777", "#ff0000", "#00ffff"):
        set_up(cast.owner, colour=colour)
        for path, hovered in (
            ("", ".back-to-site"),
            ("search/?q=Zentralblatt&subject=510", ".search-box .btn"),
            (f"resources/{entry.identifier}/", ".brand"),
        ):
            page.goto(HOME + path)
            page.hover(hovered)
            page.wait_for_function("document.getAnimations().length === 0")
            assert violations(page) == [], (colour, path)


def test_no_logo_makes_the_header_higher_or_the_page_wider(cast, page_for):
    page = page_for()
    page.goto(HOME)
    usual = page.locator(".site-header").bounding_box()["height"]
    for size in ((3000, 150), (200, 900), (400, 400)):
        picture = logo_of(lettering("white", size))
        set_up(cast.owner, logo=picture, home_url="https://own.example/")
        page.set_viewport_size({"width": 1366, "height": 850})
        page.goto(HOME)
        assert page.locator(".site-header").bounding_box()["height"] == pytest.approx(usual, abs=1)
        page.set_viewport_size({"width": 375, "height": 700})
        shown = page.locator(".logo img").bounding_box()
        assert shown["width"] / shown["height"] == pytest.approx(picture.width / picture.height, rel=0.05)
        assert page.evaluate("document.documentElement.scrollWidth") == 375
