"""Identifiers: a library's three letters and five more characters."""

import re
import string

CODE = re.compile(r"[A-Z]{3}")
IDENTIFIER = re.compile(r"[A-Z]{3}[0-9A-Za-z_-]{5}")
_DIGITS = string.digits + string.ascii_uppercase
_FIRST_WITH_LETTER = int("A0000", 36)


def make_identifier(code: str, number: int) -> str:
    """1 is 00001; after 99999 the counter goes on with A0000, in base 36, so the order is kept."""
    if number <= 99_999:
        return f"{code}{number:05}"
    value = number - 100_000 + _FIRST_WITH_LETTER
    if value >= 36**5:
        raise OverflowError(f"{code} has used all its identifiers")
    return code + "".join(_DIGITS[value // 36**place % 36] for place in reversed(range(5)))


def is_identifier_of(code: str, text: str) -> bool:
    return text.startswith(code) and IDENTIFIER.fullmatch(text) is not None
