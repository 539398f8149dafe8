"""Real worker processes on the test's own database."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django_tasks_db.models import DBTaskResult

from concordance.models import Heading
from metadata_tool.vocabularies.models import Upload
from metadata_tool.vocabularies.recovering import recover
from tests.exchange.incoming.test_killed_worker import wait_until
from tests.installation import Installation
from tests.vocabularies.files import PREFIXES

pytestmark = pytest.mark.django_db(transaction=True)
COUNT = 12_000


@pytest.fixture
def upload(cast, client_for):
    lines = (f'n:{n}-0 :preferredNameForTheSubjectHeading "Wort {n}" .\n' for n in range(COUNT))
    file = SimpleUploadedFile("gnd.ttl", "".join([PREFIXES, *lines]).encode())
    client_for(cast.central).post("/admin/vocabularies/upload/add/", {"file": file, "scheme": "gnd"})
    return Upload.objects.filter(finished=False).get()


def loaded():
    return Heading.objects.filter(text__startswith="Wort ").count()


def test_the_next_worker_takes_a_load_up_again(upload):
    with Installation.of_this_test().start("work") as worker:
        try:
            wait_until(loaded)
            recover()
            assert DBTaskResult.objects.count() == 1
        finally:
            worker.kill()
    assert loaded() < COUNT
    with Installation.of_this_test().start("work") as worker:
        try:
            wait_until(Upload.objects.filter(finished=True).exists)
        finally:
            worker.terminate()
    assert (loaded(), f"loaded: {COUNT}." in Upload.objects.get().report) == (COUNT, True)


def test_a_load_that_kills_three_workers_is_given_up(upload):
    for _worker in range(3):
        recover()
        DBTaskResult.objects.ready().get().claim("dead")
    recover()
    assert "interrupted three times" in Upload.objects.get(finished=True).report
    assert not upload.file.storage.exists(upload.file.name)
