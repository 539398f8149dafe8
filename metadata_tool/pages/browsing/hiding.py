"""The free resources that a library's portal does not list, and those that it lists without holding them."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from metadata_tool.browsing import hiding
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.wording import invalid_text
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Role

from ..access import member_view

PAGE_SIZE = 100


@member_view(Role.EDITOR)
def free_resources(request: HttpRequest, actor: Actor, *, are_hidden: bool) -> HttpResponse:
    """One library's delivery can bring many at once, so they can be taken by their owner."""
    entries = hiding.hidden_resources(actor) if are_hidden else hiding.unheld_resources(actor)
    counts = dict(entries.values_list("owner").annotate(Count("pk")))
    owners = {library.code: library for library in Library.objects.all()}
    if code := request.GET.get("owner"):
        entries = entries.filter(owner=owners[code]) if code in owners else entries.none()
    if request.method == "POST":
        _change(request, actor, entries, are_hidden=are_hidden)
        return redirect(request.get_full_path())
    newest_first = entries.select_related("owner").order_by("-published_at", "-pk")
    context = {
        "are_hidden": are_hidden,
        "owners": [(library, counts[library.pk]) for library in owners.values() if library.pk in counts],
        "page": Paginator(newest_first, PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "pages/browsing/free_resources.html", context)


def _change(request: HttpRequest, actor: Actor, entries: QuerySet[Entry], *, are_hidden: bool) -> None:
    ticked = set(request.POST.getlist("entry"))
    listed = entries.values_list("pk", "identifier")
    keys = [key for key, identifier in listed if "all" in request.POST or identifier in ticked]
    if not keys:
        messages.warning(request, _("Please tick at least one resource."))
    elif are_hidden:
        hiding.show_all_again(actor, keys)
        messages.success(request, _("Resources that your portal lists again: %s") % len(keys))
    else:
        messages.success(request, _("Resources that your portal no longer lists: %s") % hiding.hide_all(actor, keys))


@member_view(Role.EDITOR)
@require_POST
def hide_or_show(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    try:
        if "show" in request.POST:
            messages.success(request, _("Your portal lists “%s” again.") % hiding.show_again(actor, identifier))
        else:
            messages.success(request, _("Your portal no longer lists “%s”.") % hiding.hide(actor, identifier))
    except Invalid as refusal:
        messages.error(request, invalid_text(refusal))
    if "in_portal" in request.POST:
        return redirect("resource", actor.own_library.code, identifier)
    return redirect("browsing:hidden")
