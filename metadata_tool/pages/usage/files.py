"""The figures as a table: a row for each database, and a column for each month."""

import io
from collections.abc import Iterator, Sequence
from datetime import date

import xlsxwriter
from django.utils.translation import gettext as _

from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue.models import Phase, State
from metadata_tool.formats.tables.writing import csv_bytes
from metadata_tool.schema.fields import FIELD
from metadata_tool.usage.figures import Figures, Usage

Cell = str | int | date | None


def name_of(usage: Usage) -> str:
    return usage.record.name if usage.record else _("No longer in the catalogue")


def remark_on(usage: Usage) -> str:
    """Why it can get no clicks now, or is none of the library's holdings."""
    if usage.standing is None or usage.record is None:
        return ""
    if usage.standing.entry.state != State.PUBLISHED:
        return str(State(usage.standing.entry.state).label)
    if usage.holding is None:
        return _("Not among our holdings")
    if usage.standing.phase == Phase.ENDED:
        return _("The licence has ended")
    if usage.standing.phase == Phase.UPCOMING:
        return _("The licence has not begun")
    return "" if usage.record.url else _("Has no link to click")


def _rows(figures: Figures) -> Iterator[Sequence[Cell]]:
    months, accesses = figures.period.months, load_captions()[FIELD["access"].element]
    yield [
        _("Name"),
        _("Identifier"),
        _("Access"),
        _("Licence ends"),
        _("Cancel by"),
        _("Counted throughout since"),
        _("Note"),
        _("Clicks in all"),
        *(f"{month:%Y-%m}" for month in months),
    ]
    for usage in figures.databases:
        holding, access = usage.holding, usage.record.access if usage.record else ""
        yield [
            name_of(usage),
            usage.identifier,
            accesses.get(access, access),
            holding.licence_end if holding else None,
            holding.cancel_by if holding else None,
            usage.available_since or max(figures.counted_since, figures.period.first_day),
            remark_on(usage),
            usage.total,
            *(usage.clicks[month] if month in figures.counted_months else None for month in months),
        ]


def as_csv(figures: Figures) -> bytes:
    return b"".join(csv_bytes(["" if cell is None else str(cell) for cell in row] for row in _rows(figures)))


def as_xlsx(figures: Figures) -> bytes:
    """Not through the writer of records, whose cells are all text: librarians sort by these and add them up."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet(_("Clicks"))
        sheet.freeze_panes(1, 1)
        sheet.set_row(0, None, book.add_format({"bold": True}))
        sheet.set_column(0, 0, 50)
        sheet.set_column(1, 7, 20)
        for row, cells in enumerate(_rows(figures)):
            for column, cell in enumerate(cells):
                if isinstance(cell, str) and cell:
                    # XlsxWriter would put a text between these tags into the sheet as XML.
                    sheet.write_string(row, column, f"{cell} " if cell.endswith("</r>") else cell)
                else:
                    sheet.write(row, column, cell)
    return file.getvalue()


WRITERS = {"xlsx": as_xlsx, "csv": as_csv}
