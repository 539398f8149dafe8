"""What an editor does on the portal's page of a subject or a collection."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from metadata_tool.browsing import arranging
from metadata_tool.browsing.arranging import Move
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.exchange.wording import invalid_text
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role

from ..access import member_view
from .forms import IntroductionForm

_VIEW = ("q", "sort", "page")  # how the page was being looked at


@member_view(Role.EDITOR)
@require_POST
def arrange(request: HttpRequest, actor: Actor, kind: str, key: str) -> HttpResponse:
    move, anchor = next((move for move in Move if move in request.POST), None), ""
    address = reverse(kind, args=[actor.own_library.code, key])
    if move is None:
        if _introduce(request, actor, kind, key) and "done" in request.POST:
            return redirect(address)
    else:
        try:
            placed = arranging.move_pick(actor, kind, key, request.POST[move], move)
            messages.success(request, _told(placed))
            anchor = f"#{placed.entry.identifier}"
        except Invalid as refusal:
            messages.error(request, invalid_text(refusal))
    view = {"arrange": "", **{name: request.POST[name] for name in _VIEW if request.POST.get(name)}}
    return redirect(f"{address}?{urlencode(view)}{anchor}")


def _told(placed: arranging.Placed) -> str:
    if placed.place is None:
        return _("“%s” is no longer at the top.") % placed.entry
    values = {"name": placed.entry, "place": placed.place, "of": placed.of}
    return _("“%(name)s” is in place %(place)s of %(of)s.") % values


def _introduce(request: HttpRequest, actor: Actor, kind: str, key: str) -> bool:
    """Whether the text was in order."""
    form = IntroductionForm(request.POST)
    for field in (field for field in form if field.errors):
        messages.error(request, f"{field.label}: {field.errors[0]}")
    if form.is_valid() and (form.changes or "done" not in request.POST):
        arranging.introduce(actor, kind, key, **form.changes)
        messages.success(request, _("The introduction is saved."))
    return form.is_valid()
