"""Changing the library for which a user acts."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from metadata_tool.libraries.actors import Actor, libraries_of

from ..access import SESSION_KEY, member_view


@member_view()
@require_POST
def switch(request: HttpRequest, actor: Actor) -> HttpResponse:
    assert actor.user is not None
    library = get_object_or_404(libraries_of(actor.user), code=request.POST.get("library", "").replace("\0", ""))
    request.session[SESSION_KEY] = library.code
    return redirect("start")
