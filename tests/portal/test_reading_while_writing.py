"""No read waits for a delivery that is being stored."""

import threading
from contextlib import contextmanager

import pytest
from django.db import connection, transaction
from django.test import Client
from django.utils import timezone

from metadata_tool.catalogue.locks import lock_deliveries
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.models import Token
from tests.cast import previewed
from tests.portal.test_route_rights import ROUTES, address, world  # noqa: F401

pytestmark = pytest.mark.django_db(transaction=True)
ASKING_FORMS = ("resources:chain", "resources:class", "resources:suggestions", "publications:check_form")


@contextmanager
def a_writer():
    """It holds its locks until the block ends. It gives up only so that a request which waits fails the test."""
    writing, done, outcome = threading.Event(), threading.Event(), []

    def write():
        with transaction.atomic():
            lock_deliveries()
            Entry.objects.update(changed_at=timezone.now())
            writing.set()
            outcome.append(done.wait(90))
        connection.close()

    thread = threading.Thread(target=write)
    thread.start()
    writing.wait()
    try:
        yield
    finally:
        done.set()
        thread.join()
    assert outcome == [True], "A request waited for the writer."


def test_every_page_and_download_is_answered(world, cast, client_for):  # noqa: F811
    _actors, values = world
    abandoned = previewed(cast.owner, "Name\nVerwaist\n")
    Delivery.objects.filter(pk=abandoned.pk).update(status="running")
    manager, office = client_for(cast.owner), client_for(cast.central)
    program = Client(headers={"Authorization": f"Bearer {Token.issue(cast.owner.library, can_write=True)}"})
    pages = [address(name, route, values) for name, route in ROUTES.items() if route.method == "get"]
    interfaces = [
        "/exports/OWN/marcxml",
        "/oai?verb=ListRecords&metadataPrefix=oai_dc",
        "/api/v1/resources?q=Zentralblatt",
        f"/api/v1/deliveries/{abandoned.pk}",
        f"/transfer/{values['title_entry']}/",
    ]
    in_admin = ["/admin/", "/admin/catalogue/entry/", f"/admin/auth/user/{cast.owner.user.pk}/change/"]
    with a_writer():
        answers = [program.get(url) for url in interfaces] + [office.get(url) for url in in_admin]
        assert {answer.status_code for answer in answers} == {200}
        answers += [manager.get(url) for url in pages]
        answers += [manager.post(address(name, ROUTES[name], values), {"acting_for": "OWN"}) for name in ASKING_FORMS]
        assert [answer.request["PATH_INFO"] for answer in answers if answer.status_code >= 500] == []
        assert all(answer.getvalue() for answer in answers if answer.streaming)
    program.get(interfaces[3])
    assert Token.objects.latest("pk").last_used_on == timezone.localdate()
    assert Delivery.objects.get(pk=abandoned.pk).status == "failed"
