"""A member's own choice."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ..libraries.models import Member
from .models import Subscription, Topic


def subscription_of(user: User) -> Subscription:
    """It is off, and not stored, until the member has chosen."""
    return Subscription.objects.filter(user=user).first() or Subscription(user=user)


def memberships_of(user: User) -> QuerySet[Member]:
    """The central office may act for every library, but hears only of those in which it has a role."""
    return Member.objects.filter(user=user).select_related("library").order_by("library__name", "pk")


def choose(user: User, *, is_on: bool, address: str, language: str, topics: Collection[str], site: str) -> None:
    """`site` is the scheme and host under which the member uses the tool."""
    missing = {}
    if is_on and not address:
        missing["address"] = _("Enter the address to which the digest is to go.")
    if is_on and not topics:
        missing["topics"] = _("Tick at least one topic, or switch the digest off.")
    if missing:
        raise ValidationError(missing)
    chosen = {
        "is_on": is_on,
        "other_address": "" if address == user.email else address,
        "language": language,
        "muted": [topic.value for topic in Topic if topic not in topics],
        "site": site,
        "was_refused": False,
    }
    Subscription.objects.update_or_create(user=user, defaults=chosen)
