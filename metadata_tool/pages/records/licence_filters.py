"""Narrowing a library's holdings by their licences."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from metadata_tool.catalogue.licences import ending_soon, to_cancel_soon
from metadata_tool.catalogue.models import Phase, in_phase
from metadata_tool.schema.fields import FIELD

from .display import choice_captions

_ALL = ("", _("All"))
_TERMS = [
    _ALL,
    ("running", _("is valid now")),
    ("ending", _("ends within 90 days")),
    ("cancel", _("to be cancelled within 90 days")),
    ("ended", _("has ended")),
    ("upcoming", _("has not begun")),
    ("open", _("has no end")),
]


def licence_fields() -> dict[str, forms.Field]:
    kinds = [_ALL, *choice_captions(FIELD["licence_kind"].choices).items(), ("none", _("not stated"))]
    trials = [_ALL, ("yes", _("yes")), ("no", _("no"))]
    day = forms.DateInput({"type": "date"})
    return {
        "licence_kind": forms.ChoiceField(label=_("Kind of licence"), choices=kinds, required=False),
        "term": forms.ChoiceField(label=_("Term of the licence"), choices=_TERMS, required=False),
        "licence_end": forms.DateField(label=_("Ends by"), widget=day, required=False),
        "cancel_by": forms.DateField(label=_("Cancellable until"), widget=day, required=False),
        "trial": forms.ChoiceField(label=_("Trial access"), choices=trials, required=False),
    }


def licence_condition(given: dict[str, Any]) -> Q:
    """On holdings. It is empty where nothing was asked."""
    today, condition = timezone.localdate(), Q()
    terms = {
        **{phase.value: in_phase(phase, today) for phase in Phase},
        "ending": ending_soon(today),
        "cancel": to_cancel_soon(today),
        "open": Q(licence_end=None),
    }
    if kind := given.get("licence_kind"):
        condition &= Q(licence_kind="" if kind == "none" else kind)
    if term := given.get("term"):
        condition &= terms[term]
    for key in ("licence_end", "cancel_by"):
        if given.get(key):
            condition &= Q((f"{key}__lte", given[key]))
    if trial := given.get("trial"):
        condition &= Q(trial=trial == "yes")
    return condition


def asks_for_gaps(given: dict[str, Any]) -> bool:
    """No end, or no kind: that is true of every free resource, and nobody means those."""
    return given.get("term") == "open" or given.get("licence_kind") == "none"
