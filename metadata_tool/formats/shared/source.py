"""A delivered file: the one place where its bytes become text."""

import codecs
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import BinaryIO

from metadata_tool.schema.findings import Finding, Message, warning
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.text import clean_line

from .encodings import STRAY_BYTES, detect_encoding, text_codec
from .limits import LARGEST_FILE, LARGEST_RECORD, UnreadableFile, file_too_large, record_too_large

CHUNK = 1 << 16
_MOST_NAMES = 200
ENCODING_NAMES = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Windows-1252",
    "cp850": "CP850",
    "mac-roman": "Mac Roman",
    "cp1250": "Windows-1250",
    "iso8859-15": "ISO 8859-15",
}


@dataclass(slots=True)
class Column:
    heading: str
    key: str  # the field that it holds, or nothing
    example: str
    guessed: bool = False  # found by words or content, not by an exact heading or the user's choice
    has_addresses: bool = False  # its cells are mostly web addresses, whatever its key


@dataclass(slots=True)
class Sheet:
    name: str
    rows: int  # those below its header, or all if it has none
    is_read: bool
    may_be_list: bool


class Source:
    """A seekable binary file, with what its reader has to say about it as a whole."""

    def __init__(self, file: BinaryIO, encoding: str = "", largest: int = LARGEST_FILE) -> None:
        self.file = file
        self.size = file.seek(0, io.SEEK_END)
        self.findings: list[Finding] = []
        # For a table: the field that a user chose for a heading, and the columns as they were read.
        self.column_choices: Mapping[str, str] = {}
        self.columns: list[Column] = []
        # For a workbook: the names of the sheets that a user chose, and all that it has.
        self.sheet_choices: Sequence[str] = ()
        self.sheets: list[Sheet] = []
        self.unread: list[str] = []  # the names of parts that may hold records and were not read
        self.attended = False  # someone will see a preview, so a table may go without a header
        self.kind = ""  # of the records, if the user has said; afterwards, of a table's
        self.stated_encoding = text_codec(encoding) if encoding else ""
        if self.stated_encoding is None:
            raise UnreadableFile(_("“%(name)s” is no known character encoding."), name=encoding)
        if self.size > largest:
            raise file_too_large(largest)
        if not self.size:
            raise UnreadableFile(_("The file is empty."))

    @classmethod
    def of(cls, content: bytes, encoding: str = "") -> "Source":
        return cls(io.BytesIO(content), encoding)

    @cached_property
    def encoding(self) -> str:
        if self.stated_encoding:
            return self.stated_encoding
        name, guessed = detect_encoding(self.file)
        if guessed:
            note = _("The file does not tell its encoding and was read as %(name)s. Please check the umlauts.")
            self.findings.append(warning("", note, name=ENCODING_NAMES[name]))
        return name

    def head(self, size: int = CHUNK) -> bytes:
        self.file.seek(0)
        return self.file.read(size)

    def ends_with_line_end(self) -> bool:
        self.file.seek(max(self.size - 4, 0))
        return self.file.read().rstrip(b"\0\x1a").endswith((b"\n", b"\r"))

    def chunks(self) -> Iterator[str]:
        """The text, piece by piece, with every kind of line end as a line feed."""
        errors = STRAY_BYTES if self.encoding == "utf-8" and not self.stated_encoding else "strict"
        if self.encoding == "cp1252":
            errors = "replace"  # five of its bytes are unassigned
        decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(self.encoding)(errors), translate=True)
        position, line = 0, 1
        while position < self.size:
            self.file.seek(position)
            data = self.file.read(CHUNK)
            try:
                text = decoder.decode(data, final=position + CHUNK >= self.size)
            except UnicodeError as problem:
                line += data[: getattr(problem, "start", 0)].count(b"\n")
                raise UnreadableFile(_("The file is not valid %(name)s."), line, name=self.encoding) from None
            yield text if position else text.lstrip("\ufeff")
            position += CHUNK
            line += text.count("\n")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines without their ends."""
        number, rest = 0, ""
        for chunk in self.chunks():
            *whole, rest = (rest + chunk).split("\n")
            for line in whole:
                number += 1
                yield number, line
            if len(rest) > LARGEST_RECORD:
                raise record_too_large(number + 1)
        if rest:
            yield number + 1, rest

    def note_unused(self, names: Iterable[str]) -> None:
        """Name, once, what the file holds and the schema has no place for."""
        if listed := [clean_line(name)[:60] for name in sorted(names)[:_MOST_NAMES]]:
            note = _("These were matched to no field, and were not taken over: %(names)s")
            self.findings.append(Finding(Message(note, {"names": ", ".join(listed)})))
