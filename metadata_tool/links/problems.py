"""A library's broken and moved links, and what it can do about them."""

from dataclasses import dataclass

from django.db.models import Q

from ..catalogue import rights
from ..catalogue.changes import changing
from ..catalogue.errors import StaleVersion
from ..catalogue.models import Action, Entry, Holding, State
from ..catalogue.rights import Standing, require, standings
from ..libraries.actors import Actor
from ..libraries.models import Role
from .models import Link


@dataclass(frozen=True)
class Problem:
    now: Standing
    link: Link

    @property
    def in_description(self) -> bool:
        """Whether a new address goes into the shared description. Otherwise it becomes the library's override."""
        return self.now.may_edit and not (self.now.holding and "url" in self.now.holding.overridden)


def problems_of(actor: Actor, statuses: tuple[str, ...] = (Link.Status.BROKEN, Link.Status.MOVED)) -> list[Problem]:
    links = Link.objects.filter(status__in=statuses).exclude(approved_by=actor.own_library)
    keys = links.values("url_key")
    overriding = Holding.objects.filter(library=actor.library, url_key__in=keys).values("entry")
    entries = Entry.objects.allowing(actor).filter(Q(url_key__in=keys) | Q(pk__in=overriding), state=State.PUBLISHED)
    ours = standings(actor, entries.filter(Q(held=True) | Q(owner=actor.library)).order_by("sort_key")).values()
    by_url = {link.url: link for link in links}
    found = [Problem(standing, by_url[standing.record.url]) for standing in ours if standing.record.url in by_url]
    return sorted(found, key=lambda problem: statuses.index(problem.link.status))


def accept(actor: Actor, identifier: str, old: str, new: str) -> None:
    """Take the new address, if the resource still has the old one and the checker still says so."""
    with changing(actor, Action.Cause.EDIT) as changes:
        standing = rights.standing(actor, identifier)
        link = Link.objects.filter(status=Link.Status.MOVED, url=old, moved_to=new).first()
        require(standing.may_edit or standing.may_adapt)
        if link is None or standing.record.url != old:
            raise StaleVersion
        if Problem(standing, link).in_description:
            changes.revise(standing.entry, standing.entry.record.changed({"url": new, "updated": ""}))
        elif standing.holding:
            changes.adapt(standing.holding, standing.record.changed({"url": new, "updated": ""}))


def approve(actor: Actor, identifier: str, link: Link) -> bool:
    """Mark the link as fine for the actor's library. False if the resource no longer has this address."""
    actor.require(Role.EDITOR)
    if rights.standing(actor, identifier).record.url != link.url:
        return False
    link.approved_by.add(actor.own_library)
    return True
