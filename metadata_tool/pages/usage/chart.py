"""The measures of the bar chart. Widths are in per cent and heights in pixels, so its text never shrinks."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

_BASE_LINE, _TALLEST, _SHORTEST = 170, 148, 2
_FILLED = 0.7  # of a month's width
_CROWDED_FROM = 10_000  # longer numbers run into each other on a phone


@dataclass(frozen=True)
class Bar:
    month: date
    clicks: int | None
    left: float
    middle: float
    width: float
    top: int
    height: int


@dataclass(frozen=True)
class Chart:
    bars: list[Bar]
    is_crowded: bool
    base_line: int = _BASE_LINE


def chart_of(by_month: Mapping[date, int | None]) -> Chart:
    most, step = max(clicks or 0 for clicks in by_month.values()), 100 / len(by_month)
    bars = []
    for at, (month, clicks) in enumerate(by_month.items()):
        height = max(_SHORTEST, round(_TALLEST * clicks / most)) if clicks else 0
        middle, width = round((at + 0.5) * step, 2), round(_FILLED * step, 2)
        left = round(middle - width / 2, 2)
        bars.append(Bar(month, clicks, left=left, middle=middle, width=width, top=_BASE_LINE - height, height=height))
    return Chart(bars, is_crowded=most >= _CROWDED_FROM)
