"""The shipped nginx file and the manual's curl line, in front of a real gunicorn."""

import os
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pymarc
import pytest

from metadata_tool.libraries.models import Token
from tests.cast import deliver, numbered
from tests.installation import Installation
from tests.outside import ROOT, program, run

COUNT = 300
MAIN = """
daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
http {
    access_log off; client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    %s
}
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def listening(port, command, **options):
    with subprocess.Popen(command, **options) as server:
        try:
            while server.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            assert server.poll() is None
            yield
        finally:
            server.terminate()


@pytest.fixture
def site(transactional_db):
    installation = Installation.of_this_test()
    yield installation
    (installation.folder / "die").unlink(missing_ok=True)


@pytest.fixture
def address(site, tmp_path):
    """Only ports and paths differ from the shipped file."""
    web, secure = free_port(), free_port()
    run(
        *("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=127.0.0.1"),
        *("-addext", "subjectAltName=IP:127.0.0.1"),
        *("-out", tmp_path / "metadata-tool.pem", "-keyout", tmp_path / "metadata-tool.key"),
    )
    shipped = (ROOT / "deploy/nginx.conf").read_text()
    for old, new in {
        "listen 80": f"listen unix:{tmp_path}/plain",
        "listen 443": f"listen 127.0.0.1:{secure}",
        "127.0.0.1:8000": f"127.0.0.1:{web}",
        "/etc/ssl/certs": str(tmp_path),
        "/etc/ssl/private": str(tmp_path),
    }.items():
        assert old in shipped
        shipped = shipped.replace(old, new)
    (tmp_path / "nginx.conf").write_text(MAIN % shipped)
    gunicorn = [sys.executable, "-m", "gunicorn", "tests.portal.dying_wsgi", "--bind", f"127.0.0.1:{web}"]
    gunicorn += ["--threads", "4", "--preload", "--no-control-socket", "--graceful-timeout", "1"]
    nginx = [program("nginx"), "-p", tmp_path, "-c", "nginx.conf", "-e", "error.log"]
    with listening(web, gunicorn, env=site.environment, cwd=ROOT), listening(secure, nginx):
        yield f"https://127.0.0.1:{secure}"


def test_a_download_that_breaks_off_fails_and_is_fetched_again(cast, site, address, tmp_path):
    program("curl")
    deliver(cast.owner, numbered(COUNT))
    lines = re.search(r"(?m)^    status=\$\(curl(?:.+\n)+", (ROOT / "docs/downloads.md").read_text())[0]
    environment = os.environ | {
        "TOKEN": Token.issue(cast.owner.library),
        "URL": f"{address}/exports/OWN/marcxml",
        "CURL_CA_BUNDLE": str(tmp_path / "metadata-tool.pem"),
        "no_proxy": "*",
    }

    def poll():
        """Whether it succeeds, and how many records the partner has afterwards."""
        done = subprocess.run(["sh", "-c", lines], cwd=tmp_path, env=environment, check=False)
        return done.returncode == 0, len(pymarc.parse_xml_to_array(str(tmp_path / "databases.xml")))

    assert poll() == (True, COUNT)
    deliver(cast.owner, numbered(COUNT + 1))
    (site.folder / "die").touch()
    assert poll() == (False, COUNT)
    (site.folder / "die").unlink()
    assert poll() == (True, COUNT + 1)
    (site.folder / "die").touch()  # a 304 has no body to die in
    assert poll() == (True, COUNT + 1)
