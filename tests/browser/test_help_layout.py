"""No help page is wider than its panel, whatever its tables hold."""

from metadata_tool.pages.help.reading import pages_in


def test_every_help_page_fits_its_panel(page_for):
    page, too_wide = page_for(), []
    for name in pages_in("de"):
        page.goto(f"/help/{name}/")
        for width in (320, 740, 1000):
            page.set_viewport_size({"width": width, "height": 700})
            if page.locator("article").evaluate("(article) => article.scrollWidth > article.clientWidth"):
                too_wide.append((name, width))
    assert too_wide == []
