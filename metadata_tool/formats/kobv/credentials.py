"""Take MetaLib's connection settings and credentials out of a file before it is kept."""

import mmap
import re
import shutil
import tempfile
from typing import BinaryIO

from ..shared.source import Source

# Patterns, not a parser: a file that is damaged or breaks off must lose its passwords too.
_OPENING = re.compile(
    rb"<((?:[\w.-]+:)?(?:varfield|fixfield|datafield|controlfield))\s(?=[^<>]*?\b(?:id|tag)\s*=\W{1,6}(?:TAR|Z\w*)\b)"
    rb"[^<>]*+>|<((?:[\w.-]+:)?z[0-9]{2}[\w.-]*)[^<>]*+>",
    re.IGNORECASE,
)
_DECLARED = re.compile(r"""(<\?xml[^>]*encoding\s*=\s*["'])[\w-]+""")


def copy_without_secrets(source: Source, target: BinaryIO) -> None:
    """Line numbers stay as they are. UTF-16 XML becomes UTF-8; any other file is copied byte for byte."""
    start = source.head(200)
    source.file.seek(0)
    if not start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
        shutil.copyfileobj(source.file, target)
        return
    with tempfile.TemporaryFile() as plain:
        if b"\0" in start:
            for number, text in enumerate(source.chunks()):
                plain.write((text if number else _DECLARED.sub(r"\1UTF-8", text, 1)).encode())
        else:
            shutil.copyfileobj(source.file, plain)
        plain.flush()
        with mmap.mmap(plain.fileno(), 0, access=mmap.ACCESS_READ) as content:
            _copy(content, target)


def _copy(content: mmap.mmap, target: BinaryIO) -> None:
    def pieces(start: int, end: int) -> list[tuple[int, int]]:
        return [(at, min(at + (1 << 20), end)) for at in range(start, end, 1 << 20)]

    position = 0
    while opening := _OPENING.search(content, position):
        end = opening.end()
        if not opening[0].endswith(b"/>"):
            closing = re.compile(rb"</%s\s*>" % re.escape(opening[1] or opening[2])).search(content, end)
            end = closing.end() if closing else len(content)
        target.writelines(content[a:b] for a, b in pieces(position, opening.start()))
        target.writelines(re.sub(rb"[^\r\n]+", b"", content[a:b]) for a, b in pieces(opening.start(), end))
        position = end
    target.writelines(content[a:b] for a, b in pieces(position, len(content)))
