"""Find the character encoding of a text file from its bytes."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import BinaryIO

# With this error handler, a stray Windows-1252 byte in a UTF-8 file gives its letter.
STRAY_BYTES = "metadata_tool.stray_bytes"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']""")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_CODE_PAGES = ("cp1252", "cp850", "mac-roman")
# How likely a character is in a German catalogue. Anything else counts against a code page.
_WEIGHTS = dict.fromkeys("äöüß", 4) | dict.fromkeys("ÄÖÜé", 3) | dict.fromkeys("èàçáíóñê€§©®°«»\xa0", 2)
_WEIGHTS |= dict.fromkeys("‚‘—•âîôûëïúåøæ", 1) | dict.fromkeys("ÉŠšŽžŒ", 2) | dict.fromkeys("„“”’–…™œ", 3)
_UNLIKELY = -2
_NEVER_BEFORE_A_LETTER = "™€”®°"
_WITH_NEIGHBOURS = re.compile(rb"(?<=(.))([\x80-\xff])(?=(.))", re.DOTALL)
_MOST_LOOKED_AT = 20_000
_ASCII = bytes(range(128))


def _stray_byte(problem: UnicodeError) -> tuple[str, int]:
    if not isinstance(problem, UnicodeDecodeError):
        raise problem
    return problem.object[problem.start : problem.start + 1].decode("cp1252", "replace"), problem.start + 1


codecs.register_error(STRAY_BYTES, _stray_byte)


def text_codec(name: str) -> str | None:
    """Python's name for a character encoding; None for anything else, such as `zip` or `rot13`."""
    try:
        codec = codecs.lookup(name).name
        usable = "<a>".encode(codec).decode(codec) == "<a>"
    except (LookupError, ValueError):
        return None
    return codec if usable and codec not in {"idna", "punycode", "unicode-escape", "raw-unicode-escape"} else None


def detect_encoding(file: BinaryIO) -> tuple[str, bool]:
    """The encoding, and whether it is only a guess. Bytes count for more than an XML declaration."""
    file.seek(0)
    head = file.read(1024)
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name, False
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) // 4:
            return name, False
    if _is_utf8(file):
        return "utf-8", False
    counts, in_sequences = _beyond_ascii(file)
    if in_sequences > counts.total() / 2:
        return "utf-8", True
    found = _DECLARED.match(head)
    declared = text_codec(found[1].decode()) if found else None
    if declared and not declared.startswith(("utf", "ascii")):
        # Files that declare Latin-1 nearly always hold Windows' quotation marks and dashes.
        return ("cp1252" if declared == "iso8859-1" else declared), False
    if b"M2.0" in head[:20]:
        return _mab_code_page(counts), True
    return _likeliest_code_page(file), True


def _beyond_ascii(file: BinaryIO) -> tuple[Counter[int], int]:
    """How often each byte beyond ASCII occurs in a sample, and how many of them stand in UTF-8 sequences."""
    counts: Counter[int] = Counter()
    in_sequences = 0
    for chunk in _chunks(file):
        counts.update(chunk.translate(None, _ASCII))
        in_sequences += sum(map(len, _UTF8_SEQUENCE.findall(chunk)))
        if counts.total() > 100_000:
            break
    return counts, in_sequences


def _letters(counts: Counter[int], code_page: str) -> list[tuple[str, int]]:
    return [(bytes([byte]).decode(code_page, "replace"), n) for byte, n in counts.items()]


def _likeliest_code_page(file: BinaryIO) -> str:
    """A byte is ™ in one and Ö in another, so its neighbours have a say."""
    chunks = (b" " + chunk + b" " for chunk in _chunks(file) if not chunk.isascii())
    found = (b"".join(match.groups()) for chunk in chunks for match in _WITH_NEIGHBOURS.finditer(chunk))
    triples = Counter(islice(found, _MOST_LOOKED_AT))

    def likelihood(name: str) -> int:
        return sum(_weight(*triple.decode(name, "replace")) * n for triple, n in triples.items())

    return max(_CODE_PAGES, key=likelihood)


def _weight(before: str, sign: str, after: str) -> int:
    weight = _WEIGHTS.get(sign, _UNLIKELY)
    if not sign.isalpha():
        is_misplaced = after.isalpha() and (sign in _NEVER_BEFORE_A_LETTER or (before.isalpha() and sign not in "’–"))
        return _UNLIKELY if is_misplaced else weight
    if sign.isupper() and before.islower():
        return _UNLIKELY
    if not before.isalpha() and not after.isalpha():
        return min(weight, 0)
    # Few words begin with a small letter of this sort, or have it behind a vowel.
    if sign in "äöèêîå" and (not before.isalpha() or before in "aio"):
        return 1
    return weight


def _mab_code_page(counts: Counter[int]) -> str:
    """MAB is CP850, unless its umlauts and non-filing marks say otherwise."""

    def likelihood(name: str) -> int:
        return sum(n for letter, n in _letters(counts, name) if letter in "äöüßé¬")

    best = max(_CODE_PAGES, key=likelihood)
    return best if likelihood(best) > likelihood("cp850") else "cp850"


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    file.seek(0)
    return iter(lambda: file.read(1 << 20), b"")


def _is_utf8(file: BinaryIO) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for chunk in _chunks(file):
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True
