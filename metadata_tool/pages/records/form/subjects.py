"""What the entry form asks while a cataloguer works on chains, classes and subjects."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from django.views.decorators.http import require_POST

from concordance.classes.catchwords import find_classes
from concordance.classes.surroundings import ClassView
from concordance.headings.authority import NOT_IN_FILE, Authority, is_loaded, links_for, type_ahead
from concordance.headings.chains import rules
from concordance.headings.chains.permuting import candidates, patterns_of
from concordance.headings.chains.syntax import Chain, Link, pattern_text
from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue.subjects.checks import class_fault
from metadata_tool.catalogue.subjects.suggesting import SubjectSuggester, suggest_keywords
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.pages.access import member_view
from metadata_tool.schema.record import ResourceRecord
from metadata_tool.schema.text import clean_line

from .chain_steps import after_step

_CATEGORIES = {
    "s": gettext_lazy("Topic"),
    "g": gettext_lazy("Place"),
    "p": gettext_lazy("Person"),
    "k": gettext_lazy("Corporate body"),
    "c": gettext_lazy("Body under its place"),
    "t": gettext_lazy("Title of a work"),
    "z": gettext_lazy("Time"),
    "f": pgettext_lazy("category of a heading", "Form"),
}


def _given(request: HttpRequest, name: str) -> str:
    return clean_line((request.POST or request.GET).get(name, ""))[:4000]


@member_view(Role.EDITOR)
def find_headings(request: HttpRequest, actor: Actor) -> HttpResponse:
    found = []
    for name in type_ahead(_given(request, "q")):
        chain = Chain(tuple(links_for(name.heading)))
        leads = "" if name.preferred and chain.printed == name.heading.link.printed else f"{name.text} → "
        note = _("proposed") if name.heading.proposed_by else name.heading.gnd
        found.append({"text": f"{leads}{chain}", "note": note, "value": chain.stored})
    return JsonResponse({"suggestions": found})


@member_view(Role.EDITOR)
def find_concepts(request: HttpRequest, actor: Actor) -> HttpResponse:
    found = [concept for concept, _heading in find_classes(_given(request, "q"), 12)]
    listed = [{"text": str(concept), "note": concept.scheme.code.upper(), "value": concept.value} for concept in found]
    return JsonResponse({"suggestions": listed})


@member_view(Role.EDITOR)
@require_POST
def one_class(request: HttpRequest, actor: Actor) -> HttpResponse:
    text = _given(request, "value")
    context = {"text": text, "fault": class_fault(text) if text else "", "label": ClassView(text).label}
    return render(request, "pages/records/form/class.html", context)


@member_view(Role.EDITOR)
@require_POST
def chain(request: HttpRequest, actor: Actor) -> HttpResponse:
    """One chain's editor, after one step of the cataloguer's."""
    found = after_step(_given(request, "value"), _given(request, "do"), f"{actor.own_library.code} {actor.user}")
    found = Authority([found]).resolve(found)
    authority = Authority([found])
    remarks = _remarks(request, actor, found, authority)
    if is_loaded():
        missing = authority.missing(found)
    else:
        # The form says so once, instead of for each heading.
        missing, remarks = [], [remark for remark in remarks if remark.template != NOT_IN_FILE]
    context = {
        "text": found.stored,
        "printed": found.printed,
        "links": [(link, _typed(link), link in missing and not authority.namesakes(link)) for link in found.links],
        "categories": _CATEGORIES,
        "remarks": [(remark, remark.render(_)) for remark in remarks],
        "entries": _entries(found),
    }
    return render(request, "pages/records/form/chain.html", context)


def _typed(link: Link) -> str:
    """Without what the choice of category and the authority file add."""
    return str(link).removeprefix(f"{link.indicator} ") if link.indicator in _CATEGORIES else str(link)


def _remarks(request: HttpRequest, actor: Actor, found: Chain, authority: Authority) -> list[rules.Remark]:
    """Errors first."""
    record = ResourceRecord(url=_given(request, "url"), type=_given(request, "type"))
    if not record.url and _given(request, "no_url") == "ask":
        carrier = ""  # the URL may only be missing as yet
    elif record.on_cd_rom(actor.own_library.cd_rom_server_url):
        carrier = rules.CD_ROM
    elif record.url:
        carrier = rules.ONLINE
    else:
        carrier = ""
    remarks = authority.check(found, carrier, _given(request, "name")) if found.links else []
    chains = [text for text in request.POST.getlist("chains") if text]
    if len(chains) > rules.MOST_CHAINS:
        remarks.append(rules.TOO_MANY_CHAINS)
    return sorted(remarks, key=lambda remark: not remark.is_error)


def _entries(found: Chain) -> list[tuple[str, str, bool]]:
    """The permutations on offer: each one's pattern, how it reads, and whether it is chosen."""
    if not found.links:
        return []
    chosen = patterns_of(found)
    offered = [pattern for pattern, _advised in candidates(found)]
    entries = []
    for pattern in dict.fromkeys([*offered, *chosen]):
        if entry := found.permuted(pattern):
            entries.append((pattern_text(pattern), entry.printed, pattern in chosen))
    return entries


@member_view(Role.EDITOR)
@require_POST
def suggestions(request: HttpRequest, actor: Actor) -> HttpResponse:
    name, text, captions = _given(request, "name"), _given(request, "description"), load_captions()["subject"]
    subjects = [x for x in SubjectSuggester().subjects(name, text) if x.value not in request.POST.getlist("subjects")]
    context = {
        "subjects": [(found, captions[found.value]) for found in subjects],
        "keywords": [x for x in suggest_keywords(name, text) if x.value not in request.POST.getlist("keywords")],
    }
    return render(request, "pages/records/form/suggestions.html", context)
