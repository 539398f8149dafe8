import os

import pytest
import time_machine
from django.apps import apps
from django.test import Client
from django.utils import timezone, translation
from hypothesis import HealthCheck, settings

from concordance import shipped
from concordance.models import Subject
from concordance.terms.vocabularies import load_translator
from metadata_tool.search.index import fulltext
from tests.cast import Cast
from tests.mail import MailServer

pytest.register_assert_rewrite("tests.sequences.promises")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"A skip is a failure under CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def _english():
    """Tests read the messages in English. Pages are German, unless a test's client asks otherwise."""
    with translation.override("en"):
        yield


@pytest.fixture
def vocabularies(db):
    """A test that commits empties all tables at its end, the shipped vocabularies too."""
    if not Subject.objects.exists():
        shipped.load(apps)
        fulltext.remove(None)  # Django does not know that table, so it has left it full


@pytest.fixture
def translator(vocabularies):
    return load_translator()


@pytest.fixture
def cast(vocabularies):
    return Cast.create()


@pytest.fixture
def clock():
    """It starts at noon, so that no midnight comes by itself. `clock.shift` moves it on."""
    with time_machine.travel(timezone.localtime().replace(hour=12).timestamp()) as traveller:
        yield traveller


@pytest.fixture
def client_for():
    def logged_in(actor):
        client = Client(headers={"Accept-Language": "en"})
        client.force_login(actor.user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return logged_in


@pytest.fixture
def mail_server(settings):
    server = MailServer()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    server.start()
    yield server
    server.stop()
