"""Corrections of columns, as a program states them or the library has made them before."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.errors import Invalid
from metadata_tool.formats.shared.source import Column
from metadata_tool.formats.tables.headings import heading_key
from metadata_tool.libraries.models import Library
from metadata_tool.schema.findings import Finding, error, warning
from metadata_tool.schema.publication import ANY_FIELD
from metadata_tool.schema.text import clean_line


def parse_columns(texts: Iterable[str]) -> dict[str, str]:
    """From `HEADING=FIELD`, as `Options.columns` has them. Without a field, the column is not taken over."""
    chosen = {}
    for text in texts:
        heading, sign, key = (part.strip() for part in clean_line(text).rpartition("="))
        if not (sign and heading_key(heading)):
            raise Invalid([error("", _("A column is corrected as HEADING=FIELD, such as Angebot=name."))])
        if key not in ("", "-", *ANY_FIELD):
            note = _("“%(key)s” is no field. Use a key of the JSON format, such as name, url or description.")
            raise Invalid([error("", note, key=key)])
        chosen[heading_key(heading)] = key.removeprefix("-")
    return chosen


def remembered_columns(library: Library) -> dict[str, str]:
    return dict(library.column_choices.values_list("heading", "key"))


def without_column(chosen: Mapping[str, str], columns: list[Column]) -> list[Finding]:
    """A mistyped heading must not pass in silence."""
    headings = {heading_key(column.heading) for column in columns}
    note = _("The file has no column “%(heading)s”. Its headings are: %(names)s")
    names = ", ".join(column.heading for column in columns)
    return [warning("", note, heading=heading, names=names) for heading in chosen if heading not in headings]
