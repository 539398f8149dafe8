"""The lasting address of a resource in one library. It leads to that library's way in, and to nothing else."""

from django.db.models.functions import Coalesce
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.encoding import iri_to_uri
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from concordance.terms.translator import FREE
from metadata_tool.catalogue.models import Entry, Holding, Kind, State
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.schema.identifiers import CODE, IDENTIFIER
from metadata_tool.schema.urls import is_web_url

from .rows import link_of


@never_cache
@require_safe
def go(request: HttpRequest, code: str, identifier: str) -> HttpResponse:
    if not (CODE.fullmatch(code) and IDENTIFIER.fullmatch(identifier)):
        raise Http404
    library = get_object_or_404(Library, code=code)
    entry = _entry_of(identifier)
    holding = entry.holdings.in_term(timezone.localdate()).filter(library=library).first()
    if holding:
        holding.library = library
    target = _way_in(entry, holding)
    if not target:
        return _leading_to(f"/libraries/{code}/{entry.kind}s/{entry.identifier}/")
    return _leading_to(target)


def _entry_of(identifier: str) -> Entry:
    named = Entry.objects.filter(identifier=identifier).values_list(Coalesce("merged_into", "pk"), flat=True)
    held = Holding.objects.filter(identifier=identifier).values_list(Coalesce("entry__merged_into", "entry"), flat=True)
    return get_object_or_404(Entry.objects.allowing(Actor()), pk=named.first() or held.first())


def _way_in(entry: Entry, holding: Holding | None) -> str:
    """Empty where the library's readers have none."""
    if entry.state != State.PUBLISHED or entry.kind != Kind.RESOURCE:
        return ""
    if holding:
        target = link_of(holding)
    elif entry.record.access == FREE:
        target = entry.record.url
    else:
        return ""
    return target if is_web_url(target) else ""


def _leading_to(target: str) -> HttpResponse:
    """Not Django's redirect, which limits the length: a stored URL grows up to twelvefold when it is encoded."""
    headers = {"Location": iri_to_uri(target), "Referrer-Policy": "no-referrer", "X-Robots-Tag": "noindex, nofollow"}
    return HttpResponse(status=302, headers=headers)
