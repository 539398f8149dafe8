"""What managers do with their library's members."""

import secrets

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from .actors import Actor
from .models import MadeAccount, Member, Role


@transaction.atomic
def add_member(actor: Actor, username: str, email: str, role: str) -> tuple[User, bool]:
    """Add an account, and say whether it is new. An existing account is never changed: it is not ours."""
    actor.require(Role.MANAGER)
    user = User.objects.filter(username__iexact=username).first()
    is_new = user is None
    if user is None:
        # A password that nobody knows, not an unusable one: Django sends no reset mail for those.
        user = User.objects.create_user(username, email, secrets.token_urlsafe(32))
        MadeAccount.objects.create(user=user, library=actor.own_library, email=user.email)
    elif email and email.casefold() != user.email.casefold():
        raise ValidationError(
            _("This user name is taken. Choose another, or leave the e-mail address empty to add that account.")
        )
    if not Member.objects.get_or_create(user=user, library=actor.own_library, defaults={"role": role})[1]:
        raise ValidationError(_("This account is a member already."))
    return user, is_new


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
