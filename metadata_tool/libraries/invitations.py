"""An account that exists joins a library only by its own will."""

import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from .actors import Actor
from .models import Invitation, Member, Role, Token


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now()).select_related("user", "library")


def invite(actor: Actor, user: User, role: str) -> str:
    """The path to pass on, which cannot be had again. It ends an earlier invitation of this account."""
    actor.require(Role.MANAGER)
    secret, expires_at = secrets.token_urlsafe(24), timezone.now() + timedelta(days=Invitation.DAYS)
    values = {"role": role, "digest": Token.digest_of(secret), "expires_at": expires_at}
    Invitation.objects.update_or_create(user=user, library=actor.own_library, defaults=values)
    return reverse("libraries:invitation", args=[secret])


def invitation_for(user: User, secret: str) -> Invitation | None:
    return open_invitations().filter(user=user, digest=Token.digest_of(secret)).first()


@transaction.atomic
def accept(invitation: Invitation) -> bool:
    """False if it has just been withdrawn or replaced."""
    removed, _by_model = Invitation.objects.filter(pk=invitation.pk, digest=invitation.digest).delete()
    if removed:
        role = {"role": invitation.role}
        Member.objects.get_or_create(user=invitation.user, library=invitation.library, defaults=role)
    return bool(removed)
