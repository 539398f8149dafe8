"""Proposals received and made, and the buttons that close one."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from metadata_tool.catalogue.models import Proposal
from metadata_tool.catalogue.proposals import closing, reading
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.pages.access import member_view

from ..actions import attempt, refusal_as_message
from .display import shown_proposals

_A_PAGE = 20
# Where a button was pressed, and so where it leads back to.
_PLACES = {"start": "start", "received": "resources:proposals", "made": "resources:proposals_made"}


@member_view()
def overview(request: HttpRequest, actor: Actor, place: str) -> HttpResponse:
    received, made = reading.received(actor), reading.made(actor)
    page = Paginator(made if place == "made" else received, _A_PAGE).get_page(request.GET.get("page"))
    context = {
        "place": place,
        "page": page,
        "proposals": shown_proposals(actor, page),
        "open_received": received.filter(status=Proposal.Status.OPEN).count(),
        "open_made": made.filter(status=Proposal.Status.OPEN).count(),
    }
    return render(request, "pages/records/proposals/overview.html", context)


@member_view()
def detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    return _own_page(request, actor, pk)


@member_view(Role.EDITOR)
@require_POST
def accept(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    reason = request.POST.get("reason", "")
    with refusal_as_message(request):
        closing.accept(actor, pk, request.POST.get("fingerprint", ""), reason)
        messages.success(request, _("The correction is accepted, and now part of the shared description."))
        return _back(request, pk)
    return _own_page(request, actor, pk, reason=reason)


@member_view(Role.EDITOR)
@require_POST
def decline(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    reason = request.POST.get("reason", "")
    if attempt(request, lambda: closing.decline(actor, pk, reason), _("The proposal is declined.")):
        return _back(request, pk)
    return _own_page(request, actor, pk, reason=reason)


@member_view(Role.EDITOR)
@require_POST
def withdraw(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    attempt(request, lambda: closing.withdraw(actor, pk), _("You have withdrawn the proposal."))
    return _back(request, pk)


@member_view(Role.EDITOR)
@require_POST
def acknowledge(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    closing.acknowledge(actor, pk)
    return _back(request, pk)


def _own_page(request: HttpRequest, actor: Actor, pk: int, **typed: Any) -> HttpResponse:
    (shown,) = shown_proposals(actor, [reading.proposal_for(actor, pk)])
    return render(request, "pages/records/proposals/detail.html", {"shown": shown, **typed})


def _back(request: HttpRequest, pk: int) -> HttpResponse:
    route = _PLACES.get(request.POST.get("place", ""))
    return redirect(route) if route else redirect("resources:proposal", pk)
