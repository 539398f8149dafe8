"""From a course page through the library's proxy, and into the librarians' chart."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from metadata_tool.libraries.models import Library
from tests.cast import in_days
from tests.usage.clicking import FIREFOX, LICENSED, empty_spool  # noqa: F401


@pytest.fixture
def campus(live_server):
    """A course page and a proxy in one. Gives its address, and the referrer of each request for the proxy."""
    referrers = []

    class Campus(BaseHTTPRequestHandler):
        def do_GET(self):
            if self.path.startswith("/login"):
                referrers.append(self.headers["Referer"])
            lasting = f"{live_server.url}/libraries/OWN/go/OWN00001/"
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(f'<a href="{lasting}">Datenbank</a>'.encode())

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Campus) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}", referrers
        server.shutdown()


def test_a_click_on_a_course_page_goes_through_the_proxy_and_is_counted(cast, page_for, campus):
    address, referrers = campus
    Library.objects.filter(code="OWN").update(proxy_template=f"{address}/login?url={{url}}")
    entry = cast.publish(access=LICENSED, url="https://zentralblatt.example/Wörter", cancel_by=in_days(20))
    cast.publish(name="Ladenhüter", access=LICENSED, url="https://laden.example/")
    student = page_for(user_agent=FIREFOX, java_script_enabled=False)
    for _ in range(2):
        student.goto(f"{address}/kurs")
        student.get_by_role("link", name="Datenbank").click()
        student.wait_for_url(f"{address}/login?url=https://zentralblatt.example/W%C3%B6rter")
    assert (referrers, student.context.cookies()) == ([None, None], [])

    page = page_for(cast.owner, java_script_enabled=False)
    page.goto("/tool/usage/")
    expect(page.locator("#total")).to_have_text("2")
    expect(page.locator("#least .name")).to_have_text(["Ladenhüter", entry.record.name])
    with page.expect_download() as download:
        page.get_by_role("link", name="Als CSV herunterladen").press("Enter")
    assert download.value.path().read_text().splitlines()[1].endswith(";2")
    page.locator("#most .name").press("Enter")
    expect(page.locator(".copyable")).to_contain_text(f"/libraries/OWN/go/{entry.identifier}/")
    page.locator("main summary").press("Enter")
    expect(page.locator(".months td").last).to_have_text("2")

    for width in (1366, 375):
        page = page_for(cast.owner, viewport={"width": width, "height": 850})
        for path in ("", "most/", "least/", f"resources/{entry.identifier}/"):
            page.goto(f"/tool/usage/{path}")
            page.evaluate("document.querySelector('main details')?.setAttribute('open', '')")
            found = Axe().run(page)
            assert found.violations_count == 0, found.generate_report()
            assert page.evaluate("document.documentElement.scrollWidth") <= width
