"""Values that fill what a file lacks."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext_noop as _

from concordance.terms.translator import Translator
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.formats.shared.incoming import Collector
from metadata_tool.schema.checks import typing_errors
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.findings import error
from metadata_tool.schema.publication import ANY_FIELD, KINDS
from metadata_tool.schema.record import Record, Value

from .terms import Translated, translate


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
        parts = text.split("|") if fields[key].repeatable and not fields[key].parts else [text]
        for part in parts:
            collector.add(key, part)
    translated = translate(collector.finish(), translator)
    record = translated.record
    if problems := translated.findings + typing_errors(record, fields=fields.values()):
        raise Invalid(problems)
    return translated.implied_values | {key: record[key] for key in fields if record[key]}


def filled(translated: Translated, defaults: Mapping[str, Value]) -> Record:
    """Guesses and defaults fill what the file lacks, but not a value that waits for its mapping."""
    record = translated.record
    waiting = {finding.field for finding in translated.findings if finding.blocking}
    fillers = {**defaults_for(record, defaults), **translated.guessed, **translated.implied_values}
    if translated.own_subjects:
        fillers["own_subjects"] = translated.own_subjects
    open_keys = fillers.keys() - waiting - translated.denied
    return record.changed({key: fillers[key] for key in open_keys if not record[key]}).completed()


def defaults_for(record: Record, defaults: Mapping[str, Value]) -> dict[str, Value]:
    """A MARC file can hold both kinds, and each has its own fields and types."""
    fields = record.TABLE.by_key
    return {
        k: v for k, v in defaults.items() if k in fields and (not fields[k].choices or v in dict(fields[k].choices))
    }
