"""Where single words lead in this installation: by its captions, its loaded classes and its published resources."""

import math
from collections import Counter, defaultdict
from functools import lru_cache
from itertools import islice

from concordance.classes.catchwords import IN_CATCHWORD, telling_words
from concordance.models import ConceptWord, DdcClass, Subject
from concordance.words.morphology import analyse, part_forms
from concordance.words.spelling import plain
from metadata_tool.search.index import fulltext
from metadata_tool.search.index.keys import FIRST_LOCAL
from metadata_tool.search.index.tokens import KEYWORDS, NAME
from metadata_tool.search.models import Card
from metadata_tool.search.ranking import same_word

# Word -> subject -> weight.
Leads = dict[str, dict[str, float]]

_MOST_WORDS = 120
_IN_NAME = 2.0
_LABEL, _THIRD_LEVEL, _CLASS, _CATALOGUE, _IN_COMPOUND = 0.8, 0.35, 0.4, 0.5, 0.6
# Nearly every description has these.
_EMPTY = frozenset(
    plain(word)
    for word in "datenbank database daten data online sammlung collection volltext text information informationen "  # noqa: SIM905
    "ressource resource source quelle general allgemein allgemeines andere other studies works werke research "
    "access zugang portal suche search anzahl jahr jahre full articles journals books use related".split()
)
# They name the container, not the topic.
_CONTAINERS = frozenset(
    ["library", "bibliothek", "archive", "archiv", "digital", "publisher", "verlag", "science", "wissenschaft"]
)


def weighted_words(name: str, text: str) -> dict[str, float]:
    counts = Counter(telling_words(text))
    weights = dict.fromkeys(telling_words(name), _IN_NAME)
    for word, count in counts.items():
        weights[word] = weights.get(word, 0) + 1 + math.log(count)
    telling = [word for word in weights if len(word) > 2 and word.isalpha() and _EMPTY.isdisjoint(analyse(word).bases)]
    return {word: weights[word] for word in telling[:_MOST_WORDS]}


class Associations:
    """It remembers each word's answer, as the descriptions of one list share most of their words."""

    def __init__(self, subjects: list[Subject], newest: int | None) -> None:
        self._cards = Card.objects.filter(public=True, kind="resource", pk__lt=FIRST_LOCAL)
        if newest is not None:
            self._cards = self._cards.filter(pk__lte=newest)
        labels = [(x.notation, label, _LABEL) for x in subjects for label in (x.label, x.english)]
        classes = DdcClass.objects.values_list("subject__notation", "label")
        labels += [(notation, label, _THIRD_LEVEL) for notation, label in classes]
        self._labels = _label_table(tuple(labels))
        self._known: Leads = {}

    def of(self, words: list[str]) -> Leads:
        words = [word for word in words if _CONTAINERS.isdisjoint(analyse(word).bases)]
        if new := [word for word in words if word not in self._known]:
            by_classes, by_catalogue = self._by_classes(new), self._by_catalogue(new)
            for word in new:
                shares = self._by_labels(word)
                for subject, share in (*by_classes[word].items(), *by_catalogue[word].items()):
                    shares[subject] = shares.get(subject, 0) + share
                self._known[word] = shares
        return {word: self._known[word] for word in words}

    def _by_labels(self, word: str) -> dict[str, float]:
        shares: dict[str, float] = {}
        for forms, factor in ((part_forms(word) - _EMPTY - _CONTAINERS, _IN_COMPOUND), (analyse(word).bases, 1.0)):
            for subjects in (self._labels[form] for form in sorted(forms) if form in self._labels):
                for subject, weight in subjects.items():
                    # A word in many labels says little about each.
                    shares[subject] = max(shares.get(subject, 0), weight * factor / len(subjects))
        return shares

    def _by_classes(self, words: list[str]) -> Leads:
        forms = {form for word in words for form in analyse(word).bases}
        rows = ConceptWord.objects.filter(form__among=forms, weight__gte=IN_CATCHWORD).exclude(concept__subjects="")
        found = defaultdict(list)
        for form, subjects in rows.values_list("form", "concept__subjects"):
            found[form].append(subjects)
        return {
            word: _agreement([listed for form in analyse(word).bases for listed in found[form]], _CLASS, doubt=0)
            for word in words
        }

    def _by_catalogue(self, words: list[str]) -> Leads:
        probes = {word: same_word(word, (NAME, KEYWORDS)) for word in words}
        found = fulltext.find(list(probes.values()))
        samples = {
            word: [key for key in islice(found[probe], 40) if key < FIRST_LOCAL] for word, probe in probes.items()
        }
        cards = self._cards.filter(pk__among={card for sample in samples.values() for card in sample})
        subjects = dict(cards.values_list("pk", "subjects"))
        return {
            word: _agreement([subjects[card] for card in sample if card in subjects], _CATALOGUE, doubt=1)
            for word, sample in samples.items()
        }


@lru_cache(maxsize=2)
def _label_table(labels: tuple[tuple[str, str, float], ...]) -> Leads:
    table: Leads = defaultdict(dict)
    for notation, label, weight in labels:
        for base in (base for word in telling_words(label) for base in analyse(word).bases):
            table[base][notation] = max(table[base].get(notation, 0), weight)
    return table


def _agreement(listed: list[str], weight: float, doubt: int) -> dict[str, float]:
    """A subject's share counts squared, so that a word that leads everywhere leads nowhere."""
    counts = Counter(subject for subjects in listed for subject in subjects.split("|"))
    return {subject: weight * (count / (len(listed) + doubt)) ** 2 for subject, count in counts.items()}
