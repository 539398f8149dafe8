from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from metadata_tool.catalogue.errors import StaleVersion
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.links import checking, problems
from metadata_tool.links.models import Link
from metadata_tool.pages.access import member_view

_SHOWN = Link.Status.BROKEN, Link.Status.MOVED, Link.Status.FAILING, Link.Status.UNKNOWN


@member_view()
def overview(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = Paginator(problems.problems_of(actor, _SHOWN), 50).get_page(request.GET.get("page"))
    return render(request, "pages/library/links.html", {"page": page, "links_waiting": checking.waiting(actor.library)})


def _back(request: HttpRequest) -> HttpResponse:
    return redirect("start" if request.POST.get("from") == "start" else "links:overview")


@member_view(Role.EDITOR)
@require_POST
def check(request: HttpRequest, actor: Actor) -> HttpResponse:
    checking.request_check(actor.own_library)
    messages.success(request, _("Your links are being checked in the background."))
    return _back(request)


@member_view(Role.EDITOR)
@require_POST
def settle(request: HttpRequest, actor: Actor, identifier: str, pk: int) -> HttpResponse:
    link = get_object_or_404(Link, pk=pk)
    if "accept" in request.POST:
        try:
            problems.accept(actor, identifier, link.url, request.POST["accept"].replace("\0", ""))
            messages.success(request, _("The new address is saved."))
        except StaleVersion as problem:
            messages.error(request, str(problem))
    elif problems.approve(actor, identifier, link):
        messages.success(request, _("The link is marked as fine."))
    return _back(request)
