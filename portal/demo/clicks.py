"""Invented clicks, so that the demo's usage pages have something to show."""

import random
from collections import Counter
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from concordance.terms.translator import LICENSED
from metadata_tool.catalogue.models import Holding, Kind, State
from metadata_tool.usage import counting
from metadata_tool.usage.spool import Click

_DAYS = 400
# How busy each month is, from January on: the terms of a German university.
_SEASONS = (1.2, 0.8, 0.6, 1.0, 1.3, 1.3, 1.0, 0.4, 0.5, 1.0, 1.4, 0.9)
# Clicks a week in an ordinary month. A few databases get most of them, and some licences none.
_FAVOURITE, _LICENSED, _FREE = (25, 40, 60), (0, 0.2, 0.5, 2, 5, 12), (0.5, 1, 3, 8)


@transaction.atomic
def add_clicks() -> None:
    """Call it when the holdings have their dates. Each gets clicks only for days on which it could be used."""
    chance, today = random.Random(1), timezone.localdate()
    holdings = Holding.objects.filter(active=True, entry__kind=Kind.RESOURCE, entry__state=State.PUBLISHED)
    clicks: Counter[Click] = Counter()
    for holding in holdings.select_related("entry", "library").order_by("identifier"):
        if not holding.record.url:
            continue
        usual = _LICENSED if holding.record.access == LICENSED else _FREE
        weekly = chance.choice(_FAVOURITE if holding.recommended else usual)
        held_since = max(timezone.localdate(holding.created_at), holding.licence_start or date.min)
        day, last = max(held_since, today - timedelta(days=_DAYS)), min(today, holding.licence_end or today)
        # One row for a week's clicks keeps the demo quick to install.
        while day <= last:
            if number := int(weekly * _SEASONS[day.month - 1] * chance.uniform(0.6, 1.4) + chance.random()):
                clicks[Click(day, holding.library.code, holding.identifier)] = number
            day += timedelta(days=chance.randint(5, 9))
    counting.add(clicks)
