"""The free resources that a library's portal does not list."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from metadata_tool.browsing import arranging
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.catalogue.models import Entry
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role

from ..access import member_view
from .picks import say_why


@member_view(Role.EDITOR)
def hidden(request: HttpRequest, actor: Actor) -> HttpResponse:
    keys = list(arranging.shelves_of(actor.own_library).offer.hidden.filed())
    entries = Entry.objects.allowing(actor).filter(pk__among=keys).order_by("sort_key")
    return render(request, "pages/browsing/hidden.html", {"entries": entries})


@member_view(Role.EDITOR)
@require_POST
def hide_or_show(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    try:
        if "show" in request.POST:
            messages.success(request, _("Your portal lists “%s” again.") % arranging.show_again(actor, identifier))
        else:
            messages.success(request, _("Your portal no longer lists “%s”.") % arranging.hide(actor, identifier))
    except Invalid as refusal:
        say_why(request, refusal)
    if "in_portal" in request.POST:
        return redirect("resource", actor.own_library.code, identifier)
    return redirect("browsing:hidden")
