"""What a delivered record really changes in a stored one."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from django.utils import timezone

from concordance.terms import Translator
from concordance.words import term_key

from ..catalogue.models import Holding, State
from ..formats import Format
from ..formats.incoming import Incoming
from ..formats.limits import UnreadableFile
from ..formats.outgoing import Export, Outgoing
from ..formats.source import Source
from ..schema.checks import SHORT_NAME_LENGTH
from ..schema.fields import ENTERED_FIELDS, Field
from ..schema.findings import Finding
from ..schema.record import ResourceRecord, Value, field_value
from ..schema.text import shorten
from .terms import Translated, translate_terms


@dataclass
class Update:
    """Merges one delivered record into a holding's view of its entry."""

    holding: Holding
    incoming: Incoming
    translated: Translated
    format: Format
    translator: Translator
    defaults: Mapping[str, Value]

    @cached_property
    def echo(self) -> Incoming:
        """The stored record as the delivery's format would bring it back from our own export.

        A delivered value that equals its echo is only shortened, transliterated or mapped: no change.
        """
        library = self.holding.library
        outgoing = Outgoing(self.holding.exported_record, library.institution, "", library.cd_rom_server_url)
        written = b"".join(self.format.write([outgoing], Export(self.translator, timezone.localdate())))
        assert self.format.read is not None
        try:
            return next(self.format.read(Source.of(written)))
        except UnreadableFile:  # the export of a huge record can be over the reader's limit
            return Incoming()

    def merged(self) -> tuple[ResourceRecord, list[Finding]]:
        stored = self.holding.record
        findings = list(self.translated.findings)
        values: dict[str, Value] = {}
        for field in ENTERED_FIELDS:
            key, value = field.key, self.translated.record[field.key]
            own_findings = [finding for finding in findings if finding.field == key]
            if key not in self.incoming.carried or (value == stored[key] and not own_findings):
                value = stored[key]
            elif self.incoming.record[key] and self.incoming.record[key] == self.echo.record[key]:
                value = stored[key]
                findings = [finding for finding in findings if finding.field != key]
            elif field.element and field.repeatable:
                value, term_findings = self._terms(field, stored)
                findings = [finding for finding in findings if finding.field != key] + term_findings
                own_findings = term_findings
            elif field.repeatable and value:
                # Values beyond the format's count never reached the library, so it cannot have removed them.
                value = field_value(field, [*value, *stored.values(key)[len(self.echo.record.values(key)) :]])
            filler = self.translated.guessed.get(key) or self.defaults.get(key)
            if not value and (field.mandatory or own_findings or filler):
                waits = any(finding.blocking for finding in own_findings)
                value = stored[key] or (filler if filler and not waits else value)
            values[key] = value
        if not self.incoming.record.short_name and stored.short_name == shorten(stored.name, SHORT_NAME_LENGTH):
            values["short_name"] = shorten(str(values["name"]), SHORT_NAME_LENGTH)
        return stored.changed(values), findings

    def _terms(self, field: Field, stored: ResourceRecord) -> tuple[Value, list[Finding]]:
        """Keep each stored term whose export is among the delivered ones, and translate only the rest."""
        delivered = {term_key(term): term for term in self.incoming.record.values(field.key)}
        kept, explained = [], set()
        for key in stored.values(field.key) if delivered else ():
            match = self.translator.to_library(field.element, key)
            if match and match.known and not self.incoming.foreign_terms:
                exported = {term_key(term) for term in match.targets}
                if exported <= delivered.keys():
                    kept.append(key)
                    explained |= exported
        rest = [term for folded, term in delivered.items() if folded not in explained]
        keys, findings = translate_terms(self.incoming, field, rest, self.translator)
        if self.translated.record[field.key] == stored[field.key]:
            return stored[field.key], findings
        if any(finding.blocking for finding in findings) and self.holding.entry.state != State.DRAFT:
            kept = list(stored.values(field.key))  # a published record cannot wait for the mapping
        return field_value(field, [*kept, *keys]), findings
