"""Format to format. Nothing is stored."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice

from django.utils import timezone
from django.utils.translation import gettext_noop as _

from concordance.terms.vocabularies import load_translator

from ..formats import Format, read_records
from ..formats.shared.incoming import Incoming
from ..formats.shared.outgoing import Export, Institution, Outgoing, Report
from ..formats.shared.source import Source
from ..formats.tables.headings import heading_key
from ..libraries.models import Library
from ..schema.dates import stamp
from ..schema.fields import FIELD
from ..schema.findings import error, has_error, warning
from ..schema.identifiers import make_identifier
from .incoming.commit.tally import PlacedFinding, placed
from .incoming.plan.columns import remembered_columns
from .incoming.plan.defaults import filled
from .incoming.plan.remarks import nameless, shortcomings, with_sound_term
from .incoming.plan.terms import translate
from .outgoing.exporting import NO_PUBLICATIONS

_NO_LIBRARY = "XXX"
# Made-up identifiers count from Z0000, far from any that the file keeps.
_FIRST_SPARE = 100_000 + 25 * 36**4


@dataclass
class Conversion:
    source: Source
    target: Format
    library: Library | None = None
    format_name: str = ""
    kind: str = ""
    rejected: int = 0
    findings: list[PlacedFinding] = field(default_factory=list)
    report: Report = field(default_factory=Report)
    columns: Mapping[str, str] = field(default_factory=dict)  # a field's key or nothing, by heading

    def run(self) -> Iterator[bytes]:
        translator = self.library.translator() if self.library else load_translator()
        export = Export(translator, timezone.localdate(), report=self.report)
        remembered = remembered_columns(self.library) if self.library else {}
        chosen = {heading_key(heading): key for heading, key in self.columns.items()}
        self.source.column_choices = {**remembered, **self.source.column_choices, **chosen}
        self.source.kind = self.kind
        converted = filter(None, (self._convert(x, export) for x in read_records(self.source, self.format_name)[1]))
        first = list(islice(converted, 1))  # it tells which columns a table gets
        yield from self.target.write(chain(first, converted), export)
        self.kind = export.kind.KIND
        self.findings[:0] = map(PlacedFinding, self.source.findings)

    def _convert(self, incoming: Incoming, export: Export) -> Outgoing | None:
        place = incoming.number, incoming.line, incoming.lines
        if incoming.deleted:
            self.findings += placed([warning("", _("The record is marked as deleted, and was left out."))], *place)
            return None
        translated = translate(incoming, export.translator, keep_unmapped=True)
        record, findings = filled(translated, {"updated": stamp(export.today)}), translated.findings
        if incoming.hidden:
            findings.append(warning("", _("The record is hidden in its source. The converted file does not say so.")))
        record, faults = with_sound_term(record)
        findings += faults
        if not record.name and not has_error(findings):
            findings.append(nameless(record))
        elif record.KIND != "resource" and self.target.kobv:
            findings.append(error("", NO_PUBLICATIONS, format=self.target.label))
        elif self.target.name in ("csv", "xlsx") and export.report.records and not isinstance(record, export.kind):
            findings.append(error("", _("A table holds either resources or publications.")))
        if has_error(findings):
            self.rejected += 1
            self.findings += placed([finding for finding in findings if has_error([finding])], *place)
            return None
        if not record.id or (self.target.kobv and len(record.id) > (FIELD["id"].length or 0)):
            number = make_identifier(self.library.code if self.library else _NO_LIBRARY, _FIRST_SPARE + incoming.number)
            if record.id:
                findings.append(warning("id", _("“%(id)s” is too long and became %(new)s."), id=record.id, new=number))
            record = record.changed({"id": number})
        export.kind = type(record)
        self.findings += placed(findings + shortcomings(record, findings), *place)
        if self.library is None:
            return Outgoing(record, Institution())
        return Outgoing(record, self.library.institution, "", self.library.cd_rom_server_url)
