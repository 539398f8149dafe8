"""Words of the published records that are spelled nearly like a given one."""

from django.db.models import Q
from django.db.models.functions import Length, Substr
from rapidfuzz import process
from rapidfuzz.distance import OSA

from concordance.database.bulk import insert
from concordance.database.columns import starting_with
from concordance.words.spelling import LONGEST_WORD, plain

from .models import Word

_SHORTEST = 4


def learn(words: set[str]) -> None:
    new = {plain(word): word for word in sorted(words) if _SHORTEST <= len(word) <= LONGEST_WORD and word.isalpha()}
    known = set(Word.objects.filter(plain__among=new).values_list("plain", flat=True)) if new else set()
    insert(Word, "plain shown", ((key, word) for key, word in new.items() if key not in known))


def near(words: list[str], most: int = 5) -> dict[str, list[str]]:
    """For each word, the nearest first. A word that was once published stays here, so try each before showing it."""
    keys = {word: plain(word) for word in words if len(plain(word)) >= _SHORTEST}
    condition = Q(pk__in=[])
    for key in keys.values():
        # A slip in the first letters leaves the next ones in place.
        alike = starting_with("plain", key[0]) | Q(inner=key[2:5]) | starting_with("plain", key[1:4])
        condition |= alike & Q(size__range=(len(key) - 2, len(key) + 2))
    listed = Word.objects.alias(size=Length("plain"), inner=Substr("plain", 3, 3)).filter(condition)
    known = dict(listed.order_by("plain").values_list("plain", "shown"))
    choices = list(known)
    return {word: [known[near] for near in _near(key, choices, most)] for word, key in keys.items()}


def _near(key: str, choices: list[str], most: int) -> list[str]:
    slips = 2 if len(key) > 6 else 1
    found = process.extract(key, choices, scorer=OSA.distance, score_cutoff=slips, limit=most)
    return [choice for choice, distance, _at in found if distance]
