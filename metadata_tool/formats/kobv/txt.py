"""The KOBV exchange format with one field a line (KOBV schema, chapter 3.1)."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from metadata_tool.schema.fields import KOBV_FIELDS, Field, Shape
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.findings import warning

from ..shared.incoming import Collector, Incoming
from ..shared.limits import LARGEST_RECORD, UnreadableFile, record_too_large
from ..shared.outgoing import Export, Outgoing
from ..shared.source import Source
from .fields import DERIVED_TAGS, derived_fields, fitted_fields

_BY_TAG = {field.tag: field for field in KOBV_FIELDS} | {"856": next(f for f in KOBV_FIELDS if f.key == "url")}
_KNOWN = {*_BY_TAG, *DERIVED_TAGS, "999"}
_LINE = re.compile(r"\s*(856[./]4[./][0-9]|[0-9A-Za-z]{3})(\.[0-9]{1,2})?( *:;?|\t|$)(.*)", re.DOTALL)


def write(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    for outgoing in records:
        lines = []
        for field, values in fitted_fields(outgoing, export, _on_one_line, {}):
            if field.shape is Shape.TEXT and "\n" in outgoing.record[field.key]:
                export.report.note(outgoing.record.id, field.key, _("Line breaks were written as spaces."))
            lines += _lines(field.tag, values, numbered=field.repeatable)
        for tag, values in derived_fields(outgoing, export):
            lines += _lines(tag, values, numbered=tag == "590")
        yield "".join([*lines, "999:\n"]).encode()


def _on_one_line(_field: Field, value: str) -> str:
    return " ".join(value.split())


def _lines(tag: str, values: list[str], *, numbered: bool) -> list[str]:
    if numbered:
        return [f"{tag}.{number:02}:\t{value}\n" for number, value in enumerate(values, 1)]
    return [f"{tag}:\t{values[0]}\n"]


@dataclass(slots=True)
class _Entry:
    line: int
    tag: str
    text: str


def read(source: Source) -> Iterator[Incoming]:
    unused: set[str] = set()
    entries: list[_Entry] = []
    tags: set[str] = set()
    found = False
    for entry in _entries(source):
        found = True
        # A second identifier or name means that a 999 is missing.
        if entry.tag == "999" or (entry.tag in tags & {"001", "245"} and entry.tag == entries[0].tag):
            if entries:
                yield _record(entries, unused)
            entries, tags = [], set()
        if entry.tag != "999":
            entries.append(entry)
            tags.add(entry.tag)
        if len(entries) > LARGEST_RECORD // 10:
            raise record_too_large(entries[0].line)
    if not found:
        raise UnreadableFile(_("No line of the file begins with a KOBV tag such as “245:”."))
    if entries:
        last = _record(entries, unused)
        last.findings.append(warning("", _("The last record does not end with 999. Is the file complete?")))
        last.carried = frozenset(last.lines)  # if it was cut off, it must not erase the rest
        yield last
    source.note_unused(unused)


def ends(source: Source) -> Iterator[int]:
    return (number for number, line in source.lines() if line.startswith("999"))


def _entries(source: Source) -> Iterator[_Entry]:
    """Tagged lines, each joined with the lines that it wraps onto."""
    entry = None
    for number, line in source.lines():
        if not line.strip(" \t\x1a"):
            continue
        if tagged := _tagged(line):
            if entry:
                yield _unquoted(entry)
            entry = _Entry(number, *tagged)
        elif entry and entry.tag != "999":
            wraps_url = entry.tag.startswith(("856", "307"))
            entry.text = entry.text.rstrip() + ("" if wraps_url else " ") + line.strip()
            if len(entry.text) > LARGEST_RECORD:
                raise record_too_large(entry.line)
        elif len(source.findings) < 100:
            note = _("Line %(number)s belongs to no record and was passed over: %(text)s")
            source.findings.append(warning("", note, number=number, text=line))
    if entry:
        yield _unquoted(entry)


def _tagged(line: str) -> tuple[str, str] | None:
    # Excel puts every cell in quotes when it is asked to.
    found = _LINE.fullmatch(re.sub(r'^"([^"\t]{3,9})"(?=\t|$)', r"\1", line))
    if not found:
        return None
    tag, separator, text = found[1].upper().replace("/", "."), found[3], found[4]
    if not separator:
        return (tag, "") if tag == "999" else None
    # A wrapped line may begin with "Tip: ...", so a tag that the schema lacks must look the part.
    if tag in _KNOWN or (separator != "\t" and (text.startswith("\t") or tag.isdigit())):
        return tag, text
    return None


def _unquoted(entry: _Entry) -> _Entry:
    """Undo Excel's quoting, which doubles the quotes inside. A value that is merely in quotes stays so."""
    text = entry.text.strip()
    if '""' in text and re.fullmatch(r'"(?:[^"]|"")*+"', text):
        entry.text = text[1:-1].replace('""', '"')
    return entry


def _record(entries: list[_Entry], unused: set[str]) -> Incoming:
    collector = Collector(entries[0].line)
    for entry in entries:
        if field := _BY_TAG.get(entry.tag):
            collector.add(field.key, entry.text, entry.line)
        elif entry.tag not in DERIVED_TAGS:
            unused.add(entry.tag)
    return collector.finish()
