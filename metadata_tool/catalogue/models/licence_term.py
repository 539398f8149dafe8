"""A holding outside its licence's term is not held. This is the one place that says when.

Licences begin and end without anyone saving, so nothing that is stored tells it: each reader asks for its own day.
"""

from datetime import date, datetime, time, timedelta
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple, Self

from django.db import models
from django.db.models import Max, Q
from django.utils import timezone

if TYPE_CHECKING:
    from .holdings import Holding  # noqa: F401

_ONE_DAY = timedelta(days=1)


class Phase(StrEnum):
    UPCOMING = "upcoming"
    RUNNING = "running"
    ENDED = "ended"


def _midnight(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.min))


class LicenceTerm(NamedTuple):
    """Both days belong to it. It turns at midnight, in the site's time zone."""

    start: date | None = None
    end: date | None = None

    def phase(self, today: date) -> Phase:
        if self.end and self.end < today:
            return Phase.ENDED
        return Phase.UPCOMING if self.start and self.start > today else Phase.RUNNING

    def last_turn(self, today: date) -> datetime | None:
        """When it ended or else began, if it has."""
        if self.end and self.end < today:
            return _midnight(self.end + _ONE_DAY)
        return _midnight(self.start) if self.start and self.start <= today else None


def in_phase(phase: Phase, today: date) -> Q:
    """`LicenceTerm.phase`, for the database."""
    ended, upcoming = Q(licence_end__lt=today), Q(licence_start__gt=today)
    return {Phase.ENDED: ended, Phase.UPCOMING: upcoming, Phase.RUNNING: ~(ended | upcoming)}[phase]


class HoldingQuerySet(models.QuerySet["Holding"]):
    def in_term(self, today: date) -> Self:
        return self.filter(in_phase(Phase.RUNNING, today), active=True)

    def out_of_term(self, today: date) -> Self:
        return self.filter(in_phase(Phase.ENDED, today) | in_phase(Phase.UPCOMING, today), active=True)

    def turned_since(self, moment: datetime, today: date) -> Self:
        """Those that have begun or ended by themselves."""
        first = timezone.localdate(moment)
        if _midnight(first) < moment:
            first += _ONE_DAY
        began = Q(licence_start__range=(first, today))
        return self.filter(began | Q(licence_end__range=(first - _ONE_DAY, today - _ONE_DAY)), active=True)

    def last_turn(self, today: date) -> datetime | None:
        """The latest of all of them."""
        days = self.filter(active=True).aggregate(
            start=Max("licence_start", filter=Q(licence_start__lte=today)),
            end=Max("licence_end", filter=Q(licence_end__lt=today)),
        )
        turns = LicenceTerm(start=days["start"]).last_turn(today), LicenceTerm(end=days["end"]).last_turn(today)
        return max(filter(None, turns), default=None)
