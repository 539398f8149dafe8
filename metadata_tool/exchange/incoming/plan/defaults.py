"""Values that fill what a file lacks."""

from collections.abc import Iterable

from django.utils.translation import gettext_noop as _

from concordance.terms.translator import Translator
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.formats.shared.incoming import Collector
from metadata_tool.schema.checks import typing_errors
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.findings import error
from metadata_tool.schema.publication import ANY_FIELD, KINDS
from metadata_tool.schema.record import Value

from .terms import translate


def parse_defaults(pairs: Iterable[tuple[str, str]], translator: Translator, kind: str = "") -> dict[str, Value]:
    """Keys and texts as a user gives them; `|` or a repeated key gives several values."""
    pairs = list(pairs)
    # Where the kind is not stated, a field that only publications have tells it.
    told = "publication" if any(key in ANY_FIELD and key not in FIELD for key, _text in pairs) else "resource"
    collector = Collector(kind=KINDS[kind or told])
    fields = {key: field for key, field in collector.fields.items() if key not in ("id", "name")}
    for key, text in pairs:
        if key not in fields:
            raise Invalid([error("", _("“%(key)s” is no field that can have a default."), key=key)])
        for part in text.split("|") if fields[key].repeatable else [text]:
            collector.add(key, part)
    translated = translate(collector.finish(), translator)
    record = translated.record
    if problems := translated.findings + typing_errors(record, fields=fields.values()):
        raise Invalid(problems)
    return {key: record[key] for key in fields if record[key]}
