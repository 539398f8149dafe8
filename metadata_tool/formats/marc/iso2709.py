"""MARC 21 in ISO 2709."""

import logging
import warnings
from collections.abc import Iterable, Iterator

import pymarc

from metadata_tool.schema.findings import error
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.text import shorten

from ..shared.incoming import Incoming
from ..shared.limits import LARGEST_RECORD, UnreadableFile, record_too_large
from ..shared.outgoing import Export, Outgoing
from ..shared.source import CHUNK, Source
from .fields import NOTE_LABELS, DataField, MarcRecord
from .reading import read_marc
from .writing import to_marc

_END_OF_RECORD = b"\x1d"
_LARGEST_FIELD, _LARGEST_RECORD = 9_999, 99_999
_SPLITTABLE = {"500", "520", "545"}

# pymarc logs each odd indicator; the findings are the place for that.
logging.getLogger("pymarc").setLevel(logging.ERROR)


def write(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    for outgoing in records:
        yield record_bytes(to_marc(outgoing, export), outgoing.record.id, export)


def record_bytes(marc: MarcRecord, identifier: str, export: Export) -> bytes:
    fields = [part for field in marc.data for part in _fitting(field, identifier, export)]
    room = _LARGEST_RECORD - 26 - sum(13 + len(value.encode()) for _tag, value in marc.control)
    excess = sum(12 + _size(field) for field in fields) - room
    if excess > 0:
        fields = _without_largest(fields, excess, identifier, export)
    record = pymarc.Record(leader=marc.leader, force_utf8=True)
    record.add_field(*(pymarc.Field(tag, data=value) for tag, value in marc.control))
    for tag, indicators, subfields, _line in fields:
        coded = [pymarc.Subfield(code, text) for code, text in subfields]
        record.add_field(pymarc.Field(tag, pymarc.Indicators(indicators[0], indicators[1]), coded))
    return record.as_marc()


def _without_largest(fields: list[DataField], excess: int, identifier: str, export: Export) -> list[DataField]:
    """Of two fields of one size, the later goes first. The title goes last."""
    places = sorted(range(len(fields)), key=lambda at: (fields[at].tag != "245", _size(fields[at]), at))
    left_out = set()
    while excess > 0:
        at = places.pop()
        left_out.add(at)
        excess -= 12 + _size(fields[at])
        note = _("A field %(tag)s was left out: ISO 2709 allows 99,999 bytes a record.")
        export.report.note(identifier, "", note, tag=fields[at].tag)
    return [field for at, field in enumerate(fields) if at not in left_out]


def _size(field: DataField) -> int:
    return 3 + sum(2 + len(text.encode()) for _code, text in field.subfields)


def _fitting(field: DataField, identifier: str, export: Export) -> Iterator[DataField]:
    """A note that is too long for one field goes on in the next. Other text is cut; a URL is left out."""
    excess = _size(field) - _LARGEST_FIELD
    if excess <= 0:
        yield field
        return
    (code, text), *others = field.subfields
    room = len(text.encode()) - excess
    if field.tag not in _SPLITTABLE:
        note = _("Field %(tag)s was shortened or left out: ISO 2709 allows 9,999 bytes a field.")
        export.report.note(identifier, "", note, tag=field.tag)
    label = next((label for label in NOTE_LABELS.values() if text.startswith(label)), "")
    text, room = text.removeprefix(label), room - len(label.encode())
    while text and room > 0 and field.tag != "856":
        part = shorten(text, len(text.encode()[:room].decode(errors="ignore")))
        rest = text[len(part) :]
        yield field._replace(subfields=[(code, label + part), *others])
        text = rest.lstrip() if field.tag in _SPLITTABLE else ""


def read(source: Source) -> Iterator[Incoming]:
    return read_marc(parse(source), source)


def parse(source: Source) -> Iterator[MarcRecord | Incoming]:
    for data in split(source):
        try:
            yield _parsed(data, source.stated_encoding or "")
        except (pymarc.PymarcException, ValueError, IndexError, TypeError) as problem:
            note = _("The record is damaged and cannot be read: %(cause)s")
            yield Incoming(findings=[error("", note, cause=str(problem) or type(problem).__name__)])


def split(source: Source) -> Iterator[bytes]:
    """Go by the end mark, not by the length in the leader: then one damaged record costs no other."""
    rest, count = b"", 0
    for position in range(0, source.size, CHUNK):
        source.file.seek(position)
        *whole, rest = (rest + source.file.read(CHUNK)).split(_END_OF_RECORD)
        for data in whole:
            if data := data.lstrip(b"\xef\xbb\xbf\r\n\0"):
                count += 1
                yield data + _END_OF_RECORD
        if len(rest) > LARGEST_RECORD:
            raise record_too_large(None)
    if rest.strip(b" \r\n\0\x1a"):
        raise UnreadableFile(_("The file breaks off in record %(number)s."), number=count + 1)


def _parsed(data: bytes, encoding: str) -> MarcRecord:
    with warnings.catch_warnings(action="ignore"):
        record = pymarc.Record(b"%05d" % min(len(data), _LARGEST_RECORD) + data[5:], to_unicode=False)
    # A directory that counts characters for bytes, or a file that an editor re-encoded, would shift all text.
    base = int(data[12:17])
    for entry in range(24, base - 12, 12):
        end = base + int(data[entry + 7 : entry + 12]) + int(data[entry + 3 : entry + 7])
        if data[end - 1 : end] != b"\x1e":
            raise ValueError(f"field {data[entry : entry + 3].decode()} does not end where the directory says")
    encoding = encoding or _encoding(data)

    def decode(raw: object) -> str:
        if not isinstance(raw, bytes):
            return str(raw or "")
        if encoding == "marc-8":
            return pymarc.marc8_to_unicode(raw, hide_utf8_warnings=True)
        return raw.decode(encoding)

    marc = MarcRecord(str(record.leader))
    for field in record.fields:
        if field.control_field:
            marc.control.append((field.tag, decode(field.data)))
        else:
            subfields = [(sub.code, decode(sub.value)) for sub in field.subfields]
            marc.data.append(DataField(field.tag, (field.indicator1 + field.indicator2).ljust(2), subfields))
    return marc


def _encoding(data: bytes) -> str:
    """Leader/09 is often wrong, and valid UTF-8 is no accident."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return "cp1252" if data[9:10] == b"a" else "marc-8"
    return "marc-8" if data[9:10] != b"a" and b"\x1b" in data else "utf-8"
