"""What managers do with their library's members."""

import secrets
from typing import NamedTuple

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from .actors import Actor
from .invitations import invite
from .models import MadeAccount, Member, Role
from .passwords import first_link, is_kept_by


class Admission(NamedTuple):
    user: User
    is_new: bool  # then it is a member, and otherwise only invited
    link: str  # a path for the manager to pass on: to set the password, or to accept the invitation


@transaction.atomic
def admit(actor: Actor, username: str, email: str, role: str) -> Admission:
    """Make an account, or invite the one that has exactly this name. An existing account is never changed."""
    actor.require(Role.MANAGER)
    library, user = actor.own_library, account_like(username)
    if user is None:
        # A password that nobody knows, not an unusable one: Django sends no reset mail for those.
        user = User.objects.create_user(username, email, secrets.token_urlsafe(32))
        MadeAccount.objects.create(user=user, library=library, email=user.email)
    elif library.members.filter(user=user).exists():
        raise ValidationError(_("This account is a member already."))
    elif user.username != username or (email and not (is_kept_by(user, library) and email == user.email)):
        raise ValidationError(
            _(
                "This user name is taken. Choose another. "
                "To invite the account that has it, spell it exactly and leave the e-mail address empty."
            )
        )
    elif not is_kept_by(user, library):
        return Admission(user, is_new=False, link=invite(actor, user, role))
    Member.objects.create(user=user, library=library, role=role)
    return Admission(user, is_new=True, link=first_link(actor, user) or "")


def account_like(username: str) -> User | None:
    """Whatever its case. SQLite would ignore only the case of ASCII letters."""
    wanted = User.normalize_username(username).casefold()
    alike = [name for name in User.objects.values_list("username", flat=True) if name.casefold() == wanted]
    if not alike:
        return None
    return User.objects.get(username=username if username in alike else alike[0])


@transaction.atomic
def change_member(actor: Actor, member: Member, role: str | None) -> None:
    """Give another role, or with None end the membership."""
    actor.require(Role.MANAGER)
    if role is not None and role not in Role.values:
        raise ValidationError(_("There is no such role."))
    members = actor.own_library.members
    can_log_in = members.select_for_update(of=["self"]).filter(role=Role.MANAGER, user__is_active=True)
    managers = list(can_log_in.order_by("pk").values_list("pk", flat=True))
    if managers == [member.pk] and role != Role.MANAGER:
        raise ValidationError(_("A library needs a manager. Name another one first."))
    stored = members.select_for_update().filter(pk=member.pk).first()
    if stored and role is None:
        stored.delete()
    elif stored and role and role != stored.role:
        stored.role = role
        stored.save()


def names_known_to(actor: Actor, usernames: set[str]) -> set[str]:
    """Who of another library's staff did something is that library's own business."""
    if actor.central:
        return usernames
    members = actor.own_library.members.filter(user__username__in=usernames)
    return set(members.values_list("user__username", flat=True))
