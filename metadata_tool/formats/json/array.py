"""JSON: an array of records with the schema's keys."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from metadata_tool.schema.fields import Shape
from metadata_tool.schema.findings import error, warning
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.record import Record, ResourceRecord, field_value
from metadata_tool.schema.stated import as_json, as_text

from ..shared.incoming import Collector, Incoming
from ..shared.limits import LARGEST_RECORD, UnreadableFile, record_too_large
from ..shared.outgoing import Export, Outgoing
from ..shared.source import Source

LOCAL_SUBJECTS = "local_subjects"
_BETWEEN = re.compile(r"[\s,]*")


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


def read(source: Source) -> Iterator[Incoming]:
    unused: set[str] = set()
    for line, item in items(source):
        if isinstance(item, dict):
            kind = KINDS.get(source.kind or str(item.get("kind")), ResourceRecord)
            unused.update(
                key[:30] for key in item if key not in kind.TABLE.by_key and key not in (LOCAL_SUBJECTS, "kind")
            )
            yield from_object(item, line, kind)
        else:
            yield Incoming(line=line, findings=[error("", _("A record must be a JSON object."))])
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


def items(source: Source) -> Iterator[tuple[int, Any]]:
    """The array's items with their lines, one at a time. Objects without an array around them pass too."""
    # Numbers stay as written: the notation 004 or the date 20240131 is text to us.
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, strict=False)
    chunks = source.chunks()
    text, line, at = next(chunks), 1, 0
    open_array = text.lstrip().startswith("[")
    if open_array:
        at = text.index("[") + 1
        line += text.count("\n", 0, at)
    while True:
        gap = _BETWEEN.match(text, at)
        start = gap.end() if gap else at
        line, at = line + text.count("\n", at, start), start
        if open_array and text.startswith("]", at):
            open_array, at = False, at + 1
            continue
        try:
            item, end = decoder.raw_decode(text, at)
        except RecursionError:
            raise UnreadableFile(_("The JSON is nested too deeply."), line) from None
        except json.JSONDecodeError as problem:
            more = next(chunks, None)
            incomplete = problem.msg.startswith("Unterminated") or problem.pos > len(text) - 12
            if more is None and at == len(text) and not open_array:
                return
            if more is None or not incomplete:
                broken = _("The file breaks off: %(cause)s") if incomplete else _("The JSON is damaged: %(cause)s")
                raise UnreadableFile(broken, line + text.count("\n", at, problem.pos), cause=problem.msg) from None
            if len(text) - at > LARGEST_RECORD:
                raise record_too_large(line) from None
            text, at = text[at:] + more, 0
            continue
        yield line, item
        line, at = line + text.count("\n", at, end), end
