"""The twelve months that figures are given for."""

from dataclasses import dataclass
from datetime import date, timedelta


def _months_later(month: date, count: int) -> date:
    year, number = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, number + 1, 1)


@dataclass(frozen=True)
class Period:
    first_day: date

    @classmethod
    def up_to(cls, today: date) -> "Period":
        """This month and the eleven before it."""
        return cls(_months_later(today, -11))

    @classmethod
    def of_year(cls, year: int) -> "Period":
        return cls(date(year, 1, 1))

    @property
    def months(self) -> list[date]:
        """The first day of each."""
        return [_months_later(self.first_day, count) for count in range(12)]

    @property
    def last_day(self) -> date:
        return _months_later(self.first_day, 12) - timedelta(days=1)
