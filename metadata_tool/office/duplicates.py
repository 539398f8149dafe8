"""The list of likely duplicates, and the page on which two are merged."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from concordance.vocabularies import load_captions

from ..catalogue import duplicates
from ..catalogue.models import Entry
from ..catalogue.rights import require, standing
from ..libraries.access import central_actor
from ..libraries.models import Library
from ..resources.actions import attempt, posted_version
from ..resources.display import differences

_LIST = "admin:catalogue_entry_duplicates"


def likely(request: HttpRequest) -> HttpResponse:
    actor = central_actor(request)
    require(actor.central)
    page = Paginator(duplicates.likely_duplicates(actor), 50).get_page(request.GET.get("page"))
    entries = Entry.objects.select_related("owner").in_bulk([pk for pair in page for pk in (pair.first, pair.second)])
    rows = [(pair, (entries[pair.first], entries[pair.second])) for pair in page]
    return render(request, "office/duplicates.html", {"page": page, "rows": rows})


def compare(request: HttpRequest, first: str, second: str) -> HttpResponse:
    actor = central_actor(request)
    require(actor.central)
    pair = [standing(actor, identifier).entry for identifier in (first, second)]
    if "distinct" in request.POST:
        duplicates.mark_distinct(actor, *pair)
        messages.success(request, _("The two are marked as different."))
        return redirect(_LIST)
    if request.POST.get("keep") in (first, second):
        keep, drop = (
            (i, posted_version(request, f"version-{i}"))
            for i in sorted((first, second), key=request.POST["keep"].__ne__)
        )
        if attempt(request, lambda: duplicates.merge(actor, keep, drop), _("The two are now one, %s.") % keep[0]):
            return redirect(_LIST)
    context = {
        "sides": [(entry, Library.objects.filter(holdings__entry=entry, holdings__active=True)) for entry in pair],
        "differences": list(differences(pair[0].data, pair[1].data, load_captions())),
        "first": first,
        "second": second,
    }
    return render(request, "office/merge.html", context)
