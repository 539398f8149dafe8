"""What is new to each subscriber, and the notes of what each has been told."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from functools import lru_cache

from django.db import transaction
from django.utils import timezone

from ..libraries.actors import Actor
from ..libraries.models import Library
from .events import Event, Section, events_for
from .models import Mailed, Subscription
from .subscribing import memberships_of

# An event may leave a member's sight and return, as with a change of role. It is remembered for so long.
REMEMBERED = timedelta(days=90)


@dataclass
class Digest:
    subscription: Subscription
    has_several_libraries: bool
    news: dict[Library, list[tuple[Section, list[Event]]]] = field(default_factory=dict)
    still_needed: list[int] = field(default_factory=list)  # the rows of `Mailed` whose events still need attention

    @property
    def keys(self) -> list[str]:
        return [event.key for sections in self.news.values() for _section, events in sections for event in events]


def collect() -> Iterator[Digest]:
    """One for each subscriber, also if it has no news. It writes nothing."""
    # A library's members share their events, so those are looked up once.
    shared_events = lru_cache(maxsize=16)(events_for)
    subscriptions = Subscription.objects.filter(is_on=True, user__is_active=True).select_related("user")
    for subscription in subscriptions.order_by("pk"):
        members = list(memberships_of(subscription.user))
        digest = Digest(subscription, has_several_libraries=len(members) > 1 or subscription.user.is_superuser)
        mailed = dict(subscription.mailed.values_list("key", "pk"))
        for member in members:
            for section, events in shared_events(Actor(member.library, member.role)):
                digest.still_needed += [mailed[event.key] for event in events if event.key in mailed]
                new = [event for event in events if event.key not in mailed]
                if new and section.topic in subscription.topics:
                    digest.news.setdefault(member.library, []).append((section, new))
        yield digest


def keep_notes(digest: Digest) -> None:
    Mailed.objects.filter(pk__among=digest.still_needed).update(needed_on=timezone.localdate())


@transaction.atomic
def note_sent(digest: Digest) -> None:
    subscription, today = digest.subscription, timezone.localdate()
    # The account may have been deleted while its mail was on the way.
    if Subscription.objects.filter(pk=subscription.pk).update(last_sent_at=timezone.now(), was_refused=False):
        Mailed.objects.bulk_create(Mailed(subscription=subscription, key=key, needed_on=today) for key in digest.keys)


def note_refused(digest: Digest) -> None:
    Subscription.objects.filter(pk=digest.subscription.pk).update(was_refused=True)


def drop_old_notes() -> None:
    """Call it after `keep_notes` for all digests."""
    Mailed.objects.filter(needed_on__lt=timezone.localdate() - REMEMBERED).delete()
