"""The steps of a delivery in the browser, and which of them comes next."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from metadata_tool.exchange.models import Delivery

# Each is the name of a route.
FILE, COLUMNS, TERMS, DUPLICATES, RESULT = "reading", "columns", "terms", "answers", "result"
_LABELS = {FILE: _("File"), COLUMNS: _("Columns"), TERMS: _("Terms"), DUPLICATES: _("Duplicates"), RESULT: _("Result")}


@dataclass(frozen=True)
class Stop:
    label: str
    url: str
    is_current: bool
    is_reachable: bool


def url_of(delivery: Delivery, step: str) -> str:
    return reverse(f"deliveries:{step}", args=[delivery.pk])


def stops(delivery: Delivery, current: str) -> list[Stop]:
    """For the bar above each step. A batch edit has only its result."""
    if not (delivery.is_open and delivery.file):
        return []
    return [
        Stop(str(label), url_of(delivery, step), step == current, _is_reachable(delivery, step))
        for step, label in _LABELS.items()
    ]


def next_step(delivery: Delivery, after: str) -> str:
    """The first with something to decide, from the start or `after` a step."""
    if not (delivery.is_open and delivery.file):
        return RESULT
    if _is_unread(delivery):
        return COLUMNS if delivery.asks_for_names else FILE
    if delivery.failure or not (after or delivery.options.asks):
        return RESULT
    steps = list(_LABELS)
    coming = steps[steps.index(after) + 1 :] if after in steps else steps
    return next((step for step in coming if _has_question(delivery, step)), RESULT)


def _is_unread(delivery: Delivery) -> bool:
    return delivery.status == Delivery.Status.FAILED and delivery.job == Delivery.Job.PREVIEW


def _is_reachable(delivery: Delivery, step: str) -> bool:
    if _is_unread(delivery):
        return step == FILE or (step == COLUMNS and bool(delivery.summary.get("columns")))
    if step == TERMS:
        return any(delivery.options.terms.values()) or _has_question(delivery, step)
    return step != DUPLICATES or _has_question(delivery, step)


def _has_question(delivery: Delivery, step: str) -> bool:
    summary = delivery.summary
    if step == FILE:
        return len(summary.get("sheets", ())) > 1
    if step == COLUMNS:
        return bool(summary.get("columns") or summary.get("lacking"))
    if step == TERMS:
        return bool(summary.get("unmapped"))
    return step == RESULT or delivery.items.filter(candidates__isnull=False).exists()
