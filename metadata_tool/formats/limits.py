"""What is refused outright, and the one error that readers raise."""

from ..schema.findings import gettext_noop as _
from ..schema.findings import message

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


def record_too_large(line: int | None) -> UnreadableFile:
    return UnreadableFile(_("A record is larger than %(limit)s MB."), line, limit=LARGEST_RECORD // MEGABYTE)


def file_too_large(largest: int = LARGEST_FILE) -> UnreadableFile:
    return UnreadableFile(_("The file is larger than %(limit)s MB."), limit=largest // MEGABYTE)


def too_many_records() -> UnreadableFile:
    return UnreadableFile(_("The file has more than %(limit)s records."), limit=MOST_RECORDS)
