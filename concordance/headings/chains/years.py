"""Time headings (§§ 401-406)."""

import re

BASES = (
    *("Geschichte", "Prognose", "Geistesgeschichte", "Ideengeschichte", "Kirchengeschichte", "Sozialgeschichte"),
    *("Vor- und Frühgeschichte", "Weltgeschichte"),
)
EARLIEST, LATEST = -9999, 9999
_YEAR = r"[1-9][0-9]{0,3}(?: v\. Chr\.)?"
_SPAN = re.compile(rf"(?P<single>{_YEAR})|(?P<start>{_YEAR})-(?P<end>{_YEAR})?|Anfänge-(?P<until>{_YEAR})")
Span = tuple[int, int]  # years before Christ are negative


def year_of(text: str) -> int | None:
    """Also of a date as the GND gives it: 1939-09-01, 01.09.1939, v44."""
    found = re.search(r"(?<![0-9.])([0-9]{1,4})(?![0-9]|\.[0-9X])", re.sub(r"^[0-9X]{2}\.[0-9X]{2}\.", "", text))
    if not found:
        return None
    before_christ = "v" in text or text.startswith("-")
    return -int(found[1]) if before_christ else int(found[1])


def span_of(text: str) -> Span | None:
    found = _SPAN.fullmatch(text)
    if not found:
        return None
    start, end = found["single"] or found["start"], found["single"] or found["end"] or found["until"]
    return year_of(start or "") or EARLIEST, year_of(end or "") or LATEST


def split_years(text: str) -> tuple[str, str]:
    """`Geschichte 1815-` is `Geschichte` and `1815-`."""
    found = re.search(r" (?=[0-9]|Anfänge)", text)
    return (text[: found.start()], text[found.end() :]) if found else (text, "")
