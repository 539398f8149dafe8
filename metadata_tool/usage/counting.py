"""A click goes into the spool at once, and from there into the counts exactly once."""

import logging
from collections import Counter
from collections.abc import Mapping
from datetime import timedelta
from functools import partial

from django.db import connection, transaction
from django.utils import timezone

from metadata_tool.libraries.models import Library

from . import spool
from .models import Receipt
from .spool import Click

logger = logging.getLogger(__name__)
# A page or a backup that has read a file needs its receipt, even if the file is gone by then.
_RECEIPTS_KEPT = timedelta(days=2)
# The ORM's upsert can only replace a value, and two workers may add to one count.
_ADD = """
    INSERT INTO usage_daycount (library_id, day, identifier, month, clicks) VALUES (%s, %s, %s, %s, %s)
    ON CONFLICT (library_id, day, identifier) DO UPDATE SET clicks = usage_daycount.clicks + excluded.clicks
"""


def count(library: Library, identifier: str) -> None:
    """It needs no database and never fails: that the reader gets on matters more than the click."""
    try:
        spool.append(Click(timezone.localdate(), library.code, identifier))
    except OSError as problem:
        logger.error("A click could not be counted: %s", problem)


def add(clicks: Mapping[Click, int]) -> None:
    """Call it inside a transaction. The rows are written in one order, so two workers cannot lock each other out."""
    libraries = dict(Library.objects.values_list("code", "pk"))
    rows = [
        (libraries[code], day.isoformat(), identifier, day.replace(day=1).isoformat(), number)
        for (day, code, identifier), number in sorted(clicks.items())
        if code in libraries
    ]
    with connection.cursor() as cursor:
        cursor.executemany(_ADD, rows)


def fold() -> None:
    """Move the waiting clicks into the counts. Several may do so at once, and each may die at any point."""
    for name in spool.names():
        with transaction.atomic():
            # The file is read under the receipt's lock, so nobody else has taken more of it than we see.
            receipt = _locked_receipt(name)
            _take(receipt, spool.read(name, durably=True))
            transaction.on_commit(partial(spool.remove, name, receipt.length))
    old = Receipt.objects.filter(day__lt=timezone.localdate() - _RECEIPTS_KEPT).exclude(name__in=spool.names())
    if old.exists():
        old.delete()


@transaction.atomic
def fold_copies(files: Mapping[str, bytes]) -> None:
    """For the spool's files as a backup has them."""
    for name, content in files.items():
        _take(_locked_receipt(name), content)


def _locked_receipt(name: str) -> Receipt:
    return Receipt.objects.select_for_update().get_or_create(name=name, defaults={"day": timezone.localdate()})[0]


def _take(receipt: Receipt, content: bytes) -> None:
    if len(content) > receipt.length:
        add(spool.clicks_in(content[receipt.length :]))
        receipt.length, receipt.day = len(content), timezone.localdate()
        receipt.save()


def folded_lengths(files: Mapping[str, bytes]) -> dict[str, int]:
    return dict(Receipt.objects.filter(name__in=files).values_list("name", "length"))


def waiting_in(files: Mapping[str, bytes], folded: Mapping[str, int]) -> Counter[Click]:
    clicks: Counter[Click] = Counter()
    for name, content in files.items():
        clicks.update(spool.clicks_in(content[folded.get(name, 0) :]))
    return clicks
