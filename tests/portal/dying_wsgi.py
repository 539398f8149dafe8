"""The product, but its process dies in the middle of an answer for as long as the data folder has a file `die`."""

import os
import signal
import time

from django.conf import settings

from portal import wsgi


def application(environ, start_response):
    body = b"".join(wsgi.application(environ, start_response))
    yield body[: len(body) // 2]
    if body and (settings.DATA_DIR / "die").exists():
        time.sleep(0.5)  # the proxy has passed the beginning on
        os.kill(os.getpid(), signal.SIGKILL)
    yield body[len(body) // 2 :]
