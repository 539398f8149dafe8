import re

import pytest
from django.contrib.auth.models import User
from django.test import Client

from metadata_tool.libraries.models import Library
from tests.cast import add_library
from tests.pages.admin.test_admin import office, submit  # noqa: F401
from tests.pages.forms import filled_form, texts

ADD = "/admin/libraries/library/add/"
THREE = {"code": "NEU", "short_name": "Neustadt", "name": "Stadtbibliothek <Neustadt> & Land"}


@pytest.fixture
def add(office):  # noqa: F811
    return lambda **values: submit(office, ADD, **THREE | values)


def link_in(answer):
    return texts(answer, "//*[@id='link']")[0]


def sets_a_password(link):
    client = Client()
    form = client.get(link, follow=True)
    passwords = dict.fromkeys(("new_password1", "new_password2"), "Lesesaal-im-Winter-7")
    return client.post(form.request["PATH_INFO"], passwords).status_code == 302


def roles(code="NEU"):
    return list(Library.objects.get(code=code).members.values_list("user__username", "role"))


def test_three_things_make_a_library(add):
    assert add().url == "/admin/libraries/library/"
    assert roles() == []


def test_a_program_posts_the_released_form(cast, office):  # noqa: F811
    details = {
        **THREE,
        **{"address": "Weg 1", "region": "Nord", "isil": "DE-1", "opening_hours_url": "https://neu.example/zeiten"},
        **{"cd_rom_server_url": "https://cd.neu.example/", "proxy_template": "https://proxy.example/login?url={url}"},
    }
    members = {"TOTAL_FORMS": 1, "INITIAL_FORMS": 0, "0-user": cast.owner.user.pk, "0-role": "editor"}
    answer = office.post(ADD, details | {f"members-{key}": value for key, value in members.items()} | {"_save": ""})
    assert answer.url == "/admin/libraries/library/"
    assert Library.objects.values(*details).get(code="NEU") == details
    assert roles() == [("own-manager", "editor")]


def test_without_a_mail_server_the_link_is_to_be_passed_on(add, mailoutbox):
    answer = add(manager_email="leitung@neu.example")
    assert ("No mail was sent" in answer.text, mailoutbox) == (True, [])
    assert "no-store" in answer["Cache-Control"]
    assert roles() == [("leitung@neu.example", "manager")]
    assert [sets_a_password(link_in(answer)) for _ in range(2)] == [True, False]


def test_with_a_mail_server_the_link_is_sent_in_the_installations_language(add, mail_server):
    answer = add(manager_email="leitung@neu.example", manager_name="leitung")
    (mail,) = mail_server.take().values()
    assert "was sent to leitung@neu.example" in answer.text
    assert (mail["To"], mail["Subject"]) == ("leitung@neu.example", f"Einladung zum Metadata-Tool: {THREE['name']}")
    assert "„leitung“" in mail.get_content()
    assert sets_a_password(re.search(r"http://\S+", mail.get_content())[0])


def test_a_mail_server_that_is_away_costs_neither_the_library_nor_the_link(add, mail_server):
    mail_server.stop()
    answer = add(manager_email="leitung@neu.example")
    assert "refused" in texts(answer, "//*[@role='alert']")[0]
    assert sets_a_password(link_in(answer))


def test_an_account_that_exists_joins_only_by_accepting(add, cast, client_for, mail_server):
    link = link_in(add(manager_name="own-manager"))
    assert (roles(), list(mail_server.take())) == ([], ["own-manager@example.org"])
    client_for(cast.owner).post(link, {"accept": ""})
    assert roles() == [("own-manager", "manager")]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"manager_name": "OWN-manager"}, "is taken"),
        ({"manager_name": "own-manager", "manager_email": "wer@neu.example"}, "is taken"),
        ({"manager_email": "o'neill@neu.example"}, "cannot be a user name"),
        ({"manager_email": "keine Adresse"}, "valid email"),
        ({"manager_name": "zwei Wörter"}, "valid username"),
        ({"manager_name": "neu", "code": "OWN"}, "already exists"),
    ],
)
def test_bad_input_stores_nothing_and_stays_in_the_form(add, values, cause):
    before = Library.objects.count(), User.objects.count()
    answer = add(**values)
    assert cause in " ".join(texts(answer, "//*[contains(@class, 'errorlist')]"))
    assert 'value="Neustadt"' in answer.text
    assert (Library.objects.count(), User.objects.count()) == before


def test_a_manager_is_invited_later_and_a_lost_link_is_replaced(office):  # noqa: F811
    page = f"/admin/libraries/library/{add_library('NEU').pk}/invite/"
    assert texts(office.get("/admin/libraries/library/"), f"//a[@href='{page}']") == ["Invite a manager"]
    assert "Please enter an e-mail address" in office.post(page, {"manager_name": ""}).text
    lost = link_in(office.post(page, {"manager_name": "leitung"}))
    new = link_in(office.post(page, filled_form(office, page, "//form[@id='invite']")))
    assert (sets_a_password(lost), sets_a_password(new)) == (False, True)
    assert "a member already" in office.post(page, {"manager_name": "leitung"}).text
