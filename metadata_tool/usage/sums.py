"""A library's clicks by entry and month, with those that still wait in the spool. It only reads."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import Sum
from django.db.models.functions import Coalesce
from django.utils import timezone

from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.libraries.models import Library

from . import counting, spool
from .models import Beginning, DayCount
from .periods import Period


def counted_since(library: Library) -> date:
    began = Beginning.objects.values_list("day", flat=True).first()
    first_click = DayCount.objects.filter(library=library).order_by("day").values_list("day", flat=True).first()
    return min(filter(None, [began, first_click, timezone.localdate()]))


def by_entry(library: Library, period: Period, only: Entry | None = None) -> dict[int, Counter[date]]:
    """For the keys of entries. Those of a merged entry count for the kept one."""
    sums = _by_identifier(library, period, _identifiers_of(only, library) if only else None)
    entries = _entries_of({identifier for identifier, _month, _clicks in sums})
    clicks: dict[int, Counter[date]] = defaultdict(Counter)
    for identifier, month, number in sums:
        if identifier in entries:
            clicks[entries[identifier]][month] += number
    return dict(clicks)


def _by_identifier(library: Library, period: Period, only: Collection[str] | None) -> list[tuple[str, date, int]]:
    counts = DayCount.objects.filter(library=library, month__range=(period.first_day, period.last_day))
    if only is not None:
        counts = counts.filter(identifier__in=only)
    files = spool.contents()
    while True:
        folded = counting.folded_lengths(files)
        stored = list(counts.values_list("month", "identifier").annotate(total=Sum("clicks")))
        if counting.folded_lengths(files) == folded:  # or else a worker has come in between
            break
    sums = [(identifier, month, total) for month, identifier, total in stored]
    for (day, code, identifier), number in counting.waiting_in(files, folded).items():
        is_wanted = code == library.code and (only is None or identifier in only)
        if is_wanted and period.first_day <= day <= period.last_day:
            sums.append((identifier, day.replace(day=1), number))
    return sums


def _entries_of(identifiers: Collection[str]) -> dict[str, int]:
    """As the lasting address reads them: an entry's identifier counts before a holding's."""
    holdings = Holding.objects.filter(identifier__among=identifiers)
    entries = Entry.objects.filter(identifier__among=identifiers)
    held = dict(holdings.values_list("identifier", Coalesce("entry__merged_into", "entry")))
    return held | dict(entries.values_list("identifier", Coalesce("merged_into", "pk")))


def _identifiers_of(entry: Entry, library: Library) -> set[str]:
    """All under which the library's clicks on it may be counted."""
    entries = {entry.pk: entry.identifier} | dict(entry.absorbed.values_list("pk", "identifier"))
    holdings = Holding.objects.filter(library=library, entry__in=entries)
    return {*entries.values(), *holdings.values_list("identifier", flat=True)}
