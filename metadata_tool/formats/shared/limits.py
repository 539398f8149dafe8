"""What is refused outright, and the one error that readers raise."""

from metadata_tool.schema.findings import Finding, error, message
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.record import Record

MEGABYTE = 1_000_000
LARGEST_FILE = 500 * MEGABYTE
LARGEST_RECORD = MEGABYTE
MOST_RECORDS = 250_000
DEEPEST_XML = 64


class UnreadableFile(Exception):
    """The file as a whole cannot be used; nothing of it may be stored."""

    def __init__(self, template: str, /, line: int | None = None, **values: str | int) -> None:
        self.message = message(template, **values)
        self.line = line
        super().__init__(self.message.render())


class NoNameColumn(UnreadableFile):
    """The source has its columns and sheets, so that the user can be asked."""


def record_too_large(line: int | None) -> UnreadableFile:
    return UnreadableFile(_("A record is larger than %(limit)s MB."), line, limit=LARGEST_RECORD // MEGABYTE)


def size_errors(record: Record, stored: Record | None = None) -> list[Finding]:
    """For what no reader has measured as a whole. A record that is over the limit already may stay so, but not grow."""
    sizes = _sizes(record)
    if sum(sizes.values()) <= max(LARGEST_RECORD, sum(_sizes(stored).values()) if stored else 0):
        return []
    largest = max(sizes, key=sizes.__getitem__)
    return [error(largest, _("A record is larger than %(limit)s MB."), limit=LARGEST_RECORD // MEGABYTE)]


def _sizes(record: Record) -> dict[str, int]:
    values = ((field.key, getattr(record, field.key)) for field in record.TABLE.entered)
    return {key: len("".join(value).encode(errors="replace")) for key, value in values if value}


def file_too_large(largest: int = LARGEST_FILE) -> UnreadableFile:
    return UnreadableFile(_("The file is larger than %(limit)s MB."), limit=largest // MEGABYTE)


def too_many_records() -> UnreadableFile:
    return UnreadableFile(_("The file has more than %(limit)s records."), limit=MOST_RECORDS)
