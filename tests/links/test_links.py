import socket
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_network

import pytest

from metadata_tool.links import checking, guard
from metadata_tool.links.fetching import Fetcher
from metadata_tool.links.models import Link
from tests.cast import adopt, fresh, holding_of, work
from tests.pages.forms import texts

LOOPBACK = [ip_network("127.0.0.1")]


class Site(BaseHTTPRequestHandler):
    """The path is the status to answer with, and then the place to redirect to."""

    def log_message(self, *arguments):
        pass

    def do_GET(self):
        self.server.asked.append((self.command, self.path, time.monotonic()))
        _root, status, *rest = self.path.split("/", 2)
        if status == "drip":
            self.wfile.write(b"HTTP/1.1 200 OK\r\nX: ")
            while not self.server.done.wait(0.05) and self.connection.send(b"x"):
                pass
            return
        if status == "get-only":
            status = "405" if self.command == "HEAD" else "200"
        self.send_response(301 if status == "loop" else int(status))
        self.send_header("Location", self.path if status == "loop" else "/".join(["", *rest]).replace("/http", "http"))
        self.end_headers()

    do_HEAD = do_GET


@pytest.fixture
def server(settings):
    settings.LINK_NETWORKS, settings.LINK_PAUSE = LOOPBACK, 0
    with ThreadingHTTPServer(("127.0.0.1", 0), Site) as server:
        server.asked, server.done, server.url = [], threading.Event(), f"http://127.0.0.1:{server.server_port}"
        server.handle_error = lambda *arguments: None
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield server
        server.done.set()
        server.shutdown()


@pytest.mark.parametrize(
    ("path", "status", "moved_to"),
    [
        *((f"/{code}", "fine", "") for code in ("200/ä b", "401", "403", "429", "get-only", "302/200", "302/301/200")),
        *((f"/{code}", "failing", "") for code in ("404", "500", "301/404", "loop", "drip")),
        ("/301/308/200#a", "moved", "/200#a"),
        ("/301/302/403", "moved", "/302/403"),
    ],
)
def test_what_an_answer_means(server, path, status, moved_to):
    answer = Fetcher(0.3 if path == "/drip" else 10, 0, LOOPBACK).check(server.url + path)
    assert (answer.status, answer.moved_to.removeprefix(server.url)) == (status, moved_to)


def test_one_host_is_asked_with_pauses(server, db, settings):
    settings.LINK_PAUSE = 0.1
    checking.check([f"{server.url}/200/{number}" for number in range(3)])
    moments = [moment for _method, _path, moment in server.asked]
    assert [method for method, *_rest in server.asked] == ["HEAD"] * 3
    assert min(moments[1] - moments[0], moments[2] - moments[1]) >= 0.1


@pytest.mark.parametrize(
    "address",
    ["127.0.0.1", "10.1.2.3", "192.168.0.1", "169.254.1.1", "100.64.0.1", "0.0.0.0", "224.0.0.1", "::1", "::",
     "fe80::1", "fd00::1", "::ffff:10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::"],
)  # fmt: skip
def test_a_private_address_is_refused_with_nothing_sent(monkeypatch, address):
    monkeypatch.setattr(socket, "create_connection", lambda *arguments: pytest.fail("A connection was tried."))
    answer = Fetcher(1, 0, resolver=lambda host: ["8.8.8.8", address]).check("https://intern.example/")
    assert (answer.status, "private" in answer.cause.message.render()) == ("unknown", True)


def test_the_guard_passes_public_and_allowed_addresses():
    found = ["8.8.8.8", "2001:4860::1", "10.0.0.1"]
    assert guard.permitted_addresses("a.example", [ip_network("10.0.0.0/8")], lambda host: found) == found


def test_a_redirect_into_a_private_network_is_refused(server, monkeypatch):
    connect = socket.create_connection

    def only_to_the_server(address, seconds):
        assert address == server.server_address
        return connect(address, seconds)

    monkeypatch.setattr(socket, "create_connection", only_to_the_server)
    fetcher = Fetcher(10, 0, LOOPBACK, lambda host: ["10.0.0.1" if host == "intern.example" else "127.0.0.1"])
    assert (fetcher.check(f"{server.url}/302/http://intern.example/").status, len(server.asked)) == ("unknown", 1)


def test_a_library_sees_and_settles_its_broken_and_moved_links(cast, client_for, server):
    broken, moved = (cast.publish(name=path, url=f"{server.url}/{path}") for path in ("404", "301/200"))
    cast.draft(url=f"{server.url}/500")
    adopt(cast.copier, moved)
    owner, copier = client_for(cast.owner), client_for(cast.copier)

    def shown(client):
        return texts(client.get("/tool/"), "//section[contains(h2, 'Links')]//a[@class='name']")

    work()
    assert server.asked == []
    for expected in (["301/200"], ["301/200"], ["404", "301/200"]):
        owner.post("/tool/links/check/"), owner.post("/tool/links/check/")
        work()
        assert shown(owner) == expected
    assert (shown(copier), shown(client_for(cast.stranger))) == (["301/200"], [])

    def settle(client, entry, **data):
        client.post(f"/tool/links/{entry.identifier}/{Link.objects.get(url=entry.record.url).pk}/", data)

    new = f"{server.url}/200"
    settle(copier, moved, accept="https://other.example/")
    settle(copier, moved, accept=new)
    assert (holding_of(cast.copier, moved).record.url, fresh(moved).record.url) == (new, moved.record.url)
    settle(owner, moved, accept=new), settle(owner, broken)
    checking.check(checking.addresses())
    assert (fresh(moved).record.url, shown(owner)) == (new, [])
