"""Uploading, the preview, commit and undo."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.catalogue.models import GONE, State
from metadata_tool.exchange.incoming import importing, jobs
from metadata_tool.exchange.incoming.progress import percent_done
from metadata_tool.exchange.models import Delivery, Item, Options, Outcome
from metadata_tool.exchange.wording import field_label, refusal_text
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.schema.findings import Finding

from ..access import member_view
from ..records.actions import posted_version
from ..records.display import Difference, differences, texts_of
from .forms import SettingsForm, UploadForm

MOVED_ON = _("This delivery has changed in the meantime. Please check it again.")
# Values that do not tell what they are.
_LABELLED = ("licence_start", "licence_end", "cancel_by", "seats", "trial")
_FILTERS = {
    **{outcome.value: (outcome.label, Q(outcome=outcome)) for outcome in Outcome},
    "drafts": (_("drafts"), Q(is_draft=True)),
    "findings": (_("with findings"), Q(has_findings=True)),
}


def own_delivery(actor: Actor, pk: int) -> Delivery:
    return get_object_or_404(actor.own_library.deliveries, pk=pk)


def start(request: HttpRequest, actor: Actor, delivery: Delivery, job: str) -> HttpResponse:
    if not jobs.start(delivery, job, actor):
        messages.error(request, MOVED_ON)
    return redirect(delivery)


@member_view(Role.EDITOR)
def overview(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        upload = form.cleaned_data["file"]
        try:
            delivery = importing.receive(actor, Source(upload.file), upload.name, Options())
        except UnreadableFile as problem:
            form.add_error("file", refusal_text(problem))
        else:
            return start(request, actor, delivery, Delivery.Job.PREVIEW)
    jobs.recover_in_passing()
    listed = actor.own_library.deliveries.select_related("user").defer("stored_options", "left_alone")
    return render(
        request,
        "pages/deliveries/overview.html",
        {"form": form, "page": Paginator(listed, 25).get_page(request.GET.get("page"))},
    )


@member_view(Role.EDITOR)
def detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    jobs.recover_in_passing()
    delivery = own_delivery(actor, pk)
    if delivery.is_busy:
        return render(request, "pages/deliveries/busy.html", {"delivery": delivery, "percent": percent_done(pk)})
    captions, summary = load_captions(), delivery.summary
    context: dict[str, Any] = {
        "delivery": delivery,
        "file_findings": [Finding.from_json(finding) for finding in summary.get("findings", ())],
        "left_alone": [(left, Finding.from_json(left)) for left in delivery.left_alone],
    }
    if delivery.is_open and delivery.file:
        context["form"] = SettingsForm(None, delivery, captions)
        context["lacking"] = [
            (field_label(key, summary.get("kind", "")), count) for key, count in summary.get("lacking", {}).items()
        ]
        asked = delivery.items.filter(candidates__isnull=False)
        context["has_questions"] = asked.exists()
        context["question_count"] = asked.exclude(number__among=[*map(int, delivery.options.answers)]).count()
    if delivery.status != Delivery.Status.FAILED:
        context |= _items(request, delivery, captions)
    return render(request, "pages/deliveries/detail.html", context)


def _items(request: HttpRequest, delivery: Delivery, captions: Captions) -> dict[str, Any]:
    counts = delivery.summary["counts"] | {"findings": delivery.items.filter(has_findings=True).count()}
    shown, items = request.GET.get("show", ""), delivery.items.select_related("entry")
    if shown in _FILTERS:
        _label, condition = _FILTERS[shown]
        items = items.filter(condition)
    else:
        shown = ""
    page = Paginator(items, 50).get_page(request.GET.get("page"))
    return {
        "figures": [(name, label, counts[name]) for name, (label, _condition) in _FILTERS.items() if counts[name]],
        "shown": shown,
        "page": page,
        "items": [(item, _compared(item, captions), _glance(item, captions), _has_page(item)) for item in page],
    }


def _has_page(item: Item) -> bool:
    return item.entry is not None and item.entry.state not in GONE


def _glance(item: Item, captions: Captions) -> list[str]:
    if item.outcome != Outcome.CREATED:
        return []
    texts = []
    for key in sorted(item.after, key=lambda key: (key in _LABELLED, key)):
        label = f"{field_label(key)}: " if key in _LABELLED else ""
        texts += [label + text for text in texts_of(key, item.after[key], captions, item.kind)]
    return texts


def _compared(item: Item, captions: Captions) -> list[Difference]:
    if item.outcome == Outcome.CREATED:
        return []
    states = [[str(State(side["state"]).label)] for side in (item.before, item.after) if "state" in side]
    found = []
    if states:
        found.append(Difference.of(str(_("State")), *states))
    found.extend(differences(item.before, item.after, captions, item.kind))
    return found


@member_view(Role.EDITOR)
def progress(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    jobs.recover_in_passing()
    delivery = own_delivery(actor, pk)
    return JsonResponse({"status": delivery.status, "busy": delivery.is_busy, "percent": percent_done(pk)})


@member_view(Role.EDITOR)
@require_POST
def commit(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    delivery = own_delivery(actor, pk)
    if "again" in request.POST:
        return start(request, actor, delivery, Delivery.Job.PREVIEW)
    delivery.previews = posted_version(request) or 0
    return start(request, actor, delivery, Delivery.Job.COMMIT)


@member_view(Role.EDITOR)
@require_POST
def undo(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    return start(request, actor, own_delivery(actor, pk), Delivery.Job.UNDO)


@member_view(Role.EDITOR)
@require_POST
def discard(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    importing.discard(own_delivery(actor, pk))
    return redirect("deliveries:overview")
