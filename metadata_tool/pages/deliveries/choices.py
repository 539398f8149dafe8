"""What the user tells a delivery before its commit. Each choice leads to a new preview."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.exchange.incoming.choices import answer, map_terms, remember_columns
from metadata_tool.exchange.models import Delivery, Options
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
    remember_columns(actor.own_library, form.corrections())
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
    for field in TERM_FIELDS:
        if mappings := posted_mappings(request.POST, field.element, captions[field.element], inward=True):
            map_terms(actor, options, field.element, mappings)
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
            answer(options, item, request.POST.get(f"answer{item.number}", ""), all_same="all_same" in request.POST)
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
