"""What a digest says of one event. Each function gives the thing's name, and then its sentences."""

from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ..catalogue.history import description_before_move, seen_snapshots, unseen_merges
from ..catalogue.licences import Due
from ..catalogue.models import Holding, Proposal, State
from ..exchange.models import Delivery
from ..exchange.wording import field_label, finding_text
from ..links.problems import Problem


def _day(day: date) -> str:
    return date_format(day, "SHORT_DATE_FORMAT")


def due_licence(due: Due) -> list[str]:
    if due.has_ended:
        sentence = _("The licence ended on %(day)s. The resource no longer appears in your portal.")
    elif due.day == due.holding.cancel_by:
        sentence = _("The licence can be cancelled until %(day)s.")
    else:
        sentence = _("The licence ends on %(day)s.")
    lines = [due.holding.record.name, sentence % {"day": _day(due.day)}]
    if (end := due.holding.licence_end) and end > due.day:
        lines.append(_("The licence ends on %(day)s.") % {"day": _day(end)})
    if due.holding.trial:
        lines.append(_("It is a trial."))
    return lines


def central_licence(holding: Holding) -> list[str]:
    return [holding.record.name, _("The central office has entered a licence for it.")]


def proposal(proposed: Proposal) -> list[str]:
    values = {"library": proposed.library, "fields": _labels(list(proposed.values), proposed.kind)}
    lines = [str(proposed.target), _("%(library)s proposes a correction: %(fields)s.") % values]
    return [*lines, f"{_('Remark')}: {proposed.remark}"] if proposed.remark else lines


def answer(proposed: Proposal) -> list[str]:
    sentences: dict[str, str] = {
        Proposal.Status.ACCEPTED: _("Your library's proposal has been accepted."),
        Proposal.Status.DECLINED: _("Your library's proposal has been declined."),
        Proposal.Status.LAPSED: _("This proposal has lapsed, because its record no longer exists."),
    }
    lines = [proposed.name, sentences[proposed.status]]
    return [*lines, f"{_('Reason')}: {proposed.reason}"] if proposed.reason else lines


def change(holding: Holding) -> list[str]:
    entry, lines = holding.entry, [holding.record.name]
    if entry.state == State.WITHDRAWN:
        return [*lines, _("The owner has withdrawn this record. It is in no download.")]
    if merged := unseen_merges([holding]).get(holding.pk):
        if merged.is_undone:
            sentence = _("The central office has undone its merge with %(id)s.")
        else:
            sentence = _("The central office has merged %(id)s into it.")
        lines.append(sentence % {"id": merged.other.identifier})
    known = seen_snapshots([holding]).get(holding.pk) or description_before_move(holding) or entry.data
    if keys := [field.key for field in entry.table.shared if known.get(field.key) != entry.data.get(field.key)]:
        lines.append(_("Changed: %(fields)s.") % {"fields": _labels(keys, entry.kind)})
    elif not merged:
        lines.append(_("It has been changed, and its values are now as you know them."))
    return lines


def broken_link(problem: Problem) -> list[str]:
    return [problem.now.record.name, problem.link.url, problem.link.cause_text]


def failed_delivery(delivery: Delivery) -> list[str]:
    lines = [delivery.name]
    if delivery.job == Delivery.Job.UNDO:
        lines.append(_("It could not be undone."))
    if finding := delivery.failure_finding:
        lines.append(finding_text(finding))
    return lines


def _labels(keys: list[str], kind: str) -> str:
    return ", ".join(field_label(key, kind) for key in keys)
