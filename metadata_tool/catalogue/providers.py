"""The providers that the catalogue knows, so that each is spelled one way and described once."""

from collections import Counter
from typing import Any

from django.db.models import Count, QuerySet, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from concordance.words.spelling import plain, words_of

from ..libraries.actors import Actor
from .models import Entry, Kind, Level, State

DETAILS = ("publisher_url", "publisher_alternative_names", "publisher_description")
_SHORTEST = 2
_SAMPLE = 50


def find_providers(actor: Actor, text: str, most: int = 8) -> list[tuple[str, int]]:
    """Those with a word that begins like each typed one, and how many resources each has. The most used come first."""
    typed = [plain(word) for word in words_of(text)]
    if len("".join(typed)) < _SHORTEST:
        return []
    counts = _described(actor, Level.READ).values_list("provider").annotate(Count("pk")).order_by()
    found = [(name, count) for name, count in counts if name and _fits(name, typed)]
    return sorted(found, key=lambda row: (-row[1], row[0]))[:most]


def _described(actor: Actor, level: int) -> QuerySet[Any]:
    entries = Entry.objects.allowing(actor, level).filter(kind=Kind.RESOURCE).exclude(state=State.WITHDRAWN)
    # Without the cast, a name such as 1914 would be read as JSON.
    return entries.annotate(provider=Cast(KT("data__publisher"), TextField()))


def _fits(name: str, typed: list[str]) -> bool:
    words = [plain(word) for word in words_of(name)]
    return all(any(word.startswith(beginning) for word in words) for beginning in typed)


def provider_details(actor: Actor, name: str) -> dict[str, Any]:
    """The most frequent value of each of DETAILS, in the descriptions that the actor may copy."""
    entries = _described(actor, Level.COPY).filter(provider=name, data__has_any_keys=DETAILS)
    records = [entry.record for entry in entries.order_by("-pk")[:_SAMPLE]]
    given = {key: Counter(record[key] for record in records if record[key]) for key in DETAILS}
    return {key: values.most_common(1)[0][0] for key, values in given.items() if values}
