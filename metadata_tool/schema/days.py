"""The days of a licence, stored as 2027-12-31, from what lists have: a day, a month, a year or a span."""

import calendar
import re
from datetime import date

from concordance.words.spelling import fold

from .dates import month_number, parse_date, spreadsheet_day

_NO_DAY = {
    *("unbefristet", "unbegrenzt", "dauerhaft", "laufend", "offen", "bis auf weiteres", "ohne ende", "kein ende"),
    *("unlimited", "perpetual", "permanent", "ongoing", "open ended", "no end", "0000 00 00", "0000 00 00 00 00 00"),
}
_FROM = re.compile(r"^(?:ab|seit|vom|von|from|since) ", re.IGNORECASE)
_UNTIL = re.compile(r"^(?:bis zum|bis ende|bis|zum|ende|until|end of) ", re.IGNORECASE)
_TIME = re.compile(r"[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?$")
# `parse_date` passes over what follows a date. Here that may be a second one, or a condition.
_ONE_DAY = re.compile(r"\d{8}|\w+[ ./,-]+\w+[ ./,-]+\d+")
_MONTH_FIRST = re.compile(r"(?P<month>\d\d?|[^\W\d]{3,})[ ./-]+(?P<year>\d{4})")
_AS_EXCEL_SHOWS = re.compile(r"(?P<month>[^\W\d]{3,})[ .-]+(?P<year>\d\d)")  # Dez 27
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})(?:[./-](?P<month>\d\d?))?")
_BETWEEN = re.compile(r" ?[–—-] ?| (?:bis|to|until) ")
_FIRST_LICENCES = "1990"  # a span that begins earlier tells what the database covers
_NEVER = 9999  # the year that old systems write for no end


def clean_day(text: str, *, begins: bool = False) -> str:
    """Empty for "unbefristet". A month or a year is its last day, or with `begins` its first. Anything else stays."""
    if fold(text) in _NO_DAY:
        return ""
    day = _parse(_TIME.sub("", (_FROM if begins else _UNTIL).sub("", text)), begins=begins)
    if day is None:
        return text
    return "" if day.year == _NEVER else day.isoformat()


def stored_day(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if re.fullmatch("[0-9]{4}-[0-9]{2}-[0-9]{2}", text) else None
    except ValueError:
        return None


def split_span(text: str) -> tuple[str, str] | None:
    """The first and the last day of "2025 - 2027", "01.04.2025 bis unbefristet" or "seit 2019"."""
    if stored_day(clean_day(text)):
        return None
    if _FROM.match(text) and stored_day(first := clean_day(text, begins=True)):
        return first, ""
    for gap in _BETWEEN.finditer(text[:100]):
        first, last = clean_day(text[: gap.start()], begins=True), clean_day(text[gap.end() :])
        if stored_day(first) and first >= _FIRST_LICENCES and (stored_day(last) or not last):
            return first, last
    return None


def a_year_later(day: date) -> date:
    """The end of February stays that."""
    if day == _last_of(day.year, day.month):
        return _last_of(day.year + 1, day.month)
    return day.replace(year=day.year + 1)


def _last_of(year: int, month: int) -> date:
    return date(year, month, calendar.monthrange(year, month)[1])


def _parse(text: str, *, begins: bool) -> date | None:
    if period := _MONTH_FIRST.fullmatch(text) or _YEAR_FIRST.fullmatch(text):
        return _edge_of(int(period["year"]), period["month"], begins=begins)
    if period := _AS_EXCEL_SHOWS.fullmatch(text):
        return _edge_of(2000 + int(period["year"]), period["month"], begins=begins)
    return parse_date(text) if _ONE_DAY.fullmatch(text) else spreadsheet_day(text)


def _edge_of(year: int, month_text: str | None, *, begins: bool) -> date | None:
    if month_text is None:
        month = 1 if begins else 12
    else:
        month = int(month_text) if month_text.isdecimal() else month_number(month_text)
    if year < 1900 or not 1 <= month <= 12:
        return None
    return date(year, month, 1) if begins else _last_of(year, month)
