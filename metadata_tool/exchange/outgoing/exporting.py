"""Write a selection of the catalogue in a format."""

from collections.abc import Iterable, Iterator
from datetime import datetime, time

from django.utils import timezone
from django.utils.dateparse import parse_datetime
from django.utils.translation import gettext_noop

from concordance.terms.vocabularies import load_translator
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.formats import Format
from metadata_tool.formats.shared.outgoing import Export, Report
from metadata_tool.schema.dates import parse_date
from metadata_tool.schema.findings import error
from metadata_tool.schema.publication import KINDS

from .selection import PORTAL, Selection

_PIECE = 1 << 16
NO_PUBLICATIONS = gettext_noop("%(format)s has no place for publications.")


def export(selection: Selection, file_format: Format, *, derived: bool = True) -> tuple[Iterator[bytes], Report]:
    """The file's bytes, and its report, which is complete once the bytes have been read."""
    if file_format.kobv and selection.kind != "resource":
        raise Invalid([error("", NO_PUBLICATIONS, format=file_format.label)])
    library = selection.actor.library
    derived = derived and file_format.kobv and selection.scope == PORTAL
    context = Export(
        library.translator() if library else load_translator(),
        timezone.localdate(),
        derived,
        kind=KINDS[selection.kind],
    )
    records = selection.for_format(file_format).records(context.report, per_holder=derived)
    return _in_pieces(file_format.write(records, context)), context.report


def export_report(selection: Selection, file_format: Format) -> Report:
    content, report = export(selection, file_format)
    for _piece in content:
        pass
    return report


def _in_pieces(parts: Iterable[bytes]) -> Iterator[bytes]:
    piece = bytearray()
    for part in parts:
        piece += part
        if len(piece) >= _PIECE:
            yield bytes(piece)
            piece.clear()
    yield bytes(piece)


def parse_since(text: str) -> datetime | None:
    """A day, from its beginning in the site's time zone, or an ISO 8601 moment."""
    try:
        moment = parse_datetime(text) if ":" in text else None
    except ValueError:
        return None
    if moment is None:
        day = None if ":" in text else parse_date(text)
        moment = datetime.combine(day, time.min) if day else None
    if moment is None or not 1900 <= moment.year < 9999:
        return None
    return moment if timezone.is_aware(moment) else timezone.make_aware(moment)
