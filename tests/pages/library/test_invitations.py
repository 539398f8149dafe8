from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.utils import timezone

from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Invitation, Member
from metadata_tool.released.wrappers import add_member
from tests.pages.forms import texts
from tests.pages.library.test_password_links import make_account, sets_password


def add(client, username, email=""):
    return client.post("/tool/members/", {"username": username, "email": email, "role": "editor"}, follow=True)


def names(actor):
    return sorted(actor.library.members.values_list("user__username", flat=True))


@pytest.mark.parametrize("typed", ["Köhler", "KÖHLER", "köhler"])
@pytest.mark.parametrize("email", ["", "k@cop.example", "anders@own.example"])
def test_a_taken_name_is_reported_and_gives_and_shows_nothing(cast, client_for, typed, email):
    User.objects.create_user("köhler", "k@cop.example").memberships.create(library=cast.copier.library)
    manager = client_for(cast.owner)
    assert "is taken" in add(manager, typed, email).text
    assert "k@cop.example" not in manager.get("/tool/members/").text
    assert (names(cast.owner), User.objects.filter(username__endswith="hler").count()) == (["own-manager"], 1)


def test_the_invited_account_accepts_with_the_link(cast, client_for):
    manager, invited = client_for(cast.owner), client_for(cast.copier)
    (link,) = texts(add(manager, "cop-manager"), "//code")
    assert "Bibliothek OWN offers your account the role “Editor”" in invited.get(link).text
    assert names(cast.owner) == ["own-manager"]
    assert texts(invited.post(link, {"accept": ""}, follow=True), "//h1") == ["Bibliothek OWN"]
    assert Member.objects.get(user=cast.copier.user, library=cast.owner.library).role == "editor"
    assert "cop-manager@example.org" in manager.get("/tool/members/").text


def test_an_account_without_a_library_accepts_too(cast, client_for):
    lone = User.objects.create_user("allein")
    client_for(Actor(user=lone)).post(texts(add(client_for(cast.owner), "allein"), "//code")[0], {"accept": ""})
    assert names(cast.owner) == ["allein", "own-manager"]


ENDINGS = {
    "declined": lambda cast, manager, invited, link: invited.post(link, {"decline": ""}),
    "withdrawn": lambda cast, manager, invited, link: manager.post(
        f"/tool/members/invitations/{Invitation.objects.get().pk}/withdraw/"
    ),
    "replaced": lambda cast, manager, invited, link: add(manager, "cop-manager"),
    "expired": lambda cast, manager, invited, link: Invitation.objects.update(
        expires_at=timezone.now() - timedelta(seconds=1)
    ),
    "used, and then removed": lambda cast, manager, invited, link: (
        invited.post(link, {"accept": ""}),
        cast.owner.library.members.get(user=cast.copier.user).delete(),
    ),
    "added by the central office, and then removed": lambda cast, manager, invited, link: (
        cast.owner.library.members.create(user=cast.copier.user).delete()
    ),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_invitation_ends(cast, client_for, ending):
    manager, invited = client_for(cast.owner), client_for(cast.copier)
    (link,) = texts(add(manager, "cop-manager"), "//code")
    ENDINGS[ending](cast, manager, invited, link)
    assert (invited.post(link, {"accept": ""}).status_code, names(cast.owner)) == (404, ["own-manager"])


def test_an_account_that_a_library_kept_for_itself_is_no_way_into_another(cast, client_for):
    """COP means a colleague of that name, and sends the link to her."""
    assert sets_password(make_account(client_for(cast.owner)))
    kept = client_for(Actor(user=User.objects.get(username="neu")))
    (link,) = texts(add(client_for(cast.copier), "neu"), "//code")
    assert "/invitations/" not in kept.get("/tool/").text
    assert client_for(cast.stranger).post(link, {"accept": ""}).status_code == 404
    assert names(cast.copier) == ["cop-manager"]


def test_add_member_tells_whether_the_account_is_new(cast):
    assert [add_member(cast.owner, name, "", "reader")[1] for name in ("neu", "cop-manager")] == [True, False]
    assert names(cast.owner) == ["neu", "own-manager"]
