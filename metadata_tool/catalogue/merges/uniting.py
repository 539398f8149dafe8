"""The values of a library's two holdings as those of one. What finds no room goes into the internal note."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from django.conf import settings
from django.utils import timezone, translation
from django.utils.formats import date_format
from django.utils.translation import gettext

from metadata_tool.schema.days import stored_day
from metadata_tool.schema.fields import FIELD, YES, Field, Shape, Table
from metadata_tool.schema.licences import LICENCE_KEYS, licence_in

from ..models import Phase, term_in

Values = dict[str, Any]
Spare = list[tuple[Field, Any]]


class Side(NamedTuple):
    identifier: str
    values: Values


def _licence_worth(values: Values) -> tuple[int, bool, date]:
    """One that runs, and longest, so that no merge takes a resource from a library's readers."""
    term = term_in(values)
    rank = [Phase.ENDED, Phase.UPCOMING, Phase.RUNNING].index(term.phase(timezone.localdate()))
    return rank, bool(licence_in(values)), term.end or date.max


def _notice_worth(values: Values) -> tuple[bool, date]:
    return "notice" in values, stored_day(values.get("notice_until", "")) or date.max


# Fields that are true only together, each with what decides whose count.
_WHOLES: dict[tuple[str, ...], Callable[[Values], Any]] = {
    LICENCE_KEYS: _licence_worth,
    ("notice", "notice_until"): _notice_worth,
}


def united(first: Side, second: Side, table: Table) -> tuple[Values, list[str]]:
    """The values, and the lines for the note. Where both have one, the first's counts."""
    # A way in belongs to its licence, so it follows the one that takes the other's place.
    if licence_in(first.values) and _licence_worth(second.values) > _licence_worth(first.values):
        first, second = second, first
    values, spare = _both_values(first.values, second.values, table)
    notes = as_notes(second.identifier, spare)
    for keys, worth in _WHOLES.items():
        counting, other = (second, first) if worth(second.values) > worth(first.values) else (first, second)
        values = {key: value for key, value in values.items() if key not in keys}
        values |= {key: counting.values[key] for key in keys if key in counting.values}
        lost = [key for key in keys if other.values.get(key) not in (None, values.get(key))]
        notes += as_notes(other.identifier, [(FIELD[key], other.values[key]) for key in lost])
    return values, notes


def _both_values(ours: Values, theirs: Values, table: Table) -> tuple[Values, Spare]:
    values, spare = theirs | ours, []
    for field in table.entered:
        key = field.key
        if not theirs.get(key) or values[key] == theirs[key] or field.internal or any(key in keys for keys in _WHOLES):
            continue
        if field.repeatable:
            values[key] = list(dict.fromkeys([*ours[key], *theirs[key]]))
        elif field.local and field.shape in (Shape.TEXT, Shape.KEPT):
            known = set(ours[key].split("\n"))
            values[key] = "\n".join([ours[key], *(line for line in theirs[key].split("\n") if line not in known)])
        else:
            spare.append((field, theirs[key]))
    return values, spare


def as_notes(identifier: str, spare: Spare) -> list[str]:
    with translation.override(settings.LANGUAGE_CODE):
        return [f"{identifier}, {gettext(field.label)}{_after_label(field, value)}" for field, value in spare]


def _after_label(field: Field, value: Any) -> str:
    if value == YES and field.shape is Shape.SWITCH:
        return ""
    if field.shape is Shape.DAY and (day := stored_day(value)):
        return f": {date_format(day, 'SHORT_DATE_FORMAT')}"
    return f": {field.in_german(value) if isinstance(value, str) else '; '.join(value)}"
