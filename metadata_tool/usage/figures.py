"""What a library decides by: each database with its clicks, and since when it could have had any."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from django.db.models import Max
from django.utils import timezone

from concordance.terms.translator import LICENSED
from metadata_tool.catalogue.models import Entry, Holding, Kind, Phase, Revision, State
from metadata_tool.catalogue.rights import Standing, standings
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.record import Record

from . import sums
from .periods import Period


@dataclass
class Usage:
    """Of one database."""

    identifier: str
    standing: Standing | None  # none where its delivery was undone, or the library may read it no longer
    clicks: Counter[date]  # by month
    available_since: date | None  # for a holding whose readers could not use it from the first counted day on

    @cached_property
    def record(self) -> Record | None:
        return self.standing.record if self.standing else None

    @property
    def holding(self) -> Holding | None:
        return self.standing.holding if self.standing else None

    @cached_property
    def total(self) -> int:
        return self.clicks.total()

    @property
    def was_available_before(self) -> bool:
        """As its clicks show, under an earlier licence or before it was given up."""
        since = self.available_since
        return since is not None and any(month < since.replace(day=1) for month in self.clicks)

    @property
    def filing_key(self) -> tuple[str, str]:
        if self.standing is None:
            return "", self.identifier
        return (self.holding and self.holding.sort_key) or self.standing.entry.sort_key, self.identifier

    @property
    def is_running_licence(self) -> bool:
        if not (self.standing and self.record and self.standing.entry.state == State.PUBLISHED):
            return False
        return self.standing.phase == Phase.RUNNING and self.record.access == LICENSED


class Figures:
    """Of the actor's own library, or `only` of one of its databases."""

    def __init__(self, actor: Actor, period: Period, only: Entry | None = None) -> None:
        self.actor, self.period, self._only = actor, period, only
        self.today, self.counted_since = timezone.localdate(), sums.counted_since(actor.own_library)
        self._clicks = sums.by_entry(actor.own_library, period, only)

    @property
    def this_month(self) -> date:
        return self.today.replace(day=1)

    @property
    def began_later(self) -> bool:
        return self.counted_since > self.period.first_day

    @cached_property
    def counted_months(self) -> set[date]:
        """The others have no figure, which is not the same as 0."""
        first = self.counted_since.replace(day=1)
        clicked = {month for clicks in self._clicks.values() for month in clicks}
        return clicked | {month for month in self.period.months if first <= month <= self.today}

    @cached_property
    def by_month(self) -> dict[date, int | None]:
        return {
            month: sum(clicks[month] for clicks in self._clicks.values()) if month in self.counted_months else None
            for month in self.period.months
        }

    @property
    def total(self) -> int:
        return sum(filter(None, self.by_month.values()))

    @cached_property
    def databases(self) -> list[Usage]:
        """All that were clicked, and the published holdings that could have been. The most used come first."""
        holdings = Holding.objects.filter(library=self.actor.library, active=True)
        if self._only:
            holdings = holdings.filter(entry=self._only)
        published = holdings.filter(entry__kind=Kind.RESOURCE, entry__state=State.PUBLISHED)
        keys = {*self._clicks, *published.values_list("entry", flat=True)}
        readable = standings(self.actor, Entry.objects.allowing(self.actor).filter(pk__among=keys))
        gone = Entry.objects.filter(pk__among=keys - readable.keys()).values_list("pk", "identifier")
        found = [Usage(identifier, None, self._clicks[key], None) for key, identifier in gone]
        taken_up = Revision.objects.filter(holding__in=holdings, before__active=False, after__active=True)
        retaken = dict(taken_up.values_list("holding").annotate(at=Max("action__at")))
        for key, standing in readable.items():
            since = _available_since(standing.holding, retaken) if standing.holding else None
            if since and since <= max(self.period.first_day, self.counted_since):
                since = None
            if key in self._clicks or not (since and since > self.period.last_day):
                found.append(Usage(standing.entry.identifier, standing, self._clicks.get(key, Counter()), since))
        return sorted(found, key=lambda usage: (-usage.total, usage.filing_key))

    @cached_property
    def most_used(self) -> list[Usage]:
        return [usage for usage in self.databases if usage.total]

    @cached_property
    def _running_licences(self) -> list[Usage]:
        return [usage for usage in self.databases if usage.is_running_licence]

    @cached_property
    def least_used(self) -> list[Usage]:
        """What could be cancelled. Among equals, those come first that were there all the time."""
        linked = [usage for usage in self._running_licences if usage.record and usage.record.url]
        return sorted(linked, key=lambda usage: (usage.total, usage.available_since or date.min, usage.filing_key))

    @property
    def without_link(self) -> list[Usage]:
        """Running licences that nobody can click, such as CD-ROMs. They are not unused for that."""
        return [usage for usage in self._running_licences if usage.record and not usage.record.url]


def _available_since(holding: Holding, retaken: dict[int, datetime]) -> date:
    """The last of: published, held or held again, and licensed."""
    moments = [holding.created_at, holding.entry.published_at, retaken.get(holding.pk)]
    return max(timezone.localdate(max(filter(None, moments))), holding.licence_start or date.min)
