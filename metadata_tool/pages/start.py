"""The start page: what needs attention."""

from collections import Counter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from concordance.models import Element
from concordance.terms.vocabularies import Captions, load_captions

from ..catalogue.history import (
    description_before_move,
    recently_handed_over,
    seen_snapshots,
    unseen_changes,
    unseen_merges,
)
from ..catalogue.licences import falling_due, licence_news
from ..catalogue.models import Entry, Holding, Kind, Revision, State, term_in
from ..exchange.failures import failed_deliveries
from ..libraries.actors import Actor
from ..links.checking import waiting
from ..links.problems import problems_of
from .access import member_view
from .library.first_steps import first_steps
from .records.display import differences
from .records.proposals.display import start_context

_SHOWN = 10


@member_view()
def start(request: HttpRequest, actor: Actor) -> HttpResponse:
    entries, captions = Entry.objects.allowing(actor), load_captions()
    drafts = entries.filter(owner=actor.library, state=State.DRAFT).order_by("-changed_at", "pk")
    unseen = unseen_changes(actor)
    holdings = list(unseen.select_related("entry__owner")[:_SHOWN])
    seen, merges, changes = seen_snapshots(holdings), unseen_merges(holdings), []
    for holding in holdings:
        entry = holding.entry
        known = seen.get(holding.pk) or description_before_move(holding) or entry.data
        changes.append((holding, list(differences(known, entry.data, captions, entry.kind)), merges.get(holding.pk)))
    due, news = falling_due(actor), licence_news(actor)
    context = {
        "first_steps": first_steps(actor),
        **start_context(actor),
        "failed_deliveries": failed_deliveries(actor),
        "due": due[:_SHOWN],
        "further_due": due[_SHOWN:],
        "due_count": len(due),
        "licence_news": [_news(holding, revision, captions) for holding, revision in news[:_SHOWN]],
        "news_count": len(news),
        "handed_over": entries.filter(owner=actor.library, pk__in=recently_handed_over()).order_by("sort_key")[:_SHOWN],
        "term_choices": _term_choices(actor),
        "problems": problems_of(actor),
        "links_waiting": waiting(actor.library),
        "drafts": drafts[:_SHOWN],
        "draft_count": drafts.count(),
        "changes": changes,
        "change_count": unseen.count(),
        "holding_count": actor.own_library.holdings.filter(active=True, entry__kind=Kind.RESOURCE).count(),
        "catalogue_count": entries.filter(kind=Kind.RESOURCE).count(),
    }
    return render(request, "pages/start.html", context)


def _term_choices(actor: Actor) -> list[tuple[Element, int]]:
    """How many of the editors' mappings wait for a manager."""
    if not actor.manages:
        return []
    counts = Counter(actor.own_library.term_choices.values_list("element", flat=True))
    return [(element, counts[element]) for element in Element if counts[element]]


def _news(holding: Holding, revision: Revision | None, captions: Captions) -> dict[str, Any]:
    """A licence from the central office, and what it changed in a holding that the library had."""
    news: dict[str, Any] = {"holding": holding}
    if revision:
        news |= {"at": revision.action.at, "start": term_in(revision.after["licence"]).start}
        if revision.before and revision.before["active"]:
            news["differences"] = list(differences(revision.before["data"], revision.after["data"], captions))
    return news
