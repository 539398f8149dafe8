"""What the user tells a delivery before its commit. Each choice leads to a new preview."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from concordance.models import Direction
from concordance.terms.vocabularies import load_captions
from metadata_tool.exchange.incoming.mappings import map_for_library
from metadata_tool.exchange.models import NEW, SKIP, Delivery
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
        options = delivery.options
        for element in (field.element for field in TERM_FIELDS):
            mappings = posted_mappings(request.POST, element, captions[element], inward=True)
            if mappings and actor.manages:
                map_for_library(actor, element, Direction.IN, mappings)
                options.terms[element] = {t: k for t, k in options.terms.get(element, {}).items() if t not in mappings}
            elif mappings:
                options.terms.setdefault(element, {}).update({t: list(keys or ()) for t, keys in mappings.items()})
        delivery.options = options
        return start(request, actor, delivery, PREVIEW)
    page = Paginator(delivery.summary.get("unmapped", []), TERMS_A_PAGE).get_page(request.GET.get("page"))
    groups = [
        (field_label(field.key), open_forms(found, field.element, captions[field.element], inward=True))
        for field in TERM_FIELDS
        if (found := [(term, count) for key, term, count in page if key == field.key])
    ]
    for element, chosen in delivery.options.terms.items():
        mapped = [
            TermForm(None, captions[element], inward=True, prefix=f"{element}-chosen{number}", initial=initial)
            for number, initial in enumerate(
                {"term": t, "targets": keys, "none": not keys} for t, keys in chosen.items()
            )
        ]
        groups.append((_("Mapped for this delivery"), mapped))
    return render(request, "pages/deliveries/terms.html", {"delivery": delivery, "page": page, "groups": groups})


@member_view(Role.EDITOR)
def answers(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    if not delivery.is_open:
        return redirect(delivery)
    options, asked = delivery.options, delivery.items.filter(candidates__isnull=False)
    if request.method == "POST":
        for item in asked.only("number", "candidates", "delivery"):
            number, candidates = item.number, item.candidates or []
            answer = request.POST.get(f"answer{number}", "")
            twins = [
                candidate["id"] for candidate in candidates if candidate["same_name"] and not candidate.get("offered")
            ]
            if "all_same" in request.POST and len(twins) == 1 and not (answer or str(number) in options.answers):
                answer = twins[0]
            if answer in (NEW, SKIP, *(candidate["id"] for candidate in candidates)):
                options.answers[str(number)] = answer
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
