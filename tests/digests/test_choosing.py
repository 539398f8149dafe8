import pytest

from metadata_tool.digests.models import Subscription
from tests.cast import adopt, in_days, member
from tests.digests.steps import run
from tests.pages.forms import filled_form, texts

PAGE = "/tool/digest/"


def save(client, **changes):
    return client.post(PAGE, filled_form(client, PAGE, "//main//form", **changes), follow=True)


def test_a_reader_switches_it_on_for_another_address_and_off_again(cast, client_for, mail_server):
    reader = member(cast.owner.library, "reader")
    client = client_for(reader)
    adopt(cast.owner, cast.publish(), licence_end=in_days(3))
    assert client.get("/tool/").text.count(f'href="{PAGE}"') == 2
    values = filled_form(client, PAGE, "//main//form")
    assert ("is_on" in values, values["address"], values["language"]) == (False, [reader.user.email], ["en"])

    assert "is switched on" in save(client, is_on="on", address="team@own.example").text
    run()
    assert mail_server.take()["team@own.example"]["List-Unsubscribe"] == f"<http://testserver{PAGE}>"
    reader.user.refresh_from_db()
    assert reader.user.email == "own-reader@example.org"
    assert "goes to team@own.example" in client.get("/tool/").text
    assert "The last digest was sent" in client.get(PAGE).text

    assert "is switched off" in save(client, is_on=[]).text
    adopt(cast.owner, cast.publish(), licence_end=in_days(4))
    assert (run().status, mail_server.take()) == (0, {})


def test_it_follows_the_accounts_address_unless_another_was_entered(cast, client_for):
    save(client_for(cast.owner), is_on="on")
    cast.owner.user.email = "neu@own.example"
    cast.owner.user.save()
    assert Subscription.objects.get().address == "neu@own.example"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"address": ""}, "Enter the address"),
        ({"address": "a@b.example\r\nBcc: c@d.example"}, "valid email address"),
        ({"topics": []}, "at least one topic"),
        ({"language": "xx"}, "valid choice"),
    ],
)
def test_bad_input_is_named_at_its_field(cast, client_for, changes, words):
    (error,) = texts(save(client_for(cast.owner), is_on="on", **changes), "//*[contains(@class, 'invalid-feedback')]")
    assert words in error
    assert not Subscription.objects.exists()


def test_the_page_says_why_no_mail_would_come(cast, client_for, settings):
    assert "cannot send e-mail yet" in client_for(cast.owner).get(PAGE).text
    settings.EMAIL_HOST = "127.0.0.1"
    assert "notice-warning" not in client_for(cast.owner).get(PAGE).text
    assert "a member of none" in client_for(cast.central).get(PAGE).text


@pytest.mark.parametrize("page", ["/elsewhere.example/", "..//elsewhere.example/", "%5Celsewhere.example", "a%0Ab"])
def test_a_link_leads_to_no_other_site(cast, client_for, page):
    answer = client_for(cast.owner).get(f"/tool/for/OWN/{page}")
    assert answer.status_code == 404 or answer.url.startswith("/tool/")


def test_a_member_learns_that_their_address_was_refused(cast, client_for, mail_server):
    client = client_for(cast.owner)
    adopt(cast.owner, cast.publish(), licence_end=in_days(3))
    save(client, is_on="on", address="tipfehler@own.example")
    mail_server.refused.add("tipfehler@own.example")
    run()
    assert all("Is the address right?" in client.get(url).text for url in ("/tool/", PAGE))
    assert "Is the address right?" not in save(client, address="richtig@own.example").text
    assert (run().status, list(mail_server.take())) == (0, ["richtig@own.example"])
