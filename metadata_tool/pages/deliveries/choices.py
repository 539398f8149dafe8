"""The steps before the result: file, columns, terms and duplicates. A changed choice leads to a new preview."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from concordance.terms.vocabularies import load_captions
from metadata_tool.exchange.incoming.choices import answer, answer_namesake, remember_columns
from metadata_tool.exchange.models import NEW, Delivery
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role

from ..access import member_view
from .forms import SettingsForm
from .term_step import terms_context, with_posted_terms
from .views import busy_page, go_on, own_delivery, step_page, tell_moved_on
from .way import COLUMNS, DUPLICATES, FILE, RESULT, TERMS, url_of

_NAMESAKES_A_PAGE, _QUESTIONS_A_PAGE = 400, 50


def _page(request: HttpRequest, delivery: Delivery, step: str, context: Callable[[], dict[str, Any]]) -> HttpResponse:
    if delivery.is_busy:
        return busy_page(request, delivery)
    if not (delivery.is_open and delivery.file):
        return redirect(delivery)
    return step_page(request, delivery, step, context())


def _after(delivery: Delivery, step: str) -> str:
    return f"{delivery.get_absolute_url()}?after={step}"


def _refused(request: HttpRequest, delivery: Delivery) -> HttpResponse:
    tell_moved_on(request, delivery)
    return redirect(delivery)


@member_view(Role.EDITOR)
def reading(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    return _page(request, delivery, FILE, lambda: {"form": SettingsForm(None, delivery, load_captions(), FILE)})


@member_view(Role.EDITOR)
def columns(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    return _page(request, delivery, COLUMNS, lambda: {"form": SettingsForm(None, delivery, load_captions(), COLUMNS)})


@member_view(Role.EDITOR)
@require_POST
def settings(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """It takes the form of the first step or of the second, or all of their fields at once."""
    delivery, step = own_delivery(actor, pk), request.POST.get("step", "")
    form = SettingsForm(request.POST, delivery, load_captions(), step)
    if not (delivery.is_open and form.is_valid()):
        return _refused(request, delivery)
    remember_columns(actor.own_library, form.corrections())
    before, options = delivery.options, form.changed_options()
    if (before.answers or before.rows) and not (options.answers or options.rows):
        messages.warning(request, _("Other records are read now, so your choices for single records are reset."))
    if step not in (FILE, COLUMNS):
        return go_on(request, actor, delivery, options, url_of(delivery, RESULT))
    # Only a file that has been read tells what else it lacks.
    return go_on(request, actor, delivery, options, _after(delivery, FILE if delivery.failure else step))


@member_view(Role.EDITOR)
def terms(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    if request.method != "POST":
        return _page(request, delivery, TERMS, lambda: terms_context(delivery, request.GET.get("page")))
    if not delivery.is_open:
        return _refused(request, delivery)
    options = with_posted_terms(actor, delivery, request.POST)
    # The user has not seen every suggestion, or there are further terms.
    stays = "accept_all" in request.POST or "further" in request.POST
    target = url_of(delivery, TERMS) if stays else _after(delivery, TERMS)
    if "further" in request.POST and options.terms == delivery.options.terms and request.POST["further"].isdecimal():
        target += f"?page={request.POST['further']}"
    return go_on(request, actor, delivery, options, target)


@member_view(Role.EDITOR)
def answers(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    if request.method != "POST":
        return _page(request, delivery, DUPLICATES, lambda: _duplicates(delivery, request.GET.get("page")))
    if not delivery.is_open:
        return _refused(request, delivery)
    options, data = delivery.options, request.POST
    shown, others = set(data.get("namesakes", "").split()), set(data.getlist("other"))
    for item in delivery.items.filter(candidates__isnull=False).only("number", "candidates", "is_namesake", "delivery"):
        if item.is_namesake and str(item.number) in shown:
            answer_namesake(options, item, is_same=str(item.number) not in others)
        else:
            all_same = "all_same" in data and not item.is_namesake
            answer(options, item, data.get(f"answer{item.number}", ""), all_same=all_same)
    return go_on(request, actor, delivery, options, _after(delivery, DUPLICATES))


def _duplicates(delivery: Delivery, number: str | None) -> dict[str, Any]:
    """One page number serves both lists. The shorter ends sooner."""
    given, asked = delivery.options.answers, delivery.items.filter(candidates__isnull=False)
    clear = Paginator(asked.filter(is_namesake=True), _NAMESAKES_A_PAGE)
    doubtful = Paginator(asked.filter(is_namesake=False), _QUESTIONS_A_PAGE)
    page = max(clear, doubtful, key=lambda paginator: paginator.num_pages).get_page(number)
    namesakes, questions = (one.page(page.number) if page.number <= one.num_pages else () for one in (clear, doubtful))
    found = [item.candidates[0] for item in namesakes if item.candidates]
    are_ours = [one["held"] or one["owner"] == str(delivery.library) for one in found]
    return {
        "page": page,
        "has_our_namesakes": any(are_ours),
        "has_new_namesakes": not all(are_ours),
        "namesake_count": clear.count,
        "question_count": doubtful.count,
        "has_same_names": any(one["same_name"] for item in questions for one in item.candidates or ()),
        "namesakes": [(item, given.get(str(item.number)) == NEW) for item in namesakes],
        "questions": [
            (item, any(one.get("offered") for one in item.candidates or ()), given.get(str(item.number)))
            for item in questions
        ],
    }
