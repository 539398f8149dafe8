"""One installation's part of the load run."""

from benchmarks import catalogue  # isort: skip

import json
import os
import random
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import ProxyHandler, Request, build_opener

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client

from metadata_tool.catalogue import indexing
from metadata_tool.catalogue.models import Entry, Exposure, Holding, Revision
from metadata_tool.exchange.incoming import importing
from metadata_tool.exchange.incoming.progress import percent_done
from metadata_tool.exchange.models import Delivery, Options
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Token
from metadata_tool.search.models import Card
from portal.server import listen

RECORDS, CLIENTS, PATIENCE = 10_000, 20, 600
_NEW = {"access": "freier Zugriff", "type": "Datenbank", "subjects": ["510"]}


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "The load run is stuck."
        time.sleep(0.2)


def start(stack: ExitStack, *arguments: str, **options: Any) -> subprocess.Popen[bytes]:
    process = stack.enter_context(
        subprocess.Popen([sys.executable, "-m", *arguments], stderr=subprocess.DEVNULL, **options)
    )
    stack.callback(process.terminate)
    return process


def start_delivery(stack: ExitStack) -> tuple[Delivery, subprocess.Popen[bytes]]:
    catalogue.add_libraries()
    catalogue.write_file(RECORDS, path := str(settings.DATA_DIR / "records.xml"))
    with open(path, "rb") as file:
        delivery = importing.push(
            Actor(Library.objects.get(code=catalogue.OWNER), "editor"), Source(file), "load", Options()
        )
    return delivery, start(stack, "portal", "work")


class Librarian(threading.Thread):
    """Four share each library, and they edit each other's records."""

    def __init__(self, number: int, servers: list[str], own: list[str], stop: threading.Event) -> None:
        super().__init__()
        self.code, self.servers, self.own, self.stop = catalogue.CODES[1 + number % 5], servers, own, stop
        self.token = Token.issue(Library.objects.get(code=self.code), can_write=True)
        self.chance, self.answers, self.saved = random.Random(number), Counter[str](), list[tuple[str, int, str]]()

    def ask(self, path: str, body: dict[str, Any] | None = None, method: str = "GET") -> bytes | None:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        data = json.dumps(body).encode() if body else None
        request = Request(self.chance.choice(self.servers) + path, data, headers, method=method)
        try:
            with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as response:
                content = response.read()
                self.answers[str(response.status)] += 1
                return content
        except (OSError, HTTPException) as problem:
            self.answers[str(problem.code) if isinstance(problem, HTTPError) else "cut off"] += 1
            return None

    def save(self, path: str, body: dict[str, Any], method: str) -> None:
        mark = f"m{self.chance.getrandbits(64):x}"
        if answer := self.ask(path, body | {"fees": mark}, method):
            stored = json.loads(answer)
            self.saved.append((stored["id"], body.get("version", 0) + 1, mark))
            if method == "POST":
                self.own.append(stored["id"])

    def run(self) -> None:
        while not self.stop.wait(self.chance.random()):
            word, task = catalogue.words(self.chance, 1)[0], self.chance.random()
            if task < 0.15 or not self.own:
                self.save("/api/v1/resources", _NEW | {"name": word}, "POST")
            elif task < 0.55:
                path = f"/api/v1/resources/{self.chance.choice(self.own[:10])}"
                if current := self.ask(path):
                    self.save(path, {"version": json.loads(current)["version"], "keywords": [word]}, "PATCH")
            else:
                self.ask(f"/search/?q={quote(word)}" if task < 0.9 else f"/exports/{self.code}/marcxml")


def index_rows() -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT id, md5(tokens::text) FROM search_text ORDER BY id")
        return [cursor.fetchall(), list(Card.objects.order_by("pk").values_list())]


def on_postgresql(stack: ExitStack) -> None:
    (delivery, first_worker), servers, masters = start_delivery(stack), [], []
    for _server in range(2):
        listener = stack.enter_context(listen("127.0.0.1", 0))
        options = "--bind", f"fd://{listener.fileno()}", "--threads", "8", "--preload", "--no-control-socket"
        masters.append(start(stack, "gunicorn", "portal.wsgi", *options, pass_fds=[listener.fileno()]))
        servers.append(f"http://127.0.0.1:{listener.getsockname()[1]}")
    stop, own, began = threading.Event(), [list[str]() for _ in range(5)], time.monotonic()
    clients = [Librarian(number, servers, own[number % 5], stop) for number in range(CLIENTS)]
    stack.callback(stop.set)
    for client in clients:
        client.start()

    def writes_in_attempt(number: int) -> bool:
        return Delivery.objects.get().attempts == number and 33 < percent_done(delivery.pk) < 100

    wait_until(lambda: Delivery.objects.get().attempts)
    second_worker = start(stack, "portal", "work")
    wait_until(lambda: writes_in_attempt(1))
    first_worker.kill()
    os.kill(int(Path(f"/proc/{masters[0].pid}/task/{masters[0].pid}/children").read_text().split()[0]), signal.SIGKILL)
    wait_until(lambda: Delivery.objects.get().attempts == 2 and percent_done(delivery.pk) < 30)
    wait_until(lambda: writes_in_attempt(2))
    connection.close()
    subprocess.run(os.environ["POSTGRES_RESTART"], shell=True, check=True, stdout=subprocess.DEVNULL)
    before = sum(len(client.saved) for client in clients)
    wait_until(lambda: not Delivery.objects.get().is_busy)
    stop.set()
    for client in clients:
        client.join()

    saved = {save for client in clients for save in client.saved}
    stored = set(Revision.objects.filter(holding=None).values_list("entry__identifier", "version", "after__data__fees"))
    stored = {(identifier, version, str(mark)) for identifier, version, mark in stored}
    indexed = index_rows()
    indexing.rebuild()
    checks = {
        "every acknowledged save is there": saved <= stored,
        "saving went on after the restart": len(saved) > before > 0,
        "the delivery is stored once": Entry.objects.filter(owner__code=catalogue.OWNER).count() == RECORDS,
        "no identifier is doubled": len({name for name, version, _mark in saved if version == 1}) == sum(map(len, own))
        and Holding.objects.values("identifier").distinct().count() == Entry.objects.count(),
        "the index agrees with the catalogue": indexed == index_rows(),
        "OAI-PMH has every record": Exposure.objects.count() == Entry.objects.count(),
        "the second worker lives": second_worker.poll() is None,
    }
    answers = dict(sorted(sum((client.answers for client in clients), Counter()).items()))
    print(f"PostgreSQL: {time.monotonic() - began:.0f} s, {len(saved)} acknowledged saves, answers {answers}")
    report(checks)


def on_sqlite(stack: ExitStack) -> None:
    user, client = User.objects.create_user("editor"), Client(headers={"Host": "localhost"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    delivery, _worker = start_delivery(stack)
    user.memberships.create(library=Library.objects.get(code=catalogue.PARTNER))
    wait_until(lambda: percent_done(delivery.pk) > 33)
    began, running = time.monotonic(), Delivery.objects.get().is_busy
    status = client.post("/tool/resources/new/", _NEW | {"name": "Während der Lieferung", "publish": ""}).status_code
    print(f"SQLite: the form waited {time.monotonic() - began:.0f} s")
    report({"a form is saved during the delivery": running and (status, Entry.objects.count()) == (302, RECORDS + 1)})


def report(checks: dict[str, bool]) -> None:
    for claim, holds in checks.items():
        print(f"  {'ok' if holds else 'FAILED'}: {claim}")
    if not all(checks.values()):
        sys.exit(1)


if __name__ == "__main__":
    with ExitStack() as processes:
        if connection.vendor == "postgresql":
            on_postgresql(processes)
        else:
            on_sqlite(processes)
