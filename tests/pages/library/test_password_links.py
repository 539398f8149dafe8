"""A manager holds the first link of each account that they make, and chooses its e-mail address."""

import importlib
import re
from io import StringIO

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from metadata_tool.libraries.models import MadeAccount, Member
from tests.pages.forms import filled_form, texts

CHOSEN = "another-long-one"


def make_account(client):
    page = client.post("/tool/members/", {"username": "neu", "email": "leitung@own.example", "role": "editor"})
    return texts(page, "//code")[0]


def sets_password(link, client=None):
    client = client or Client()
    client.post(client.get(link).get("Location", link), {"new_password1": CHOSEN, "new_password2": CHOSEN})
    return User.objects.get(username="neu").check_password(CHOSEN)


def mailed_links(mailoutbox, address="leitung@own.example"):
    mailoutbox.clear()
    Client().post("/accounts/password_reset/", {"email": address})
    return [re.search(r"http://\S+", mail.body)[0] for mail in mailoutbox]


def add_user(*arguments):
    told = StringIO()
    call_command("add_user", "neu", *arguments, stdout=StringIO(), stderr=told)
    return told.getvalue()


def in_admin(office, **changes):
    url = f"/admin/auth/user/{User.objects.get(username='neu').pk}/change/"
    values = filled_form(office, url, "//form[@id='user_form']", **changes)
    return office.post(url, {key: value for key, value in values.items() if value is not None}, follow=True)


def by_manager(client, **change):
    client.post(f"/tool/members/{Member.objects.get(user__username='neu').pk}/", change)


CHANGES = {
    "removed": lambda manager, office: by_manager(manager, remove=""),
    "another role": lambda manager, office: by_manager(manager, role="manager"),
    "a role and back": lambda manager, office: [by_manager(manager, role=role) for role in ("reader", "editor")],
    "a role elsewhere": lambda manager, office: add_user("--library", "COP", "--role", "reader"),
    "central": lambda manager, office: add_user("--central"),
    "central in the admin": lambda manager, office: in_admin(office, is_superuser="on"),
    "central and back": lambda manager, office: [in_admin(office, is_superuser=value) for value in ("on", None)],
    "central by a program": lambda manager, office: User.objects.filter(username="neu").update(is_superuser=True),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_link_ends_when_the_accounts_memberships_or_powers_change(cast, client_for, mailoutbox, change):
    manager = client_for(cast.owner)
    link = make_account(manager)
    (mailed,) = mailed_links(mailoutbox)
    CHANGES[change](manager, client_for(cast.central))
    assert (sets_password(link), sets_password(mailed)) == (False, False)


def test_a_link_that_is_open_in_a_browser_ends_too(cast, client_for, client):
    form = client.get(make_account(client_for(cast.owner))).url
    add_user("--central")
    assert not sets_password(form, client)


def test_saving_the_same_role_ends_no_link(cast, client_for):
    manager = client_for(cast.owner)
    link = make_account(manager)
    by_manager(manager, role="editor")
    assert sets_password(link)


@pytest.mark.parametrize("change", ["removed", "a role elsewhere", "central"])
def test_the_address_that_a_manager_typed_opens_nothing_else(cast, client_for, mailoutbox, change):
    manager = client_for(cast.owner)
    make_account(manager)
    CHANGES[change](manager, None)
    assert mailed_links(mailoutbox) == []
    add_user("--email", "selbst@cop.example")
    assert sets_password(*mailed_links(mailoutbox, "selbst@cop.example"))


def test_an_account_that_was_handed_over_gets_its_mail_whatever_its_roles(cast, client_for, mailoutbox):
    assert sets_password(make_account(client_for(cast.owner)))
    add_user("--library", "COP", "--role", "reader")
    assert len(mailed_links(mailoutbox)) == 1


def test_a_manager_gets_a_new_link_only_until_the_account_is_handed_over(cast, client_for):
    manager = client_for(cast.owner)
    first = make_account(manager)
    by_manager(manager, remove="")
    second = make_account(manager)
    renew = f"/tool/members/{Member.objects.get(user__username='neu').pk}/link/"
    (third,) = texts(manager.post(renew), "//code")
    assert manager.get(renew).url == "/tool/members/"
    assert [sets_password(link) for link in (first, second, third)] == [False, False, True]
    assert texts(manager.post(renew, follow=True), "//code") == []


def test_a_manager_gets_no_link_for_an_account_that_opens_more(cast, client_for):
    manager = client_for(cast.owner)
    make_account(manager)
    add_user("--library", "COP", "--role", "reader")
    for member in Member.objects.filter(library__code__in=["OWN", "COP"]):
        client = client_for(cast.owner if member.library.code == "OWN" else cast.copier)
        assert texts(client.post(f"/tool/members/{member.pk}/link/", follow=True), "//code") == []


def test_the_central_office_is_told_who_made_an_account_that_it_raises(cast, client_for):
    make_account(client_for(cast.owner))
    assert add_user("--library", "OWN", "--role", "reader") == ""
    assert "a manager of OWN kurz" in in_admin(client_for(cast.central), is_superuser="on").text
    assert "a manager of OWN kurz" in add_user("--library", "COP", "--role", "reader")


def test_an_unused_account_of_the_first_release_counts_as_its_first_librarys(cast, client_for, mailoutbox):
    manager = client_for(cast.owner)
    make_account(manager)
    MadeAccount.objects.all().delete()
    importlib.import_module("metadata_tool.libraries.migrations.0004_earlier_accounts").note_unused_accounts(apps, None)
    assert texts(manager.get("/tool/members/"), "//button[contains(., 'New link')]") == ["New link: neu"]
    add_user("--library", "COP", "--role", "reader")
    assert mailed_links(mailoutbox) == []
