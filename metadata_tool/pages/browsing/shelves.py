"""The pages on which a library names, joins and hides its subjects and collections."""

from itertools import islice
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from concordance.words.spelling import fold
from metadata_tool.browsing import arranging
from metadata_tool.browsing.models import ShelfKind
from metadata_tool.browsing.own_subjects import has_own_subjects
from metadata_tool.browsing.shelves import Shelves
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.wording import invalid_text
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role

from ..access import member_view
from .forms import CollectionForm, PartForm

_MOST_NAMED = 50


@member_view(Role.MANAGER)
def subjects(request: HttpRequest, actor: Actor) -> HttpResponse:
    shelves = arranging.shelves_of(actor.own_library)
    unshelved = shelves.without_subject()
    entries = Entry.objects.allowing(actor).filter(pk__in=list(islice(unshelved.filed(), _MOST_NAMED)))
    context = {
        "has_own": has_own_subjects(shelves.offer),
        "are_own": shelves.are_own_subjects,
        "unshelved_count": len(unshelved),
        "unshelved": entries.order_by("sort_key"),
    }
    return _names(request, actor, shelves, ShelfKind.SUBJECT, context)


@member_view(Role.EDITOR)
def collections(request: HttpRequest, actor: Actor) -> HttpResponse:
    shelves = arranging.shelves_of(actor.own_library)
    return _names(request, actor, shelves, ShelfKind.COLLECTION, {"new": CollectionForm()})


def _names(request: HttpRequest, actor: Actor, shelves: Shelves, kind: str, context: dict[str, Any]) -> HttpResponse:
    in_use = [shelf for shelf in shelves.all(kind) if shelf.resources or any(part.said.pk for part in shelf.parts)]
    forms = [PartForm(request.POST or None, shelf, part) for shelf in in_use for part in shelf.parts]
    forms.sort(key=lambda form: fold(form.part.group.name))
    if request.POST and all(form.is_valid() for form in forms):
        with transaction.atomic():
            for form in (form for form in forms if form.changes):
                arranging.describe(actor, form.part, **form.changes)
        messages.success(request, _("Saved. Your portal shows it at once."))
        return redirect(f"browsing:{kind}s")
    names = dict.fromkeys(form.part.name for form in forms)
    return render(request, f"pages/browsing/{kind}s.html", {"forms": forms, "names": names, "kind": kind, **context})


@member_view(Role.MANAGER)
@require_POST
def choose_subjects(request: HttpRequest, actor: Actor) -> HttpResponse:
    arranging.choose_subjects(actor, disciplines=request.POST.get("source") == "disciplines")
    messages.success(request, _("Saved. Your portal shows it at once."))
    return redirect("browsing:subjects")


@member_view(Role.EDITOR)
@require_POST
def make_collection(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = CollectionForm(request.POST)
    if not form.is_valid():
        messages.error(request, f"{form['name'].label}: {form['name'].errors[0]}")
        return redirect("browsing:collections")
    key = arranging.make_collection(actor, form.cleaned_data["name"])
    return redirect(f"{reverse('collection', args=[actor.own_library.code, key])}?arrange")


@member_view(Role.EDITOR)
@require_POST
def delete_collection(request: HttpRequest, actor: Actor, key: str) -> HttpResponse:
    try:
        arranging.delete_collection(actor, key)
        messages.success(request, _("The collection is deleted. Its resources stay in the portal."))
    except Invalid as refusal:
        messages.error(request, invalid_text(refusal))
    return redirect("browsing:collections")
