"""The header and the menu, on a phone and on a wide screen, and the ways to narrow and sort a list there."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.test_accessibility import RULES
from tests.cast import deliver, numbered

PHONE = {"width": 375, "height": 700}
CONTROLS = ":is(.site-header, .site-nav) :is(a, button, summary)"
ROOM_FOR_EACH_CHOICE = """(box) => {
  const style = getComputedStyle(box), pen = document.createElement("canvas").getContext("2d");
  pen.font = `${style.fontSize} ${style.fontFamily}`;
  const room = box.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
  return [...box.options].every((option) => pen.measureText(option.text).width <= room + 1);
}"""


def speak(page, live_server, language):
    page.context.add_cookies([{"name": "django_language", "value": language, "url": live_server.url}])


def test_header_and_menu_leave_a_phone_its_screen(cast, page_for, live_server):
    library = cast.owner.library
    library.name = "Bibliothek der Hochschule für Technik, Wirtschaft, Gestaltung und angewandte Künste Musterstadt"
    library.short_name = "Hochschulbibliothek Musterstadt"
    library.save()
    page = page_for(cast.owner, viewport=PHONE)
    for language in ("de", "en"):
        speak(page, live_server, language)
        for url in ("/tool/catalogue/", "/help/", "/", "/libraries/OWN/list/"):
            page.goto(url)
            assert page.locator("main").bounding_box()["y"] <= 110, (language, url)


@pytest.mark.parametrize("url", ["/tool/", "/libraries/OWN/"])
def test_the_keyboard_reaches_all_of_it_without_scripts(cast, page_for, url):
    page = page_for(cast.owner, viewport=PHONE, java_script_enabled=False)
    page.goto(url)
    expect(page.get_by_role("button", name="English")).to_be_hidden()
    controls = page.locator(CONTROLS).all()
    page.keyboard.press("Tab")  # the link that skips the header
    for control in controls:
        page.keyboard.press("Tab")
        expect(control).to_be_focused()
        box = control.bounding_box()
        assert 0 <= box["x"] <= box["x"] + box["width"] <= PHONE["width"]
        if control.locator("xpath=self::summary").count():
            page.keyboard.press("Enter")
    assert len(controls) > 6


def test_the_open_menu_is_accessible_and_escape_closes_it_step_by_step(cast, page_for):
    page = page_for(cast.owner, viewport=PHONE, bypass_csp=True)
    page.get_by_text("Menü", exact=True).click()
    page.locator(".site-nav summary", has_text="Unsere Bibliothek").click()
    assert Axe().run(page, options=RULES).response["violations"] == []
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Mitglieder")).to_be_hidden()
    expect(page.get_by_role("link", name="Hilfe", exact=True)).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Hilfe", exact=True)).to_be_hidden()
    expect(page.get_by_text("Menü", exact=True)).to_be_focused()


def test_a_wide_screen_has_the_whole_menu_on_one_line(cast, page_for, live_server):
    page = page_for(cast.owner)
    for language in ("de", "en"):
        speak(page, live_server, language)
        page.goto("/tool/catalogue/")
        for width in (1024, 1199, 1201, 1366, 1920):
            page.set_viewport_size({"width": width, "height": 800})
            tops = {entry.bounding_box()["y"] for entry in page.locator(".site-nav li").all()}
            assert len(tops) == 1, (language, width)


def test_no_way_to_sort_is_cut_off(cast, page_for, live_server):
    cast.publish()
    page = page_for(cast.owner)
    for language in ("de", "en"):
        speak(page, live_server, language)
        for width in (320, 375, 740, 1024, 1366):
            page.set_viewport_size({"width": width, "height": 800})
            page.goto("/tool/holdings/")
            assert page.locator("[name=sort]").evaluate(ROOM_FOR_EACH_CHOICE), (language, width)
            for url in ("/libraries/OWN/search/", "/libraries/OWN/subjects/mathematik/"):
                page.goto(url)
                expect(page.locator("main .tabs a")).to_have_count(2)
                assert page.evaluate("document.documentElement.scrollWidth") == width
                assert page.locator("main .tabs").evaluate("(tabs) => tabs.scrollWidth <= tabs.clientWidth")


def test_a_phone_reaches_the_facets_from_the_top_of_a_long_list(cast, page_for):
    deliver(cast.owner, numbered(20))
    cast.publish(name="Physik-Archiv", subjects=["530"])
    page = page_for(viewport=PHONE, java_script_enabled=False)
    page.goto("/search/")
    button, facet = page.get_by_role("link", name="Eingrenzen"), page.locator(".facets a", has_text="Physik")
    expect(button).to_be_in_viewport()
    expect(facet).not_to_be_in_viewport()
    button.click()
    expect(facet).to_be_in_viewport()
    facet.click()
    expect(page.locator(".results .name")).to_have_text(["Physik-Archiv"])
    expect(page.locator(".results .name")).to_be_in_viewport()
