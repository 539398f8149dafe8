"""The web server and its worker, as `serve` runs them."""

import logging
import os
import signal
import socket
import subprocess
import sys
import time

from . import environment
from .setup.first_account import own_command

logger = logging.getLogger(__name__)
_ANY_ADDRESS = ("0.0.0.0", "::")


def listen(host: str, port: int) -> socket.socket:
    """Open the port before anything else, so that a taken one is the first thing to be told."""
    return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)


def address_of(listener: socket.socket, host: str) -> str:
    return f"http://{'localhost' if host in _ANY_ADDRESS else _bracketed(host)}:{listener.getsockname()[1]}/"


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def run(listener: socket.socket, host: str) -> None:
    """Serve until told to stop. A worker that dies is started again; without the web server, all ends."""
    names = [socket.gethostname()] if host in _ANY_ADDRESS else [_bracketed(host)]
    hosts = " ".join(environment.words("HOSTS") or ["localhost", "127.0.0.1", "[::1]", *names])
    child_environment = {
        **os.environ,
        f"{environment.PREFIX}HOSTS": hosts,
        f"{environment.PREFIX}COMMAND": own_command(),
    }
    gunicorn = [
        *(sys.executable, "-m", "gunicorn", "portal.wsgi", "--bind", f"fd://{listener.fileno()}"),
        *("--workers", "2", "--threads", "4", "--preload", "--graceful-timeout", "3"),
        *("--log-level", "warning", "--no-control-socket"),
    ]
    # A checkout that was not installed is found only through this.
    checkout = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    child_environment["PYTHONPATH"] = os.pathsep.join(filter(None, [checkout, os.environ.get("PYTHONPATH")]))
    work = [sys.executable, "-m", "portal", "work"]
    # Only noted: an exception while a child is being started would leave that child running.
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda received, frame: signals.append(received))
    web = subprocess.Popen(gunicorn, pass_fds=[listener.fileno()], env=child_environment)
    worker = subprocess.Popen(work, env=child_environment)
    try:
        while not signals:
            if web.poll() is not None:
                sys.exit(web.returncode)
            if worker.poll() is not None:
                logger.error("The worker ended with status %s and is started again.", worker.returncode)
                worker = subprocess.Popen(work, env=child_environment)
            time.sleep(1)
    finally:
        _stop(web, worker)


def _stop(*children: subprocess.Popen[bytes]) -> None:
    for child in children:
        child.terminate()
    for child in children:
        try:
            child.wait(10)
        except subprocess.TimeoutExpired:
            child.kill()
