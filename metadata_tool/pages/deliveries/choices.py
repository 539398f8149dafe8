"""What the user tells a delivery before its commit. Each choice leads to a new preview."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from concordance.models import Direction
from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.exchange.incoming.mappings import map_for_library
from metadata_tool.exchange.models import NEW, SKIP, Delivery, Options
from metadata_tool.exchange.wording import field_label
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.schema.fields import TERM_FIELDS

from ..access import member_view
from ..concordances.forms import TERMS_A_PAGE, TermForm, open_forms, posted_mappings
from .forms import SettingsForm
from .views import MOVED_ON, own_delivery, start

PREVIEW = Delivery.Job.PREVIEW


@member_view(Role.EDITOR)
@require_POST
def settings(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    form = SettingsForm(request.POST, delivery, load_captions())
    if not (delivery.is_open and form.is_valid()):
        messages.error(request, MOVED_ON)
        return redirect(delivery)
    for heading, key in form.corrections().items():
        # A letter stands for a column without a heading, and says nothing about the next file.
        if len(heading) > 1:
            actor.own_library.column_choices.update_or_create(heading=heading, defaults={"key": key})
    delivery.options = form.changed_options()
    return start(request, actor, delivery, PREVIEW)


@member_view(Role.EDITOR)
def terms(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery, captions = own_delivery(actor, pk), load_captions()
    if not delivery.is_open:
        return redirect(delivery)
    if request.method == "POST":
        delivery.options = _with_posted_terms(request, actor, delivery.options, captions)
        return start(request, actor, delivery, PREVIEW)
    page = Paginator(delivery.summary.get("unmapped", []), TERMS_A_PAGE).get_page(request.GET.get("page"))
    groups = []
    for field in TERM_FIELDS:
        if unmapped := [(term, count) for key, term, count in page if key == field.key]:
            forms = open_forms(unmapped, field.element, captions[field.element], inward=True)
            groups.append((field_label(field.key), forms))
    for element, chosen in delivery.options.terms.items():
        groups.append((_("Mapped for this delivery"), _chosen_forms(chosen, element, captions[element])))
    return render(request, "pages/deliveries/terms.html", {"delivery": delivery, "page": page, "groups": groups})


def _with_posted_terms(request: HttpRequest, actor: Actor, options: Options, captions: Captions) -> Options:
    """A manager's mappings go into the library's concordance. An editor's hold for this delivery alone."""
    for field in TERM_FIELDS:
        element = field.element
        mappings = posted_mappings(request.POST, element, captions[element], inward=True)
        if not mappings:
            continue
        chosen = options.terms.get(element, {})
        if actor.manages:
            map_for_library(actor, element, Direction.IN, mappings)
            options.terms[element] = {term: keys for term, keys in chosen.items() if term not in mappings}
        else:
            options.terms[element] = chosen | {term: list(keys or ()) for term, keys in mappings.items()}
    return options


def _chosen_forms(chosen: dict[str, list[str]], element: str, captions: dict[str, str]) -> list[TermForm]:
    forms = []
    for number, (term, keys) in enumerate(chosen.items()):
        initial = {"term": term, "targets": keys, "none": not keys}
        forms.append(TermForm(None, captions, inward=True, prefix=f"{element}-chosen{number}", initial=initial))
    return forms


@member_view(Role.EDITOR)
def answers(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    if not delivery.is_open:
        return redirect(delivery)
    options, asked = delivery.options, delivery.items.filter(candidates__isnull=False)
    if request.method == "POST":
        for item in asked.only("number", "candidates", "delivery"):
            number, candidates = str(item.number), item.candidates or []
            answer = request.POST.get(f"answer{number}", "")
            if "all_same" in request.POST and not answer and number not in options.answers:
                answer = _only_namesake(candidates)
            if answer in (NEW, SKIP, *(candidate["id"] for candidate in candidates)):
                options.answers[number] = answer
        delivery.options = options
        return start(request, actor, delivery, PREVIEW)
    page = Paginator(asked, 30).get_page(request.GET.get("page"))
    questions = []
    for item in page:
        offered = any(candidate.get("offered") for candidate in item.candidates or ())
        questions.append((item, offered, options.answers.get(str(item.number))))
    return render(
        request, "pages/deliveries/answers.html", {"delivery": delivery, "page": page, "questions": questions}
    )


def _only_namesake(candidates: list[dict[str, Any]]) -> str:
    """Its identifier. Nothing where there is none, or a choice."""
    found = [candidate["id"] for candidate in candidates if candidate["same_name"] and not candidate.get("offered")]
    return found[0] if len(found) == 1 else ""
