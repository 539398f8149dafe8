"""The reader's own list."""

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from metadata_tool.catalogue.models import Entry, Kind, Level
from metadata_tool.libraries.actors import Actor

from .basket import MOST, identifiers_in, keep
from .choosing import way_back
from .downloads import OFFERED
from .rows import Row, rows_for
from .site import Site, public_view


def listed_rows(site: Site, identifiers: list[str]) -> list[Row]:
    """A merged record stands for the one that was kept."""
    listed = Entry.objects.filter(identifier__in=identifiers).values_list("identifier", "pk", "merged_into")
    keys = {identifier: merged or pk for identifier, pk, merged in listed}
    return rows_for(site, list(dict.fromkeys(keys[i] for i in identifiers if i in keys)))


@public_view
def personal_list(site: Site) -> HttpResponse:
    if site.request.method == "POST":
        return _change(site)
    shared = "ids" in site.request.GET
    identifiers = identifiers_in(site.request.GET["ids"]) if shared else site.basket
    rows = listed_rows(site, identifiers)
    ids = ",".join(row.entry.identifier for row in rows)
    context = {
        "rows": rows,
        "shared": shared,
        "ids": ids,
        "link": site.request.build_absolute_uri(f"{site.root}list/?ids={ids}"),
        "downloads": [
            (kind, [offered for offered in OFFERED if kind == Kind.RESOURCE or not offered.kobv])
            for kind in Kind
            if any(row.entry.kind == kind for row in rows)
        ],
        "closed": sum(1 for row in rows if row.entry.level < Level.COPY),
    }
    if not shared:
        site.basket = [row.entry.identifier for row in rows]
    response = site.render("list", context)
    if not shared and site.basket != identifiers:
        keep(site.request, response, site.basket)  # without what has been withdrawn since
    return response


def _change(site: Site) -> HttpResponse:
    request = site.request
    added, removed = (identifiers_in(request.POST.get(name, "")) for name in ("add", "remove"))
    known = set(Entry.objects.allowing(Actor()).filter(identifier__in=added).values_list("identifier", flat=True))
    basket = [i for i in dict.fromkeys([*site.basket, *(i for i in added if i in known)]) if i not in removed]
    response: HttpResponse
    if request.headers.get("Accept") == "application/json":
        response = JsonResponse({"list": basket[:MOST]})
    else:
        if len(basket) > MOST:
            messages.warning(request, _("A list holds at most %s resources.") % MOST)
        back, single = way_back(request.POST.get("next", "")) or f"{site.root}list/", [*added, *removed]
        response = redirect(back + (f"#{single[0]}" if len(single) == 1 else ""))
    keep(request, response, basket[:MOST])
    return response
