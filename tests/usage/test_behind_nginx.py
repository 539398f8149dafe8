"""The lasting address behind the shipped nginx file."""

import http.client
import ssl
from urllib.parse import unquote, urlsplit

import pytest

from metadata_tool.schema.fields import FIELD
from tests.portal import test_nginx
from tests.portal.test_nginx import address, site  # noqa: F401
from tests.usage.clicking import FIREFOX, empty_spool, totals  # noqa: F401


@pytest.fixture(autouse=True)
def access_log(monkeypatch, tmp_path):
    """As Debian's nginx has one."""
    monkeypatch.setattr(test_nginx, "MAIN", test_nginx.MAIN.replace("access_log off", "access_log access.log"))
    return tmp_path / "access.log"


def test_the_longest_url_gets_through_and_the_click_is_in_no_log(cast, address, access_log, tmp_path):  # noqa: F811
    url = "https://lang.example/".ljust(FIELD["url"].length, "𠀀")
    entry = cast.publish(url=url)
    trusting = ssl.create_default_context(cafile=tmp_path / "metadata-tool.pem")
    nginx, answers = http.client.HTTPSConnection(urlsplit(address).netloc, context=trusting), []
    # nginx logs a request before it takes the next one of a connection.
    for path in (f"/libraries/OWN/go/{entry.identifier}/", "/robots.txt", "/healthz"):
        nginx.request("GET", path, headers={"User-Agent": FIREFOX})
        answers.append(nginx.getresponse())
        answers[-1].read()
    nginx.close()
    assert (answers[0].status, unquote(answers[0].headers["Location"])) == (302, url)
    assert totals(cast.owner) == {entry.identifier: 1}
    assert "/robots.txt" in access_log.read_text()
    assert "/go/" not in access_log.read_text()
