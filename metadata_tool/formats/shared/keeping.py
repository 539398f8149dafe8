"""A publication keeps the fields that it came with. They are written again for as long as they say what it says.

So nothing that the form does not know is lost: no field, no subfield, no indicator.
"""

import re
from collections.abc import Iterable, Mapping

from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.publication import PublicationRecord

from .outgoing import Export

# Control characters that mean something, as the signs under which they are kept and shown.
SUBFIELD = "␟"
AS_SIGNS = str.maketrans({"\x1f": SUBFIELD, "\x98": "⸢", "\x9c": "⸣", "\n": " ", "\r": " "})
FROM_SIGNS = str.maketrans({"⸢": "\x98", "⸣": "\x9c"})
_LINE_END = re.compile("\r\n?|\n")


def lines_of(text: str) -> list[str]:
    """No field holds what a reader of the written file could take for the end of a line."""
    return _LINE_END.split(text.replace("\v", " ").replace("\f", " "))


def note_reserved(tags: Iterable[str], key: str, identifier: str, export: Export) -> None:
    for tag in sorted(tags):
        export.report.note(identifier, key, _("A kept field %(tag)s was left out: the catalogue sets it."), tag=tag)


def with_codes(record: PublicationRecord, export: Export) -> PublicationRecord:
    """As the formats have it: with codes for its languages."""
    export.report.records += 1
    return record.changed({"languages": export.language_codes(record)})


def unchanged_groups(
    record: PublicationRecord, original: PublicationRecord, groups: Mapping[str, str], export: Export
) -> set[str]:
    """`groups` has the keys that each group of fields stands for."""
    vocabulary = export.translator.vocabulary
    names = [name for code in original.languages for name in vocabulary.find("language", code).targets]
    languages = tuple(dict.fromkeys(vocabulary.terms["language"][name].code for name in names))
    original = original.changed({"languages": languages, "journal_title": record.journal_title}).completed()
    return {group for group, keys in groups.items() if all(record[key] == original[key] for key in keys.split())}


def note_left_out(record: PublicationRecord, carried: Iterable[str], export: Export) -> None:
    for field in record.TABLE.entered:
        if record[field.key] and field.key not in carried and field.key not in ("journal_title", "resource"):
            export.report.note(record.id, field.key, _("The format has no place for this."))
