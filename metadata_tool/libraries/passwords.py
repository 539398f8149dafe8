"""Links with which a password is set: who gets one, and when it ends."""

from typing import Any

from django.contrib.auth.models import User
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from .actors import Actor
from .models import Library, MadeAccount, Role


class _Tokens(PasswordResetTokenGenerator):
    """A link is good only for what the account could do when the link was made."""

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        roles = list(user.memberships.order_by("pk").values_list("pk", "library", "role"))
        generation = MadeAccount.objects.filter(user=user).values_list("generation", flat=True).first()
        powers = user.is_active, user.is_staff, user.is_superuser
        return f"{super()._make_hash_value(user, timestamp)}{roles}{powers}{generation}"


link_tokens = _Tokens()


def _not_handed_over(user: User) -> MadeAccount | None:
    return MadeAccount.objects.filter(user=user, handed_over=False).first()


def is_kept_by(user: User, library: Library) -> bool:
    """The library made the account, nobody has used it yet, and it opens nothing else."""
    made = _not_handed_over(user)
    if made is None or made.library_id != library.pk:
        return False
    return user.is_active and user.last_login is None and not made.reaches_further


def first_link(actor: Actor, user: User) -> str | None:
    """The path for a manager to pass on, if the account is still the library's to hand over. Earlier ones end."""
    actor.require(Role.MANAGER)
    if not is_kept_by(user, actor.own_library):
        return None
    MadeAccount.end_links(user.pk)
    parts = [urlsafe_base64_encode(str(user.pk).encode()), link_tokens.make_token(user)]
    return reverse("password_reset_confirm", args=parts)


def may_get_link_by_mail(user: User) -> bool:
    """The address that a manager typed may be the manager's own, so it counts for that library alone."""
    made = _not_handed_over(user)
    if made is None or made.email != user.email:
        return True
    return user.memberships.exists() and not made.reaches_further


def note_password_set(user: User) -> None:
    MadeAccount.objects.filter(user=user).update(handed_over=True)


def caution(user: User) -> str:
    """For the central office, when an account that a library made opens more than that library."""
    made = MadeAccount.objects.filter(user=user).first()
    if made is None or not made.reaches_further:
        return ""
    note = _(
        "The account “%(name)s” was made by a manager of %(library)s, who may know its password or read its mail. "
        "If you are not sure whose it is, give it a new password and e-mail address."
    )
    return note % {"name": user, "library": made.library or "?"}
