"""The list of likely duplicates, the page on which two are merged, and the merges that can be undone."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue.merges import duplicates
from metadata_tool.catalogue.models import Entry, Kind, Merge
from metadata_tool.catalogue.rights import require, standing
from metadata_tool.libraries.models import Library
from metadata_tool.schema.text import clean_line
from metadata_tool.search.names import name_filter

from ..access import central_actor
from ..records.actions import attempt, posted_version
from ..records.display import differences

_LIST = "admin:catalogue_entry_duplicates"


def likely(request: HttpRequest) -> HttpResponse:
    actor = central_actor(request)
    require(actor.central)
    page = Paginator(duplicates.likely_duplicates(actor), 50).get_page(request.GET.get("page"))
    entries = Entry.objects.select_related("owner").in_bulk([pk for pair in page for pk in (pair.first, pair.second)])
    rows = [(pair, (entries[pair.first], entries[pair.second])) for pair in page]
    return render(request, "pages/admin/duplicates.html", {"page": page, "rows": rows})


def compare(request: HttpRequest, first: str, second: str) -> HttpResponse:
    actor = central_actor(request)
    require(actor.central)
    pair = [standing(actor, identifier).entry for identifier in (first, second)]
    if "distinct" in request.POST:
        duplicates.mark_distinct(actor, *pair)
        messages.success(request, _("The two are marked as different."))
        return redirect(_LIST)
    kept = request.POST.get("keep", "")
    if kept in (first, second):
        dropped = second if kept == first else first
        keep = kept, posted_version(request, f"version-{kept}")
        drop = dropped, posted_version(request, f"version-{dropped}")
        if attempt(request, lambda: duplicates.merge(actor, keep, drop), _("The two are now one, %s.") % kept):
            return redirect(_LIST)
    kind = pair[0].kind if pair[0].kind == pair[1].kind else Kind.RESOURCE
    context = {
        "sides": [(entry, _holders(entry), entry.grants.select_related("library")) for entry in pair],
        "differences": list(differences(pair[0].data, pair[1].data, load_captions(), kind)),
        "first": first,
        "second": second,
    }
    return render(request, "pages/admin/merge.html", context)


def _holders(entry: Entry) -> QuerySet[Library]:
    return Library.objects.filter(holdings__entry=entry, holdings__active=True)


def merges(request: HttpRequest) -> HttpResponse:
    actor = central_actor(request)
    require(actor.central)
    if number := posted_version(request, "undo"):
        attempt(request, lambda: duplicates.undo_merge(actor, number), _("The two are separate again."))
        return redirect("admin:catalogue_entry_merges")
    listed = Merge.objects.select_related("action", "undone_by", "kept__owner", "dropped__owner")
    if text := clean_line(request.GET.get("q", "")):
        listed = listed.filter(
            name_filter(text, "kept__names", "dropped__names")
            | Q(kept__identifier=text.upper())
            | Q(dropped__identifier=text.upper())
        )
    page = Paginator(listed, 30).get_page(request.GET.get("page"))
    rows = [(merge, duplicates.later_merge(merge)) for merge in page]
    return render(request, "pages/admin/merges.html", {"page": page, "rows": rows, "q": text})
