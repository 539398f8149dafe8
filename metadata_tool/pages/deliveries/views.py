"""Uploading, the preview, commit and undo."""

import json
import re
from dataclasses import asdict
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from metadata_tool.exchange.incoming import importing, jobs
from metadata_tool.exchange.incoming.plan.columns import remembered_columns
from metadata_tool.exchange.incoming.progress import percent_done
from metadata_tool.exchange.models import ADOPT, KEEP, Delivery, Options
from metadata_tool.exchange.wording import refusal_text
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role

from ..access import member_view
from ..records.actions import posted_version
from .forms import UploadForm
from .result import result_context, with_posted_choices
from .way import RESULT, next_step, stops, url_of

MOVED_ON = _("This delivery has changed in the meantime. Please check it again.")
_BATCH_MOVED_ON = _("This batch edit has changed in the meantime. Please check it again.")


def tell_moved_on(request: HttpRequest, delivery: Delivery) -> None:
    messages.error(request, _BATCH_MOVED_ON if delivery.is_batch_edit else MOVED_ON)


def past_page(request: HttpRequest, deliveries: QuerySet[Delivery]) -> Page:
    jobs.recover_in_passing()
    listed = deliveries.select_related("user").defer("stored_options", "left_alone")
    return Paginator(listed, 25).get_page(request.GET.get("page"))


def own_delivery(actor: Actor, pk: int) -> Delivery:
    return get_object_or_404(actor.own_library.deliveries, pk=pk)


def start(request: HttpRequest, actor: Actor, delivery: Delivery, job: str) -> HttpResponse:
    if not jobs.start(delivery, job, actor):
        tell_moved_on(request, delivery)
    return redirect(delivery)


def go_on(request: HttpRequest, actor: Actor, delivery: Delivery, options: Options, otherwise: str) -> HttpResponse:
    """Keep the choices of a step, whichever of its buttons was pressed, and go where that button leads."""
    if delivery.failure or as_stored(options) != as_stored(delivery.options):
        _preview_with(request, actor, delivery, options)
    return redirect(_target(request, delivery) or otherwise)


def _preview_with(request: HttpRequest, actor: Actor, delivery: Delivery, options: Options) -> bool:
    """False, with a message, if the delivery has moved on."""
    delivery.options = options
    if jobs.start(delivery, Delivery.Job.PREVIEW, actor):
        return True
    tell_moved_on(request, delivery)
    return False


def _target(request: HttpRequest, delivery: Delivery) -> str:
    """Only a page of this delivery."""
    target = request.POST.get("go", "")
    return target if re.fullmatch(re.escape(delivery.get_absolute_url()) + r"[\w/?=&#]*", target, re.ASCII) else ""


def as_stored(options: Options) -> str:
    return json.dumps(asdict(options), sort_keys=True)


def step_page(request: HttpRequest, delivery: Delivery, step: str, context: dict[str, Any]) -> HttpResponse:
    common = {"delivery": delivery, "step": step, "stops": stops(delivery, step)}
    return render(request, f"pages/deliveries/{step}.html", common | context)


def busy_page(request: HttpRequest, delivery: Delivery) -> HttpResponse:
    return render(request, "pages/deliveries/busy.html", {"delivery": delivery, "percent": percent_done(delivery.pk)})


@member_view(Role.EDITOR)
def overview(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        upload = form.cleaned_data["file"]
        try:
            options = Options(asks=True, suggest=True, namesakes=ADOPT, existing=KEEP)
            options.columns = remembered_columns(actor.own_library)
            delivery = importing.receive(actor, Source(upload.file), upload.name, options)
        except UnreadableFile as problem:
            form.add_error("file", refusal_text(problem))
        else:
            return start(request, actor, delivery, Delivery.Job.PREVIEW)
    deliveries = actor.own_library.deliveries
    context = {
        "form": form,
        "page": past_page(request, deliveries.exclude(file="")),
        "has_batch_edits": deliveries.filter(file="").exists(),
    }
    return render(request, "pages/deliveries/overview.html", context)


@member_view(Role.EDITOR)
def detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """It leads to the next step that has a question."""
    jobs.recover_in_passing()
    delivery = own_delivery(actor, pk)
    step = next_step(delivery, request.GET.get("after", ""))
    if step == RESULT and delivery.is_open and request.GET.get("after"):
        return redirect(url_of(delivery, RESULT))
    if step == RESULT or "show" in request.GET or "page" in request.GET:
        return _result_page(request, delivery)
    return redirect(url_of(delivery, step))


@member_view(Role.EDITOR)
def result(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    jobs.recover_in_passing()
    return _result_page(request, own_delivery(actor, pk))


def _result_page(request: HttpRequest, delivery: Delivery) -> HttpResponse:
    if delivery.is_busy:
        return busy_page(request, delivery)
    return step_page(request, delivery, RESULT, result_context(delivery, request.GET))


@member_view(Role.EDITOR)
def progress(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    jobs.recover_in_passing()
    delivery = own_delivery(actor, pk)
    return JsonResponse({"status": delivery.status, "busy": delivery.is_busy, "percent": percent_done(pk)})


@member_view(Role.EDITOR)
@require_POST
def commit(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    here = _target(request, delivery) or _shown_result(request, delivery)
    is_stale = posted_version(request) != delivery.previews
    if is_stale and ("row" in request.POST or "again" not in request.POST):
        tell_moved_on(request, delivery)
        return redirect(here)
    options = with_posted_choices(delivery, request.POST)
    is_changed = as_stored(options) != as_stored(delivery.options)
    if not (is_changed or "again" in request.POST or "go" in request.POST):
        return start(request, actor, delivery, Delivery.Job.COMMIT)
    if is_changed or "again" in request.POST:
        is_started = _preview_with(request, actor, delivery, options)
        if is_started and "go" not in request.POST:
            messages.warning(request, _("The preview is up to date, with your choices. Nothing is stored yet."))
    return redirect(here)


def _shown_result(request: HttpRequest, delivery: Delivery) -> str:
    """With the filter and the page that the user was on."""
    query = urlencode({name: request.POST[name] for name in ("show", "page") if request.POST.get(name)})
    return url_of(delivery, RESULT) + (f"?{query}" if query else "")


@member_view(Role.EDITOR)
@require_POST
def undo(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    return start(request, actor, own_delivery(actor, pk), Delivery.Job.UNDO)


@member_view(Role.EDITOR)
@require_POST
def discard(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    overview_route = "deliveries:batches" if delivery.is_batch_edit else "deliveries:overview"
    importing.discard(delivery)
    return redirect(overview_route)
