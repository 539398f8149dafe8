import csv
import io
from datetime import timedelta

import pytest
from lxml import html

from metadata_tool.exchange.models import Delivery
from metadata_tool.libraries.models import Face, Library
from tests.cast import member, previewed
from tests.pages.forms import texts


def steps(client, **headers):
    found = html.fromstring(client.get("/tool/", headers=headers).text).xpath("//*[@id='first-steps']")
    return found[0] if found else None


def links(client):
    return steps(client).xpath(".//a/@href")


@pytest.mark.parametrize(
    ("role", "expected"),
    [
        ("reader", {"/tool/catalogue/"}),
        ("editor", {"/tool/deliveries/", "/libraries/OWN/", "/tool/portal/free/"}),
        ("manager", {"/tool/deliveries/", "/libraries/OWN/", "/tool/library/#proxy", "/tool/library/"}),
    ],
)
def test_each_role_gets_only_steps_that_it_can_do(cast, client_for, role, expected):
    client = client_for(cast.owner if role == "manager" else member(cast.owner.library, role))
    assert set(links(client)) >= expected
    assert {client.get(link).status_code for link in links(client)} == {200}
    assert ("proxy" in steps(client).text_content()) == (role != "reader")


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_example_is_a_list_that_is_published_without_a_question(cast, client_for, language):
    table, file = steps(client_for(cast.owner), **{"Accept-Language": language}), io.StringIO()
    csv.writer(file).writerows([cell.text for cell in row] for row in table.iter("tr"))
    in_the_browser = [("type", "Datenbank")]  # the step "Columns" opens with this default
    counts = previewed(cast.owner, file.getvalue(), defaults=in_the_browser).summary["counts"]
    assert (counts["created"], counts.get("drafts", 0)) == (2, 0)


def test_the_first_step_follows_a_begun_delivery_and_drafts(cast, client_for):
    client = client_for(cast.owner)
    delivery = previewed(cast.owner, "Name\nListe\n")
    assert links(client)[0] == delivery.get_absolute_url()
    Delivery.objects.update(status="failed")
    assert links(client)[0] == "/tool/deliveries/"
    cast.draft()
    assert links(client)[0] == "#drafts"
    cast.publish()
    assert links(client)[0] == "/libraries/OWN/"
    assert steps(client_for(member(cast.owner.library, "reader"))) is None


def test_what_is_set_counts_as_done(cast, client_for):
    client, library = client_for(cast.owner), cast.owner.library
    assert texts(client.get("/tool/"), "//li[@class='is-done']") == []
    Library.objects.update(proxy_template="https://proxy.example/login?url={url}")
    Face.objects.create(library=library, colour="#005aa0")
    member(library, "editor")
    assert len(texts(client.get("/tool/"), "//li[@class='is-done']")) == 3


def test_the_steps_go_a_month_after_the_first_holding_and_not_before_it(cast, client_for, clock):
    cast.publish()
    clock.shift(timedelta(days=29))
    assert steps(client_for(cast.owner)) is not None
    clock.shift(timedelta(days=2))
    assert steps(client_for(cast.owner)) is None
    assert steps(client_for(cast.copier)) is not None


def test_an_editor_who_closes_them_does_not_take_them_from_the_manager(cast, client_for):
    editor = client_for(member(cast.owner.library, "editor"))
    for _twice in range(2):
        assert editor.post("/tool/first-steps/close/").url == "/tool/"
    assert steps(editor) is None
    assert steps(client_for(cast.owner)) is not None
