"""Values that fill what a file lacks."""

from collections.abc import Iterable

from django.utils.translation import gettext_noop as _

from concordance.terms import Translator

from ..catalogue.errors import Invalid
from ..formats.incoming import Collector
from ..schema.checks import typing_errors
from ..schema.fields import FIELD
from ..schema.findings import error
from ..schema.record import Value
from .terms import translate

DEFAULT_FIELDS = {key: field for key, field in FIELD.items() if key not in ("id", "name")}


def parse_defaults(pairs: Iterable[tuple[str, str]], translator: Translator) -> dict[str, Value]:
    """Keys and texts as a user gives them; `|` or a repeated key gives several values."""
    collector = Collector()
    for key, text in pairs:
        if key not in DEFAULT_FIELDS:
            raise Invalid([error("", _("“%(key)s” is no field that can have a default."), key=key)])
        for part in text.split("|") if FIELD[key].repeatable else [text]:
            collector.add(key, part)
    translated = translate(collector.finish(), translator)
    record = translated.record
    if problems := translated.findings + typing_errors(record, fields=DEFAULT_FIELDS.values()):
        raise Invalid(problems)
    return {key: record[key] for key in DEFAULT_FIELDS if record[key]}
