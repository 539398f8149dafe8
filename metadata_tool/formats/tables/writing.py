"""Records as CSV and XLSX."""

import csv
import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time
from itertools import chain

import xlsxwriter

from concordance.spreadsheets import as_spreadsheet_text
from metadata_tool.schema.fields import Field, Shape
from metadata_tool.schema.findings import gettext_noop as _

from ..shared.outgoing import Export, Outgoing
from ..shared.source import CHUNK
from .cells import BETWEEN_SEMICOLONS

_LONGEST_CELL = 32_767


def _cells(outgoing: Outgoing, export: Export) -> list[str]:
    record = outgoing.record
    terms = export.wording(record).terms
    return [
        _cell(field, terms.get(field.key, record.values(field.key))) if getattr(record, field.key) else ""
        for field in record.TABLE.exported
    ]


def _cell(field: Field, values: tuple[str, ...]) -> str:
    if not values:
        return ""
    if not field.repeatable:
        return field.in_german(values[0])
    if field.shape is Shape.LINK:  # a URL ends each, so the bar after a label is no separator
        return " | ".join(value.removeprefix("|") for value in values)
    joined = " | ".join(value.replace("|", "\\|") for value in values)
    # Without a bar, the reader would take the semicolon for a separator.
    return f"{joined} |" if field.key in BETWEEN_SEMICOLONS and len(values) == 1 and ";" in joined else joined


def csv_bytes(rows: Iterable[Sequence[str]]) -> Iterator[bytes]:
    """As German Excel opens it rightly: a byte-order mark, semicolons, and no cell that runs as a formula."""
    yield "\ufeff".encode()
    for cells in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=";").writerow(map(as_spreadsheet_text, cells))
        yield line.getvalue().encode()


def write_csv(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    header = [field.german for field in export.kind.TABLE.exported]
    return csv_bytes(chain([header], (_cells(outgoing, export) for outgoing in records)))


def write_xlsx(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    with tempfile.TemporaryFile() as file:
        with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
            book.set_properties({"created": datetime.combine(export.today, time.min)})
            sheet = book.add_worksheet("Ressourcen" if export.kind.KIND == "resource" else "Publikationen")
            # As text, so that Excel leaves a typed 004 alone.
            text, bold = book.add_format({"num_format": "@"}), book.add_format({"bold": True})
            sheet.freeze_panes(1, 0)
            for at, field in enumerate(export.kind.TABLE.exported):
                wide = field.shape in (Shape.TEXT, Shape.URL) or field.repeatable or field.key == "name"
                sheet.set_column(at, at, 42 if wide else 22, text)
                sheet.write_string(0, at, field.german, bold)
            for row, outgoing in enumerate(records, 1):
                for at, cell in enumerate(_cells(outgoing, export)):
                    if len(cell) > _LONGEST_CELL:
                        note = _("Shortened from %(length)s to %(limit)s characters.")
                        export.report.note(
                            outgoing.record.id,
                            export.kind.TABLE.exported[at].key,
                            note,
                            length=len(cell),
                            limit=_LONGEST_CELL,
                        )
                    if cell.startswith("<r>") and cell.endswith("</r>"):
                        cell += " "  # XlsxWriter would put it into the sheet as XML
                    if cell:
                        sheet.write_string(row, at, cell[:_LONGEST_CELL])
        file.seek(0)
        yield from iter(lambda: file.read(CHUNK), b"")
