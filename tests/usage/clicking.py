"""Readers who click, and the figures that come of it."""

from collections import Counter
from datetime import date

import pytest
from django.db import transaction
from django.test import Client
from django.utils import timezone

from metadata_tool.usage import counting, spool
from metadata_tool.usage.figures import Figures
from metadata_tool.usage.periods import Period

FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0"
LICENSED = "lizenzierter Zugriff"


@pytest.fixture(autouse=True)
def empty_spool():
    """The folder outlives a test's database."""
    spool.clear()
    yield
    spool.clear()


def click(code, identifier, times=1, **headers):
    """The last answer."""
    reader = Client(headers={"User-Agent": FIREFOX} | headers)
    return [reader.get(f"/libraries/{code}/go/{identifier}/") for _ in range(times)][-1]


def clicked_on(day, actor, entry, times):
    with transaction.atomic():
        counting.add(Counter({spool.Click(date.fromisoformat(day), actor.library.code, entry.identifier): times}))


def totals(actor):
    """By the entries' identifiers. Each database's own chart must say the same."""
    period = Period.up_to(timezone.localdate())
    used = Figures(actor, period).most_used
    for usage in used:
        assert not usage.standing or Figures(actor, period, only=usage.standing.entry).total == usage.total
    return {usage.identifier: usage.total for usage in used}
