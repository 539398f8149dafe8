"""What needs a library's attention today. It is found by the functions that fill the start page."""

import hashlib
import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from ..catalogue.history import unseen_changes
from ..catalogue.licences import falling_due, licence_news
from ..catalogue.proposals.reading import awaiting_decision, unseen_answers
from ..exchange.failures import failed_deliveries
from ..libraries.actors import Actor
from ..links.models import Link
from ..links.problems import problems_of
from . import wording
from .models import Topic


class Event(NamedTuple):
    # It names the thing and what has happened to it, so that the next thing that happens to it has another key.
    key: str
    path: str
    words: Callable[[], list[str]]  # asked for only if it is shown, and in the reader's language


def _key(actor: Actor, *parts: object) -> str:
    return " ".join(map(str, (actor.own_library.code, *parts)))


def _due_licences(actor: Actor) -> Iterator[Event]:
    for due in falling_due(actor):
        key = _key(actor, "ended" if due.has_ended else "due", due.holding.identifier, due.day)
        yield Event(key, due.holding.entry.get_absolute_url(), partial(wording.due_licence, due))


def _central_licences(actor: Actor) -> Iterator[Event]:
    for holding, revision in licence_news(actor):
        key = _key(actor, "licence", holding.identifier, revision.version if revision else 0)
        yield Event(key, holding.entry.get_absolute_url(), partial(wording.central_licence, holding))


def _proposals(actor: Actor) -> Iterator[Event]:
    for proposal in awaiting_decision(actor):
        key = _key(actor, "proposal", proposal.pk)
        yield Event(key, proposal.get_absolute_url(), partial(wording.proposal, proposal))


def _answers(actor: Actor) -> Iterator[Event]:
    for proposal in unseen_answers(actor):
        key = _key(actor, "answer", proposal.pk)
        yield Event(key, proposal.get_absolute_url(), partial(wording.answer, proposal))


def _changes(actor: Actor) -> Iterator[Event]:
    for holding in unseen_changes(actor).select_related("entry"):
        key = _key(actor, "change", holding.entry.identifier, holding.entry.revised_version)
        yield Event(key, holding.entry.get_absolute_url(), partial(wording.change, holding))


def _broken_links(actor: Actor) -> Iterator[Event]:
    for problem in problems_of(actor, (Link.Status.BROKEN,)):
        ours = problem.now.any_holding or problem.now.entry  # a holding keeps its identifier in a merge
        key = _key(actor, "link", ours.identifier, problem.link.pk, problem.link.times_broken)
        yield Event(key, problem.now.entry.get_absolute_url(), partial(wording.broken_link, problem))


def _failed_deliveries(actor: Actor) -> Iterator[Event]:
    for delivery in failed_deliveries(actor):
        attempt = [delivery.job, delivery.previews, delivery.task_id, delivery.stored_options, delivery.failure]
        mark = hashlib.sha256(json.dumps(attempt, sort_keys=True).encode()).hexdigest()[:16]
        key = _key(actor, "delivery", delivery.pk, mark)
        yield Event(key, delivery.get_absolute_url(), partial(wording.failed_delivery, delivery))


class Section(NamedTuple):
    topic: Topic
    heading: Promise
    route: str  # of the page that has all of them
    find: Callable[[Actor], Iterator[Event]]


SECTIONS = (
    Section(Topic.DELIVERIES, _("Failed deliveries"), "deliveries:overview", _failed_deliveries),
    Section(Topic.LICENCES, _("Licences falling due"), "start", _due_licences),
    Section(Topic.LICENCES, _("Licences from the central office"), "start", _central_licences),
    Section(Topic.PROPOSALS, _("Proposed corrections"), "resources:proposals", _proposals),
    Section(Topic.PROPOSALS, _("Answers to your proposed corrections"), "resources:proposals_made", _answers),
    Section(Topic.CHANGES, _("Changed by others"), "start", _changes),
    Section(Topic.LINKS, _("Broken links"), "links:overview", _broken_links),
)


def events_for(actor: Actor) -> list[tuple[Section, list[Event]]]:
    return [(section, list(section.find(actor))) for section in SECTIONS]
