import pytest
from django.db import connection
from django.test import Client

from metadata_tool.libraries.models import Token, UsualFormat
from tests.cast import member
from tests.pages.forms import texts
from tests.portal.test_reading_while_writing import a_writer


def chosen(client, query=""):
    return client.get(f"/tool/downloads/{query}").context["format"].name


def test_the_page_opens_with_the_format_of_the_librarys_last_download(cast, client_for):
    manager, colleague = client_for(cast.owner), client_for(member(cast.owner.library, "reader"))
    assert chosen(colleague) == "metalib"
    for name in ("xlsx", "csv"):
        manager.get(f"/exports/OWN/{name}")
        assert chosen(colleague) == name
    assert texts(colleague.get("/tool/downloads/"), "//*[@id='export']//code")[0].count("/exports/OWN/csv?") == 1
    assert chosen(colleague, "?format=mab") == "mab"
    assert chosen(client_for(cast.copier)) == "metalib"


def test_publications_have_a_format_of_their_own(cast, client_for):
    manager = client_for(cast.owner)
    manager.get("/exports/OWN/kobv-txt")
    assert chosen(manager, "?kind=publication") == "marcxml"
    manager.get("/exports/OWN/json?kind=publication")
    assert (chosen(manager), chosen(manager, "?kind=publication")) == ("kobv-txt", "json")


def test_only_a_persons_download_is_a_choice(cast, client_for):
    manager = client_for(cast.owner)
    partner = Client(headers={"Authorization": f"Bearer {Token.issue(cast.owner.library)}"})
    answers = [
        partner.get("/exports/OWN/mab"),
        manager.get("/tool/downloads/?format=mab"),
        manager.get("/exports/OWN/mab?report=1"),
        manager.head("/exports/OWN/mab"),
        manager.get("/exports/OWN/mab?since=gestern"),
    ]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 200, 400]
    assert chosen(manager) == "metalib"


def test_a_format_that_this_release_lacks_is_passed_over(cast, client_for):
    UsualFormat.objects.create(library=cast.owner.library, kind="resource", format="unknown")
    assert chosen(client_for(cast.owner)) == "metalib"


@pytest.mark.django_db(transaction=True)
def test_a_download_does_not_wait_for_a_delivery(cast, client_for):
    cast.publish()
    manager = client_for(cast.owner)
    with a_writer():
        assert b"Zentralblatt" in manager.get("/exports/OWN/csv").getvalue()
    assert chosen(manager) == ("metalib" if connection.vendor == "sqlite" else "csv")
