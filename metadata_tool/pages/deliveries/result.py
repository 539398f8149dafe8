"""The last step: what a delivery will do or has done, and the choices that are made there."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from concordance.terms.vocabularies import load_captions
from metadata_tool.browsing.models import PrefersDisciplines
from metadata_tool.exchange.incoming.choices import choose_row
from metadata_tool.exchange.incoming.plan.steps import LEFT_OUT
from metadata_tool.exchange.models import KEEP, REPLACE, Delivery, Item, Options, Outcome
from metadata_tool.exchange.wording import field_label
from metadata_tool.schema.findings import Finding

from .rows import Row

_ROWS_A_PAGE = 50
_NAMES_SHOWN = 3
# The stored counts have these among the unchanged ones.
_LEFT_OUT = Q(outcome=Outcome.UNCHANGED, findings__icontains=LEFT_OUT)
_FILTERS = {
    **{outcome.value: (outcome.label, Q(outcome=outcome)) for outcome in Outcome},
    Outcome.UNCHANGED.value: (Outcome.UNCHANGED.label, Q(outcome=Outcome.UNCHANGED) & ~_LEFT_OUT),
    "left_out": (_("left out"), _LEFT_OUT),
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
    if delivery.status in (Delivery.Status.READY, Delivery.Status.COMMITTED) and delivery.file:
        context["portal_subjects"] = _names_for_the_portal(delivery)
    return context


def _names_for_the_portal(delivery: Delivery) -> list[str]:
    """A few of the file's own subject words, where the library's portal shows such words."""
    if PrefersDisciplines.objects.filter(library=delivery.library).exists():
        return []
    changes = delivery.items.filter(after__has_key="own_subjects").values_list("after", flat=True)[:_ROWS_A_PAGE]
    return list(dict.fromkeys(name for after in changes for name in after["own_subjects"]))[:_NAMES_SHOWN]


def _rows(delivery: Delivery, query: QueryDict) -> dict[str, Any]:
    counts = dict(delivery.summary["counts"])
    for name in _FILTERS.keys() - counts.keys():
        counts[name] = delivery.items.filter(_FILTERS[name][1]).count()
    counts[Outcome.UNCHANGED] -= counts["left_out"]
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
    is_undone = delivery.status == Delivery.Status.UNDONE
    left_alone = {left["identifier"] for left in delivery.left_alone}

    def row(item: Item) -> Row:
        stays = item.entry is not None and item.entry.identifier in left_alone
        label = labels[item.outcome]
        return Row(item, options.choice(item.key), captions, label, is_undone=is_undone, is_left_alone=stays)

    return {
        "counts": counts,
        "changes_nothing": delivery.is_batch_edit and not (counts[Outcome.UPDATED] or counts[Outcome.LINKED]),
        "figures": [(name, label, counts[name]) for name, label in labels.items() if counts[name]],
        "shown": shown,
        "page": page,
        "rows": [row(item) for item in page],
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
