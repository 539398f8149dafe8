"""The workbench. One page serves a library's manager in the tool and the central office in the admin."""

import json
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from concordance.models import Change, Concordance, Direction, Element
from concordance.terms.files import mappings_of, write_file
from concordance.words.spelling import term_key
from metadata_tool.exchange.incoming.mappings import Mappings
from metadata_tool.exchange.wording import finding_text, place_text, refusal_text
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.concordances import read_concordance_file
from metadata_tool.libraries.models import Role
from metadata_tool.schema.text import clean_line

from ..access import central_actor, member_view
from ..file_answers import saved_as
from ..records.display import Difference
from .bench import Bench
from .forms import (
    TERMS_A_PAGE,
    TermForm,
    UploadForm,
    chosen_forms,
    confirmed_mappings,
    open_forms,
    posted_mappings,
    posted_terms,
)

Context = dict[str, Any]


@member_view(Role.MANAGER)
def overview(request: HttpRequest, actor: Actor) -> HttpResponse:
    used = {
        (a.element, a.direction): a.concordance for a in actor.own_library.assignments.select_related("concordance")
    }
    rows = [
        (element, [Bench(actor, element, way, used.get((element, way))) for way in Direction]) for element in Element
    ]
    return render(request, "pages/concordances/overview.html", {"rows": rows})


@member_view(Role.MANAGER)
def for_library(request: HttpRequest, actor: Actor, element: str, direction: str) -> HttpResponse:
    if element not in Element.values or direction not in Direction.values:
        raise Http404
    return _page(request, Bench(actor, element, direction, actor.own_library.concordance(element, direction)))


def for_office(request: HttpRequest, pk: int) -> HttpResponse:
    actor = central_actor(request)
    actor.require(Role.MANAGER)
    concordance = get_object_or_404(Concordance, pk=pk)
    return _page(request, Bench(actor, concordance.element, concordance.direction, concordance))


def _page(request: HttpRequest, bench: Bench) -> HttpResponse:
    if "download" in request.GET and bench.concordance:
        file_name = f"{slugify(bench.concordance.name) or 'konkordanz'}.txt"
        content = write_file(bench.concordance, bench.translator.vocabulary)
        return HttpResponse(content, "text/plain; charset=utf-8", headers=saved_as(file_name))
    if request.method == "POST" and "upload" not in request.POST:
        if "decide" in request.POST and bench.editors_choices:
            count = bench.decide(posted_terms(request.POST, bench.element), _posted(request, bench))
        else:
            count = bench.save(_posted(request, bench))
        level = messages.SUCCESS if count else messages.WARNING
        messages.add_message(request, level, _("Terms changed: %s.") % count)
        return redirect(f"{request.path}?tab=gaps" if request.GET.get("tab") == "gaps" else request.path)
    labels = {name: label for name, (label, _content) in _TABS.items()}
    if bench.inward:
        del labels["proposal"]
    if not bench.editors_choices:
        del labels["choices"]
    tab = request.GET.get("tab", "")
    if tab not in labels:
        tab = "terms"
    _label, context_of = _TABS[tab]
    context = {"bench": bench, "tab": tab, "tabs": labels, "gaps": bench.gaps()}
    return render(request, f"pages/concordances/{tab}.html", context | context_of(request, bench))


def _posted(request: HttpRequest, bench: Bench) -> Mappings:
    if "remove" in request.POST:
        return {clean_line(request.POST["remove"]): None}
    if "confirmed" in request.POST:
        return confirmed_mappings(request.POST["confirmed"], bench.captions, inward=bench.inward)
    return posted_mappings(request.POST, bench.element, bench.captions, inward=bench.inward)


def _terms(request: HttpRequest, bench: Bench) -> Context:
    page = Paginator(bench.rows(request.GET.get("q", "")), 100).get_page(request.GET.get("page"))
    term = request.GET.get("edit", "")
    targets = bench.table.get(term)
    initial = {"term": term, "none": targets == (), "targets": targets if bench.inward else " | ".join(targets or ())}
    form = TermForm(None, bench.captions, inward=bench.inward, prefix=bench.element, initial=initial)
    trial = _trial(bench, clean_line(request.GET.get("try", "")))
    return {"page": page, "form": form, "editing": targets is not None} | trial


def _trial(bench: Bench, term: str) -> Context:
    """What a delivery or a download makes of a term."""
    if not term:
        return {}
    translator = bench.translator
    match = translator.to_portal(bench.element, term[:500])
    if not bench.inward and match.targets:
        targets = bench.table.get(match.targets[0])
        return {"tried": bench.source_text(match.targets[0]), "result": bench.target_texts(targets)}
    result = bench.target_texts(match.targets if match.known else None)
    by_portal = match.known and term_key(term) not in translator.inward.get(bench.element, {})
    return {"tried": term, "result": result, "by_portal": by_portal, "is_foreign": not bench.inward}


def _gaps(request: HttpRequest, bench: Bench) -> Context:
    page = Paginator(bench.gaps(), TERMS_A_PAGE).get_page(request.GET.get("page"))
    return {"page": page, "forms": open_forms(page, bench.element, bench.captions, inward=bench.inward)}


def _choices(request: HttpRequest, bench: Bench) -> Context:
    return {"forms": chosen_forms(bench.editors_choices, bench.element, bench.captions)}


def _compared(bench: Bench, changes: Any) -> list[Difference]:
    return [Difference.of(bench.source_text(term), *map(bench.target_texts, sides)) for term, *sides in changes]


def _preview(bench: Bench, mappings: Mappings) -> Context:
    changes = bench.effective(mappings)
    return {"differences": _compared(bench, changes), "confirmed": json.dumps({t: new for t, _old, new in changes})}


def _proposal(request: HttpRequest, bench: Bench) -> Context:
    return _preview(bench, bench.proposal())


def _file(request: HttpRequest, bench: Bench) -> Context:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if not form.is_valid():
        return {"form": form}
    try:
        source = Source(form.cleaned_data["file"].file)
        parsed = read_concordance_file(source, bench.element, bench.direction)
    except UnreadableFile as problem:
        form.add_error("file", refusal_text(problem))
        return {"form": form}
    mappings: dict[str, tuple[str, ...] | None] = dict(mappings_of(parsed.rows, bench.direction))
    if form.cleaned_data["replace"] and mappings:
        named = set(map(term_key, mappings))
        mappings |= {term: None for term in bench.table if term_key(term) not in named}
    problems = [*map(finding_text, source.findings), *(f"{place_text(None, n)}: {why}" for n, why in parsed.problems)]
    return {"form": form, "previewed": True, "problems": problems} | _preview(bench, mappings)


def _history(request: HttpRequest, bench: Bench) -> Context:
    page = Paginator(Change.objects.filter(concordance=bench.concordance), 20).get_page(request.GET.get("page"))
    authors, shown = bench.authors(page), []
    for change in page:
        reverse = json.dumps({term: old for term, old, _new in change.terms})
        shown.append((change, authors.get(change.author, ""), _compared(bench, change.terms), reverse))
    return {"page": page, "changes": shown}


_TABS: dict[str, tuple[Any, Callable[[HttpRequest, Bench], Context]]] = {
    "terms": (_("Terms"), _terms),
    "gaps": (_("Not mapped yet"), _gaps),
    "choices": (_("Chosen by editors"), _choices),
    "proposal": (_("Proposal"), _proposal),
    "file": (_("File"), _file),
    "history": (_("History"), _history),
}
