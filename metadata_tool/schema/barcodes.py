"""BAFO's library numbers (5.3) and barcodes (chapter 1). No Django."""

import re

from stdnum import ean

_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUV"
MEDIUM = "2"
_USES = "234"  # a medium, a reader, a borrowed medium


def library_number(text: str) -> str:
    """Seven digits, also from a DBS number such as ZY432; or nothing."""
    text = text.strip().upper()
    if re.fullmatch("[A-Z]{2}[0-9]{3}", text):
        return f"9{26 * (ord(text[0]) - 65) + ord(text[1]) - 64:03}{text[2:]}"
    return text if re.fullmatch("[1-69][0-9]{6}", text) else ""


def make_barcode(library: str, serial: int) -> str:
    """The 18 digits."""
    return "".join(half + ean.calc_check_digit(half) for half in (MEDIUM + library, f"{serial:08}"))


def barcode_digits(text: str) -> str:
    """Of a barcode as it is scanned, or as it is typed; nothing if it is none, or a check digit is wrong."""
    text = text.strip(" *").upper()
    if re.fullmatch(r"\$[0-9A-V]{12}%", text):
        text = f"{int(text[1:7], 32):09}{int(text[7:13], 32):09}"
    digits = re.sub("[ -]", "", text)
    if not re.fullmatch(f"[{_USES}][0-9]{{17}}", digits):
        return ""
    return digits if all(ean.calc_check_digit(half[:8]) == half[8] for half in (digits[:9], digits[9:])) else ""


def looks_like_barcode(text: str) -> bool:
    return bool(re.fullmatch(r"\*?\$.*%\*?|[0-9]{18}", re.sub("[ -]", "", text)))


def scanned_form(digits: str) -> str:
    halves = int(digits[:9]), int(digits[9:])
    return "$" + "".join(_DIGITS[half >> shift & 31] for half in halves for shift in range(25, -1, -5)) + "%"


def typed_form(digits: str) -> str:
    return "-".join([digits[0], digits[1:8], digits[8], digits[9:17], digits[17]])
