"""The last step: what a delivery will do or has done, and the choices that are made there."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from concordance.terms.vocabularies import load_captions
from metadata_tool.exchange.incoming.choices import choose_row
from metadata_tool.exchange.models import KEEP, REPLACE, Delivery, Options, Outcome
from metadata_tool.exchange.wording import field_label
from metadata_tool.schema.findings import Finding

from .rows import Row

_ROWS_A_PAGE = 50
_FILTERS = {
    **{outcome.value: (outcome.label, Q(outcome=outcome)) for outcome in Outcome},
    "drafts": (_("drafts"), Q(is_draft=True)),
    "reaching": (_("with effect on others"), Q(reach__gt=0)),
    "offered": (_("differ from the file"), Q(offered__isnull=False)),
    "findings": (_("with findings"), Q(has_findings=True)),
}
_BATCH_OUTCOMES = {
    Outcome.UPDATED.value: _("changed"),
    Outcome.LINKED.value: _("adopted"),
    Outcome.REJECTED.value: _("not possible"),
}


def outcome_labels(delivery: Delivery) -> dict[str, Any]:
    return dict(Outcome.choices) | (_BATCH_OUTCOMES if delivery.is_batch_edit else {})


def result_context(delivery: Delivery, query: QueryDict) -> dict[str, Any]:
    context: dict[str, Any] = {
        "file_findings": [Finding.from_json(finding) for finding in delivery.summary.get("findings", ())],
        "left_alone": [(left, Finding.from_json(left)) for left in delivery.left_alone],
    }
    if delivery.status != Delivery.Status.FAILED:
        context |= _rows(delivery, query)
    if delivery.status == Delivery.Status.READY and delivery.file:
        context |= _open_points(delivery)
    return context


def _rows(delivery: Delivery, query: QueryDict) -> dict[str, Any]:
    counts = dict(delivery.summary["counts"])
    for name in _FILTERS.keys() - counts.keys():
        counts[name] = delivery.items.filter(_FILTERS[name][1]).count()
    shown, items = query.get("show", ""), delivery.items.select_related("entry")
    if shown in _FILTERS:
        _label, condition = _FILTERS[shown]
        items = items.filter(condition)
    else:
        shown = ""
    page = Paginator(items, _ROWS_A_PAGE).get_page(query.get("page"))
    options, captions = delivery.options, load_captions()
    labels = {name: label for name, (label, _condition) in _FILTERS.items()}
    labels |= outcome_labels(delivery)
    if delivery.is_batch_edit:
        del labels["findings"]  # every record that stays as it is has one
    return {
        "counts": counts,
        "changes_nothing": delivery.is_batch_edit and not (counts[Outcome.UPDATED] or counts[Outcome.LINKED]),
        "figures": [(name, label, counts[name]) for name, label in labels.items() if counts[name]],
        "shown": shown,
        "page": page,
        "rows": [Row(item, options.choice(item.key), captions, labels[item.outcome]) for item in page],
    }


def _open_points(delivery: Delivery) -> dict[str, Any]:
    summary, lacking = delivery.summary, delivery.summary.get("lacking", {})
    asked = delivery.items.filter(candidates__isnull=False, is_namesake=False).exclude(candidates=[])
    return {
        "lacking": [(field_label(key, summary.get("kind", "")), count) for key, count in lacking.items()],
        # Storing is then not what the user came for.
        "lacks_a_default": any(lacking.get(key, 0) > summary["counts"]["records"] / 2 for key in ("access", "type")),
        "unmapped": len(summary.get("unmapped", ())),
        "question_count": asked.exclude(number__among=[*map(int, delivery.options.answers)]).count(),
    }


def with_posted_choices(delivery: Delivery, data: QueryDict) -> Options:
    """A request that has none of the page's controls leaves the options as they are."""
    options, captions = delivery.options, load_captions()
    if data.get("existing") in (KEEP, REPLACE):
        options.existing, options.complete = str(data["existing"]), "complete" in data
    keys = [int(key) for key in data.getlist("row")[:_ROWS_A_PAGE] if key.isdecimal() and len(key) < 18]
    for item in delivery.items.filter(pk__in=keys):
        choose_row(options, item, Row(item, options.choice(item.key), captions).posted_choice(data))
    return options
