"""Every page of the portal and the tool: no WCAG 2.1 AA violation, and no sideways scrolling on a phone."""

from axe_playwright_python.sync_playwright import Axe

from tests.portal.test_route_rights import ROUTES, address, world  # noqa: F401

RULES = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
STATES = [
    "/search/?q=Zentralblatt&subject=510",
    "/search/?q=Zentralblat+nichts",
    "/list/?ids=OWN00001",
    "/libraries/COP/",
    "/libraries/COP/search/",
    "/libraries/COP/resources/OWN00001/",
    "/libraries/OWN/subjects/mathematik/?arrange&q=Zentralblatt",
    "/libraries/OWN/subjects/pflege-hebammen/",
    "/libraries/OWN/collections/e-books/?sort=content",
    "/choose/?library=STR&next=/search/",
    "/nowhere/",
    *(f"/tool/concordances/subject/{way}/?tab={tab}" for way in ("in", "out") for tab in ("gaps", "file", "history")),
]


def is_our_page(page, url):
    """These requests are not the browser's, so they must not follow a redirect to another host."""
    answer = page.request.get(url, max_redirects=0)
    if target := answer.headers.get("location"):
        return target.startswith("/") and is_our_page(page, target)
    return b"<!doctype html>" in answer.body()


def test_every_page_is_accessible(world, page_for):  # noqa: F811
    actors, values = world
    page, axe, faults, seen = page_for(actors["manager"], bypass_csp=True), Axe(), [], 0
    for url in [*(address(name, route, values) for name, route in ROUTES.items() if route.method == "get"), *STATES]:
        if not is_our_page(page, url):
            continue
        page.set_viewport_size({"width": 360, "height": 700})
        page.goto(url)
        page.evaluate("document.querySelectorAll('details:not(.menu)').forEach((x) => { x.open = true; })")
        seen += 1
        if page.evaluate("document.documentElement.scrollWidth") > 360:
            faults.append((url, "scrolls sideways"))
        page.set_viewport_size({"width": 1200, "height": 800})
        violations = axe.run(page, options=RULES).response["violations"]
        faults += [(url, found["id"], found["nodes"][0]["html"][:150]) for found in violations]
    assert seen > 40
    assert faults == [], "\n".join(map(str, faults))
