import re

import pytest
from django.contrib.auth.models import User
from django.test import Client

from metadata_tool.libraries.models import Member, Token
from tests.cast import PASSWORD, member
from tests.pages.forms import texts

NEW_PASSWORD = {"new_password1": "another-long-one", "new_password2": "another-long-one"}


def log_in(name, password):
    return Client().post("/accounts/login/", {"username": name, "password": password}).status_code


def set_password(link):
    client = Client()
    client.post(client.get(link).url, NEW_PASSWORD)


def test_logins_are_throttled_for_one_name_only(cast):
    assert [log_in("own-manager", "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert (log_in("own-manager", PASSWORD), log_in("cop-manager", PASSWORD)) == (429, 302)


def test_a_password_is_changed(cast, client_for):
    client_for(cast.owner).post("/accounts/password_change/", NEW_PASSWORD | {"old_password": PASSWORD})
    assert (log_in("own-manager", PASSWORD), log_in("own-manager", "another-long-one")) == (200, 302)


def test_a_password_is_reset_by_mail(cast, client, mailoutbox):
    client.post("/accounts/password_reset/", {"email": cast.owner.user.email})
    set_password(re.search(r"http://\S+", mailoutbox[0].body)[0])
    assert log_in("own-manager", "another-long-one") == 302


def test_a_manager_invites_a_new_member(cast, client_for):
    page = client_for(cast.owner).post(
        "/tool/members/", {"username": "neu", "email": "neu@example.org", "role": "editor"}
    )
    set_password(texts(page, "//code")[0])
    assert (log_in("neu", "another-long-one"), Member.objects.get(user__username="neu").role) == (302, "editor")


def test_adding_an_existing_account_gives_no_hold_on_it(cast, client_for):
    client = client_for(cast.owner)
    refused = client.post("/tool/members/", {"username": "central", "email": "mine@example.org", "role": "reader"})
    added = client.post("/tool/members/", {"username": "central", "role": "reader"}, follow=True)
    assert "is taken" in refused.text
    assert "/accounts/reset/" not in added.text
    assert User.objects.get(username="central").email == "central@example.org"


def test_the_last_manager_stays(cast, client_for):
    client, own = client_for(cast.owner), Member.objects.get(user=cast.owner.user)
    other = Member.objects.get(user=member(cast.owner.library, "reader").user)
    assert "needs a manager" in client.post(f"/tool/members/{own.pk}/", {"remove": ""}, follow=True).text
    client.post(f"/tool/members/{other.pk}/", {"role": "manager"})
    client.post(f"/tool/members/{own.pk}/", {"remove": ""})
    assert list(cast.owner.library.members.all()) == [other]
    assert client.get("/tool/").status_code == 403


@pytest.mark.parametrize("change", [{"remove": ""}, {"role": "editor"}])
def test_a_deactivated_manager_does_not_count(cast, client_for, change):
    client, own = client_for(cast.owner), Member.objects.get(user=cast.owner.user)
    former = User.objects.create_user("ehemalig", is_active=False)
    theirs = Member.objects.create(user=former, library=cast.owner.library, role="manager")
    assert "needs a manager" in client.post(f"/tool/members/{own.pk}/", change, follow=True).text
    client.post(f"/tool/members/{theirs.pk}/", change)
    assert list(cast.owner.library.members.filter(role="manager")) == [own]


def test_a_role_counts_only_in_its_library(cast, client_for):
    Member.objects.create(user=cast.owner.user, library=cast.copier.library, role="reader")
    client = client_for(cast.owner)
    assert client.post("/tool/switch/", {"library": "STR"}).status_code == 404
    assert texts(client.post("/tool/switch/", {"library": "COP"}, follow=True), "//h1") == ["Bibliothek COP"]
    assert client.get("/tool/members/").status_code == 403


def test_a_token_is_shown_once_and_can_be_revoked(cast, client_for, client):
    manager = client_for(cast.owner)
    (secret,) = texts(manager.post("/tool/tokens/", {"label": "OPAC"}), "//*[@id='secret']")
    headers = {"Authorization": f"Bearer {secret}"}
    assert secret not in manager.get("/tool/tokens/").text
    assert client.get("/exports/OWN/json", headers=headers).status_code == 200
    manager.post(f"/tool/tokens/{Token.objects.get().pk}/revoke/")
    assert client.get("/exports/OWN/json", headers=headers).status_code == 401
