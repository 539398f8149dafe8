"""Several rows of a file for one resource. Lists often have one for each subject, and BAFO one for each copy."""

import hashlib
import re
from collections import defaultdict
from typing import Any

from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.fields import RESOURCES
from metadata_tool.schema.findings import has_error
from metadata_tool.schema.licences import with_licence
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.record import Record, ResourceRecord
from metadata_tool.schema.resource_numbers import ISSN, contradict
from metadata_tool.search.likeness import core_of

from .delivered import Title

_LISTS = ("subjects", "keywords", "languages", "copies", *(field.key for field in RESOURCES.newer if field.repeatable))
_DETAILS = [field for field in RESOURCES.newer if field.local and not field.repeatable]


class Twins:
    def __init__(self) -> None:
        self.first_of: dict[int, int] = {}  # by the records' numbers
        self._first_row: dict[tuple[str, str], int] = {}
        self._first_references: dict[int, tuple[str, ...]] = {}
        self._lists: dict[int, list[dict[str, tuple[str, ...]]]] = defaultdict(list)
        self._details: dict[int, list[dict[str, Any]]] = defaultdict(list)

    def note(self, incoming: Incoming, title: Title) -> None:
        record = incoming.record
        if has_error(incoming.findings):
            return
        if isinstance(record, PublicationRecord) and record.copies:
            # Each copy's record has an identifier of its own.
            undated = re.sub("(?m)^002.*\n?", "", record.mab_fields)
            common = record.changed({"id": "", "updated": "", "copies": (), "local_fields": "", "mab_fields": undated})
            digest = hashlib.blake2b(repr(common).encode(), digest_size=12).hexdigest()
            self._pair(("copy", digest), incoming, may_join=True)
        elif record.name:
            numbers = (number for number in record.references if not number.startswith(ISSN))
            for sign in filter(None, [title.address, *numbers]):
                self._pair((sign, core_of(title.name)), incoming, may_join=not record.id)

    def _pair(self, key: tuple[str, str], incoming: Incoming, *, may_join: bool) -> None:
        number, record = incoming.number, incoming.record
        first = self._first_row.setdefault(key, number)
        if first == number:
            if record.references:
                self._first_references[number] = record.references
            return
        first = self.first_of.get(first, first)
        if not may_join or number in self.first_of:
            return
        if contradict(record.references, self._first_references.get(first, ())):
            return
        self.first_of[number] = first
        self._lists[first].append({key: record.values(key) for key in _LISTS if key in record.TABLE.by_key})
        if isinstance(record, ResourceRecord):
            self._details[first].append(record.to_json(_DETAILS))

    def completed(self, incoming: Incoming) -> Incoming:
        """With what its later rows add."""
        if further := self._lists.get(incoming.number):
            rows = [{key: incoming.record.values(key) for key in further[0]}, *further]
            joined = {key: tuple(dict.fromkeys(value for row in rows for value in row[key])) for key in further[0]}
            incoming.record = incoming.record.changed(joined)
        for details in self._details.get(incoming.number, ()):
            incoming.record = _with_details(incoming.record, details)
        return incoming


def _with_details(record: Record, later: dict[str, Any]) -> Record:
    """Those of a later row fill the gaps. Of two licences, the one that ends later counts as a whole."""
    own = record.to_json(_DETAILS)
    values = later | own
    if "licence_end" in own and "licence_end" in later:
        values = with_licence(values, later if later["licence_end"] > own["licence_end"] else own)
    return record.changed({field.key: values.get(field.key, "") for field in _DETAILS})
