"""The lasting address of a resource in one library. It leads to that library's way in, and to nothing else."""

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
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
from metadata_tool.usage import counting, robots

from .rows import link_of


@never_cache
@require_safe
def go(request: HttpRequest, code: str, identifier: str) -> HttpResponse:
    if not (CODE.fullmatch(code) and IDENTIFIER.fullmatch(identifier)):
        raise Http404
    library = get_object_or_404(Library, code=code)
    named = _named_by(identifier)
    entry = get_object_or_404(Entry.objects.allowing(Actor()), pk=named.merged_into_id or named.pk)
    holding = entry.holdings.in_term(timezone.localdate()).filter(library=library).first()
    if holding:
        holding.library = library
    target = _way_in(entry, holding)
    if not target:
        return _leading_to(f"/libraries/{code}/{entry.kind}s/{entry.identifier}/")
    if request.method == "GET" and robots.is_reader(request.headers):
        counting.count(library, _counted_as(named, holding))
    return _leading_to(target)


def _named_by(identifier: str) -> Entry:
    """The entry that has it, or else that of the holding which has it. It may have been merged into another."""
    entries = Entry.objects.only("identifier", "merged_into")
    return entries.filter(identifier=identifier).first() or get_object_or_404(entries, holdings__identifier=identifier)


def _counted_as(named: Entry, holding: Holding | None) -> str:
    """What the click stays with if a merge is undone: the entry that its address names, or the holding that led on."""
    return holding.identifier if holding and not named.merged_into_id else named.identifier


def _way_in(entry: Entry, holding: Holding | None) -> str:
    """Empty where the library's readers have none."""
    if entry.state != State.PUBLISHED or entry.kind != Kind.RESOURCE:
        return ""
    record = holding.record if holding else entry.record
    if not is_web_url(record.url):
        return ""
    if holding:
        return link_of(holding)
    return record.url if record.access == FREE else ""


def _leading_to(target: str) -> HttpResponse:
    answer = HttpResponseRedirect("/", headers={"Referrer-Policy": "no-referrer", "X-Robots-Tag": "noindex, nofollow"})
    # Set afterwards, because Django limits the length, and a stored URL grows up to twelvefold when it is encoded.
    answer["Location"] = iri_to_uri(target)
    return answer
