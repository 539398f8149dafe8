"""Records from a table, or from each sheet of a workbook that holds a list."""

from collections.abc import Iterator, Sequence

from metadata_tool.schema.findings import Finding, Message, warning
from metadata_tool.schema.findings import gettext_noop as _

from ..shared.incoming import Incoming
from ..shared.limits import NoNameColumn, UnreadableFile
from ..shared.source import Column, Source
from .headings import heading_key
from .layout import Layout, layout_of
from .markup import is_markup
from .records import SheetReader
from .rows import is_workbook, opened_grids
from .sheets import chosen_sheets, is_of_cancelled

_NO_HEADER = _(
    "The table has no header. Add a first row with headings such as Name and URL, or say which column holds the names, "
    "as with --column A=name."
)


def read(source: Source) -> Iterator[Incoming]:
    with opened_grids(source) as grids:
        layouts = chosen_sheets([layout_of(grid, source) for grid in grids], source)
        if not grids:
            raise UnreadableFile(_("The file is empty."))
        if not layouts:
            names = ", ".join(sheet.name for sheet in source.sheets)
            raise NoNameColumn(_("No sheet was recognised as the current list. Choose one of: %(names)s"), names=names)
        _note_sheets(layouts, source)
        readers = readers_of(layouts, source)
        yield from records_of(readers, source)
    cut_short = readers[0].short_rows == [readers[0].last_line]
    if cut_short and not is_workbook(source) and not is_markup(source) and not source.ends_with_line_end():
        raise UnreadableFile(_("The file breaks off in the middle of a row."), readers[0].last_line)


def readers_of(layouts: Sequence[Layout], source: Source) -> list[SheetReader]:
    """The source learns the columns first, so that the user can be asked where the names are."""
    source.kind = layouts[0].kind
    source.columns = _distinct_columns(layouts)
    for layout in layouts:
        is_lettered = any(heading_key(column.heading) in source.column_choices for column in layout.columns)
        if layout.body and not (layout.has_header or source.attended or is_lettered):
            raise NoNameColumn(_NO_HEADER)
        if not layout.has_names:
            names = ", ".join(column.heading for column in layout.columns)
            raise NoNameColumn(_("No column was recognised as the name. The headings are: %(names)s"), names=names)
    return [SheetReader(layout, layout.grid.name if len(layouts) > 1 else "") for layout in layouts]


def records_of(readers: Sequence[SheetReader], source: Source) -> Iterator[Incoming]:
    columns = [column for reader in readers for column in reader.columns]
    guesses = dict.fromkeys(f"{column.heading} → {column.key}" for column in columns if column.guessed)
    if guesses and not source.attended:  # or else the user sees them beside the columns
        note = _("The fields of these columns were guessed. Please check them: %(names)s")
        source.findings.append(Finding(Message(note, {"names": ", ".join(guesses)})))
    if named := [reader.sheet for reader in readers if reader.guesses]:
        note = _("The names of these sheets were taken as their records' access or subject: %(names)s")
        source.findings.append(warning("", note, names=", ".join(named)))
    for reader in readers:
        yield from reader.records()
    source.note_unused({heading for reader in readers for heading in reader.unused - reader.layout.dialect.merged})


def _distinct_columns(layouts: Sequence[Layout]) -> list[Column]:
    """One for each heading, as a choice counts for all that have it. One that is used stands for the others."""
    found: dict[str, Column] = {}
    for column in (column for layout in layouts for column in layout.columns):
        heading = heading_key(column.heading) or column.heading
        first = found.setdefault(heading, column)
        if not first.key and (column.key or column.has_addresses):
            found[heading] = column
    return list(found.values())


def _note_sheets(layouts: Sequence[Layout], source: Source) -> None:
    read_names = [layout.grid.name for layout in layouts]
    for sheet in source.sheets:
        sheet.is_read = sheet.name in read_names
    source.unread = [
        sheet.name
        for sheet in source.sheets
        if sheet.may_be_list and not (sheet.is_read or is_of_cancelled(sheet.name))
    ]
    if others := [sheet.name for sheet in source.sheets if not sheet.is_read]:
        note = _("These sheets were read: %(names)s. These were not: %(others)s")
        source.findings.append(warning("", note, names=", ".join(read_names), others=", ".join(others)))
