"""The schema's date, YYYYMMDD, from dates as people and systems write them."""

import re
from datetime import date, timedelta

_YEAR_FIRST = re.compile(r"(\d{4})(\d\d)(\d\d)(?:\d{2,6})?(?:\.\d+)?$|(\d{4})[-./](\d\d?)[-./](\d\d?)(?!\d)")
# A spreadsheet takes 20240131 for a number, and may group its digits.
_AS_NUMBER = re.compile(r"\d\d([.,' ])\d{3}\1\d{3}")
_DAY_FIRST = re.compile(r"(\d\d?) ?([./-]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)(?!\d)")
_MONTH_NAME = re.compile(
    r"(?P<day>\d\d?)[. -]+(?P<month>[^\W\d]{3,})[. -]+(?P<year>\d{4}|\d\d)(?!\d)"
    r"|(?P<month2>[^\W\d]{3,})\.? (?P<day2>\d\d?),? (?P<year2>\d{4})"
)
_MONTHS = ("jan jän", "feb", "mär mar mrz mae", "apr", "mai may", "jun", "jul", "aug", "sep", "okt oct", "nov",
           "dez dec")  # fmt: skip
_MONTH = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
# A spreadsheet counts days from here, and shows the count in a cell that has lost its format.
_SPREADSHEET_EPOCH, _SPREADSHEET_DAYS = date(1899, 12, 30), range(30_000, 80_000)
_DAY_COUNT = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")


def stamp(day: date) -> str:
    return f"{day.year:04}{day.month:02}{day.day:02}"


def month_number(name: str) -> int:
    """For a German or English name, or 0."""
    return _MONTH.get(name[:3].lower(), 0)


def spreadsheet_day(text: str) -> date | None:
    """The day that a number such as 45356 stands for. Its fraction is the time."""
    count = _DAY_COUNT.fullmatch(text)
    if count is None or int(count[1]) not in _SPREADSHEET_DAYS:
        return None
    return _SPREADSHEET_EPOCH + timedelta(days=int(count[1]))


def parse_date(text: str) -> date | None:
    """None for what is no date, and for `01/02/2024`, which can mean two days."""
    if _AS_NUMBER.fullmatch(text):
        text = re.sub(r"\D", "", text)
    if found := _YEAR_FIRST.match(text):
        year, month, day = (int(part) for part in found.groups() if part)
    elif found := _DAY_FIRST.match(text):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] == "/" and day != month and max(day, month) <= 12:
            return None
        if found[2] == "/" and month > 12:
            day, month = month, day
    elif found := _MONTH_NAME.match(text):
        day, year = int(found["day"] or found["day2"]), int(found["year"] or found["year2"])
        month = month_number(found["month"] or found["month2"])
    else:
        return None
    if year < 100:
        year += 1900 if year >= 70 else 2000
    try:
        return date(year, month, day) if year >= 1900 else None
    except ValueError:
        return None
