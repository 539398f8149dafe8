"""How the central office gives a library a manager."""

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from .actors import Actor
from .mail import has_mail_server
from .members import Admission, account_like, admit
from .models import Invitation, Library, Member, Role
from .passwords import first_link, is_kept_by


def active_managers() -> QuerySet[Member]:
    return Member.objects.filter(role=Role.MANAGER, user__is_active=True).select_related("user").order_by("pk")


def managers_without_password() -> QuerySet[Member]:
    """They have yet to open their link."""
    return active_managers().filter(user__made__handed_over=False, user__last_login=None)


def managers_with_password() -> QuerySet[Member]:
    return active_managers().exclude(pk__in=managers_without_password())


def account_to_invite(library: Library | None, username: str, email: str) -> User | None:
    """The account that is meant, or None for a new one. `library` is None while it is being added."""
    user = account_like(username)
    if user is None:
        return None
    if user.username != username or email.casefold() not in ("", user.email.casefold()):
        raise ValidationError(
            _(
                "This user name is taken. Choose another. "
                "To invite the account that has it, spell it exactly and leave the e-mail address empty."
            )
        )
    if not user.is_active:
        raise ValidationError(_("This account is deactivated."))
    member = library.members.filter(user=user).first() if library else None
    if member and not (member.role == Role.MANAGER and is_kept_by(user, member.library)):
        raise ValidationError(_("This account is a member already."))
    return user


@transaction.atomic
def invite_manager(actor: Actor, username: str, email: str) -> Admission:
    """A manager who has not used the first link gets a new one."""
    library = actor.own_library
    user = account_to_invite(library, username, email)
    if user is None:
        return admit(actor, username, email, Role.MANAGER)
    if library.members.filter(user=user).exists():
        return Admission(user, is_new=True, link=first_link(actor, user) or "")
    return admit(actor, username, "", Role.MANAGER)


def mail_invitation(library: Library, admission: Admission, address: str, *, by_office: bool = True) -> bool:
    """False without a mail server or an e-mail address. Call it after the commit; it may raise an OSError."""
    if not (has_mail_server() and admission.user.email):
        return False
    values = {"library": " ".join(library.name.split()), "name": admission.user.username, "days": Invitation.DAYS}
    # Nobody knows yet which language its reader prefers.
    with translation.override(settings.LANGUAGE_CODE):
        subject = _("Invitation to the Metadata-Tool: %(library)s") % values
        if by_office:
            opening = _("The central office invites you to manage “%(library)s” in the Metadata-Tool.")
        else:
            opening = _("“%(library)s” has made an account for you in the Metadata-Tool.")
        if admission.is_new:
            way_in = _("Your user name is “%(name)s”. Set your password within three days:")
        else:
            way_in = _("Log in as “%(name)s”, and accept the invitation within %(days)s days:")
        paragraphs = [_("Hello,"), opening % values, way_in % values, address]
    send_mail(subject, "\n\n".join(paragraphs) + "\n", None, [admission.user.email])
    return True
