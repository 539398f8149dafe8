"""A manager has a new colleague's link mailed."""

import re

from tests.pages.forms import filled_form, texts

MEMBERS, FORM = "/tool/members/", "//form[.//*[@name='username']]"
COLLEAGUE = {"username": "neu", "email": "neu@example.org"}


def add(client, **values):
    return client.post(MEMBERS, filled_form(client, MEMBERS, FORM, **COLLEAGUE | values))


def test_the_link_that_the_page_shows_is_mailed(cast, client_for, mail_server):
    (link,) = texts(add(client_for(cast.owner)), "//code")
    assert re.findall(r"http\S+", mail_server.take()["neu@example.org"].get_content()) == [link]


def test_a_program_that_does_not_ask_sends_no_mail(cast, client_for, mail_server):
    assert texts(client_for(cast.owner).post(MEMBERS, COLLEAGUE | {"role": "editor"}), "//code")
    assert mail_server.take() == {}


def test_an_account_that_exists_gets_no_mail(cast, client_for, mail_server):
    assert texts(add(client_for(cast.owner), username="cop-manager", email=""), "//code")
    assert mail_server.take() == {}


def test_a_server_that_is_down_leaves_the_link_to_pass_on(cast, client_for, mail_server):
    mail_server.stop()
    page = add(client_for(cast.owner))
    assert "could not be sent" in page.text
    assert texts(page, "//code")
