"""Which addresses are checked, and what is made of the answers."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, zip_longest
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from ..catalogue.models import URL_KEY_LENGTH, Entry, Holding, Kind, State
from ..libraries.models import Library
from ..schema.urls import is_web_url, url_key
from .fetching import FAILED, Answer, Fetcher
from .models import Link

FAILURES_FOR_BROKEN = 3
_THREADS = 8
# A task is short, and yields to deliveries, so that a check never keeps the worker from them for long.
_URLS_A_TASK = 16


def addresses(library: Library | None = None) -> list[str]:
    """Of published resources, in an order that changes between hosts."""
    entries = Entry.objects.filter(state=State.PUBLISHED, kind=Kind.RESOURCE)
    holdings = Holding.objects.filter(active=True, entry__in=entries)
    if library:
        holdings = holdings.filter(library=library)
        entries = entries.filter(Q(owner=library) | Q(pk__in=holdings.filter(url_key="").values("entry")))
    urls = {url for rows in (entries, holdings) for url in rows.exclude(url_key="").values_list("data__url", flat=True)}
    by_host = defaultdict(list)
    for url in sorted(filter(is_web_url, urls)):
        by_host[urlsplit(url).hostname].append(url)
    return [url for url in chain.from_iterable(zip_longest(*by_host.values())) if url]


def check(urls: list[str], progress: Callable[[float], None] = lambda share: None) -> Counter[str]:
    fetcher = Fetcher(settings.LINK_SECONDS, settings.LINK_PAUSE, settings.LINK_NETWORKS)
    counts: Counter[str] = Counter()
    pool = ThreadPoolExecutor(_THREADS)
    try:
        for url, answer in zip(urls, pool.map(fetcher.check, urls), strict=True):
            counts[note(url, answer).status] += 1
            progress(counts.total() / len(urls))
    finally:
        pool.shutdown(cancel_futures=True)
    return counts


@transaction.atomic
def note(url: str, answer: Answer) -> Link:
    now, digest = timezone.now(), hashlib.sha256(url.encode()).hexdigest()
    first = {"url": url, "url_key": url_key(url)[:URL_KEY_LENGTH], "checked_at": now}
    link = Link.objects.select_for_update().get_or_create(digest=digest, defaults=first)[0]
    link.failures = link.failures + 1 if answer.status == FAILED else 0
    status = Link.Status.BROKEN if link.failures >= FAILURES_FOR_BROKEN else answer.status
    if (status, answer.moved_to) != (link.status, link.moved_to):
        link.approved_by.clear()
    if link.failures == FAILURES_FOR_BROKEN:
        link.times_broken += 1
    link.status, link.moved_to, link.checked_at = status, answer.moved_to, now
    link.cause = answer.cause.to_json() if answer.cause else None
    link.save()
    return link


@task(priority=-50)
def check_some(code: str, urls: list[str]) -> None:
    """The code only tells whose check is waiting."""
    check(urls)


def waiting(library: Library | None) -> bool:
    tasks = DBTaskResult.objects.ready().filter(task_path=check_some.module_path)
    return bool(tasks.filter(args_kwargs__args__0=library.code if library else "").exists())


@transaction.atomic
def request_check(library: Library | None) -> None:
    if not waiting(library):
        urls = addresses(library)
        for start in range(0, len(urls), _URLS_A_TASK):
            check_some.enqueue(library.code if library else "", urls[start : start + _URLS_A_TASK])
