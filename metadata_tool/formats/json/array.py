"""JSON: an array of records with the schema's keys."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from metadata_tool.schema.fields import KOBV_FIELDS, Shape
from metadata_tool.schema.findings import error, warning
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.record import Record, ResourceRecord, field_value
from metadata_tool.schema.stated import as_json, as_text

from ..shared.incoming import Collector, Incoming
from ..shared.json_lists import ObjectList, no_object
from ..shared.outgoing import Export, Outgoing
from ..shared.source import Source

LOCAL_SUBJECTS = "local_subjects"
_ALWAYS_WRITTEN = frozenset(field.key for field in KOBV_FIELDS)


def write(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    yield b"["
    for number, outgoing in enumerate(records):
        separator = b",\n" if number else b"\n"
        yield separator + json.dumps(to_object(outgoing, export), ensure_ascii=False).encode()
    yield b"\n]\n"


def to_object(outgoing: Outgoing, export: Export) -> dict[str, Any]:
    """Subjects stay notations; a library's own subject terms go beside them."""
    record = outgoing.record
    wording = export.wording(record)
    worded = wording.terms | {"subjects": record.subjects}
    values = {
        field.key: as_json(field, field_value(field, worded[field.key]) if field.element else record[field.key])
        for field in record.TABLE.exported
        if record[field.key] or (field.tag and isinstance(record, ResourceRecord))
    }
    if wording.own.get("subjects"):
        values[LOCAL_SUBJECTS] = list(wording.own["subjects"])
    return values if isinstance(record, ResourceRecord) else {"kind": record.KIND, **values}


def is_export(item: dict[str, Any]) -> bool:
    """Whether we wrote it, in a download or an answer of the API."""
    return item.keys() >= _ALWAYS_WRITTEN or str(item.get("kind")) in KINDS


def has_our_form(item: dict[str, Any], kind: str) -> bool:
    """Whether it has only our keys, and no filled objects as values."""
    keys = {*KINDS[kind or ResourceRecord.KIND].TABLE.by_key, LOCAL_SUBJECTS}
    values = (value for given in item.values() for value in (given if isinstance(given, list) else [given]))
    return item.keys() <= keys and not any(value and isinstance(value, dict) for value in values)


def read_list(found: ObjectList, source: Source) -> Iterator[Incoming]:
    return records_of(found.items(), source)


def records_of(numbered: Iterable[tuple[int, Any]], source: Source) -> Iterator[Incoming]:
    unused: set[str] = set()
    for line, item in numbered:
        if isinstance(item, dict):
            kind = KINDS.get(source.kind or str(item.get("kind")), ResourceRecord)
            unused.update(
                key[:30] for key in item if key not in kind.TABLE.by_key and key not in (LOCAL_SUBJECTS, "kind")
            )
            yield from_object(item, line, kind)
        else:
            yield no_object(line)
    source.note_unused(unused)


def from_object(item: dict[str, Any], line: int | None = None, kind: type[Record] = ResourceRecord) -> Incoming:
    collector = Collector(line, kind)
    collector.incoming.carried = frozenset(item.keys() & collector.fields.keys())
    for key in collector.fields:
        given = item.get(key)
        for value in given if isinstance(given, list) else [given]:
            if isinstance(value, str) or (isinstance(value, bool) and collector.fields[key].shape is Shape.SWITCH):
                collector.add(key, as_text(value))
            elif value is not None:
                # Others' files may have had such a key, in another shape, before it was one of ours.
                finding = warning if collector.fields[key].newer else error
                collector.incoming.findings.append(finding(key, _("The value must be text or a list of texts.")))
    return collector.finish()
