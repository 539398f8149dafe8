"""Ask a server whether an address is there. No page is read, and nothing is stored here."""

import socket
import ssl
import threading
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from http.client import HTTPConnection, HTTPException
from urllib.parse import quote, urldefrag, urljoin, urlsplit

from ..schema.findings import Finding, warning
from ..schema.findings import gettext_noop as _
from ..schema.urls import is_web_url
from . import guard

FINE, FAILED, MOVED, UNKNOWN = "fine", "failing", "moved", "unknown"
_MOST_REDIRECTS = 10
_PERMANENT, _TEMPORARY = (301, 308), (302, 303, 307)
_KEPT_OUT = (401, 403, 429)  # the server is there, but does not let the checker in
_HEADERS = {"User-Agent": "Metadata-Tool link checker", "Accept": "*/*", "Connection": "close"}
_SAFE = "%/:=&?~#+!$,;'@()*[]"


@dataclass(frozen=True)
class Answer:
    status: str
    cause: Finding | None = None
    moved_to: str = ""


@dataclass
class Fetcher:
    """Threads may share one. It asks each host one thing at a time, with a pause between."""

    seconds: float
    pause: float
    allowed: Sequence[guard.Network] = ()
    resolver: guard.Resolver = guard.resolve
    _locks: dict[str, threading.Lock] = field(default_factory=lambda: defaultdict(threading.Lock))
    _free_at: dict[str, float] = field(default_factory=dict)

    def check(self, url: str) -> Answer:
        try:
            return self._follow(url)
        except guard.Refused:
            return Answer(UNKNOWN, warning("", _("The address lies in a private network.")))
        except socket.gaierror:
            return Answer(FAILED, warning("", _("The server's name is unknown.")))
        except TimeoutError:
            return Answer(FAILED, warning("", _("The server did not answer in time.")))
        except ssl.SSLError:
            return Answer(FAILED, warning("", _("The server's certificate or encryption is faulty.")))
        except (OSError, HTTPException, ValueError):
            return Answer(FAILED, warning("", _("The server cannot be reached, or its answer is garbled.")))

    def _follow(self, url: str) -> Answer:
        current, moved_to, permanent = url, "", True
        for _step in range(_MOST_REDIRECTS):
            status, location = self._head_or_get(current)
            if status in _PERMANENT + _TEMPORARY and location:
                current = quote(urljoin(current, location), _SAFE, "latin-1", "replace")
                if not is_web_url(current):
                    return Answer(UNKNOWN, warning("", _("The server redirects to something that is no web address.")))
                # What follows a temporary redirect, such as a login page, is not the resource's address.
                permanent = permanent and status in _PERMANENT
                if permanent:
                    moved_to = current
            elif status < 400 or status in _KEPT_OUT:
                fragment = urldefrag(url).fragment
                if moved_to and fragment and "#" not in moved_to:
                    moved_to += f"#{fragment}"
                return Answer(FINE) if moved_to in ("", url) else Answer(MOVED, moved_to=moved_to)
            else:
                return Answer(FAILED, warning("", _("The server answers with error %(status)s."), status=status))
        # Many licensed sites go round in circles for a client without cookies.
        if permanent:
            return Answer(FAILED, warning("", _("The redirects do not end.")))
        return Answer(UNKNOWN, warning("", _("The redirects do not end.")))

    def _head_or_get(self, url: str) -> tuple[int, str]:
        with suppress(HTTPException, ConnectionResetError, TimeoutError):
            status, location = self._ask("HEAD", url)
            if status < 400 or status == 429:
                return status, location
        return self._ask("GET", url)

    @contextmanager
    def _turn(self, host: str) -> Iterator[None]:
        with self._locks[host]:
            time.sleep(max(self._free_at.get(host, 0) - time.monotonic(), 0))
            try:
                yield
            finally:
                self._free_at[host] = time.monotonic() + self.pause

    @cached_property
    def _tls(self) -> ssl.SSLContext:
        return ssl.create_default_context()

    def _ask(self, method: str, url: str) -> tuple[int, str]:
        parts = urlsplit(url)
        host, secure = (parts.hostname or "").encode("idna").decode(), parts.scheme == "https"
        port = parts.port or (443 if secure else 80)
        addresses = guard.permitted_addresses(host, self.allowed, self.resolver)
        with (
            self._turn(host),
            self._connect(addresses, port) as plain,
            self._deadline(plain),
            closing(HTTPConnection(host, port)) as connection,
        ):
            connection.default_port = 443 if secure else 80
            connection.sock = self._tls.wrap_socket(plain, server_hostname=host) if secure else plain
            target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
            connection.request(method, quote(target, _SAFE), headers=_HEADERS)
            with connection.getresponse() as response:
                return response.status, response.getheader("Location", "")

    def _connect(self, addresses: list[str], port: int) -> socket.socket:
        ordered = sorted(addresses, key=lambda address: ":" in address)[:2]
        for address in ordered[:-1]:
            with suppress(OSError):
                return socket.create_connection((address, port), self.seconds)
        return socket.create_connection((ordered[-1], port), self.seconds)

    @contextmanager
    def _deadline(self, connected: socket.socket) -> Iterator[None]:
        """A socket's own time limit starts anew with each byte, so a server could drip for ever."""
        late = threading.Event()

        def cut() -> None:
            late.set()
            with suppress(OSError):
                twin.shutdown(socket.SHUT_RDWR)

        with connected.dup() as twin:
            timer = threading.Timer(self.seconds, cut)
            timer.start()
            try:
                yield
            finally:
                timer.cancel()
                if late.is_set():
                    raise TimeoutError
