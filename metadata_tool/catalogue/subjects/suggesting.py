"""Suggest subjects and keywords from a name and a description, each with its reason."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice, pairwise

from concordance.classes.catchwords import IN_CATCHWORD, telling_words
from concordance.models import ConceptWord, DdcClass, Name, Subject
from concordance.shipped_tables import shipped_table
from concordance.words.morphology import analyse, part_forms
from concordance.words.spelling import WORD, plain
from metadata_tool.search.index import cardbox, fulltext
from metadata_tool.search.index.keys import FIRST_LOCAL
from metadata_tool.search.index.tokens import KEYWORDS, NAME
from metadata_tool.search.models import Card
from metadata_tool.search.ranking import same_word

_MOST_WORDS = 120
_IN_NAME = 2.0
_CUE, _LABEL, _THIRD_LEVEL, _CLASS, _CATALOGUE, _IN_COMPOUND = 1.0, 0.8, 0.35, 0.4, 0.5, 0.6
# Nearly every description has these.
_EMPTY = frozenset(
    plain(word)
    for word in "datenbank database daten data online sammlung collection volltext text information informationen "  # noqa: SIM905
    "ressource resource source quelle general allgemein allgemeines andere other studies works werke research "
    "access zugang portal suche search anzahl jahr jahre full articles journals books use related".split()
)


@dataclass
class Suggestion:
    value: str
    words: list[str] = field(default_factory=list)  # of the text, that led to it
    is_heading: bool = False
    is_sure: bool = False  # enough to be applied unasked; only the first of a list can be


@lru_cache(maxsize=2)
def _cue_table(labels: tuple[tuple[str, str, float], ...]) -> dict[str, dict[str, float]]:
    """A base form, or two neighbouring words -> subject -> weight."""
    table: dict[str, dict[str, float]] = defaultdict(dict)
    for notation, label, weight in labels:
        words = telling_words(label)
        keys = (
            [" ".join(map(plain, words))]
            if weight == _CUE and len(words) > 1
            else [b for w in words for b in analyse(w).bases]
        )
        for key in keys:
            table[key][notation] = max(table[key].get(notation, 0), weight)
    return table


def _weighted_words(name: str, text: str) -> dict[str, float]:
    counts = Counter(telling_words(text))
    weights = dict.fromkeys(telling_words(name), _IN_NAME)
    for word, count in counts.items():
        weights[word] = weights.get(word, 0) + 1 + math.log(count)
    telling = [word for word in weights if len(word) > 2 and word.isalpha() and _EMPTY.isdisjoint(analyse(word).bases)]
    return {word: weights[word] for word in telling[:_MOST_WORDS]}


class SubjectSuggester:
    """Each word votes by the subjects' labels and cues, the loaded classifications and the published resources."""

    def __init__(self, newest: int | None = None) -> None:
        """Entries after `newest` have no say, so that a delivery's commit decides as its preview did."""
        self._cards = Card.objects.filter(
            public=True, kind="resource", pk__lt=FIRST_LOCAL, **({} if newest is None else {"pk__lte": newest})
        )
        subjects = list(Subject.objects.all())
        labels = [(x.notation, label, _LABEL) for x in subjects for label in (x.label, x.english)]
        labels += [
            (key, text, _THIRD_LEVEL) for key, text in DdcClass.objects.values_list("subject__notation", "label")
        ]
        labels += [(x["notation"], cue, _CUE) for x in shipped_table("subject-cues") for cue in x["cues"].split(", ")]
        self._cues, self._known = _cue_table(tuple(labels)), {subject.notation for subject in subjects}

    def subjects(self, name: str, text: str, most: int = 3) -> list[Suggestion]:
        words = _weighted_words(name, text)
        votes: dict[str, Counter[str]] = defaultdict(Counter)  # subject -> word -> weight
        for source in (self._by_cues(words), self._by_classes(words), self._by_catalogue(words)):
            for word, shares in source.items():
                for subject, share in shares.items():
                    votes[subject][word] += words[word] * share  # type: ignore[assignment]
        ordered = telling_words(f"{name} {text}")[: 5 * _MOST_WORDS]
        for pair in pairwise(ordered):
            for subject in self._cues.get(" ".join(map(plain, pair)), ()):
                votes[subject][" ".join(pair)] = 2
        written = {word.lower(): word for word in WORD.findall(f"{name} {text}")}
        best = sorted(votes.keys() & self._known, key=lambda subject: (-votes[subject].total(), subject))[:most]
        return [
            Suggestion(subject, [written.get(word, word) for word, _weight in votes[subject].most_common(3)])
            for subject in best
            if votes[subject].total() >= _THIRD_LEVEL
        ]

    def _by_cues(self, words: dict[str, float]) -> dict[str, dict[str, float]]:
        found = {}
        for word in words:
            shares: dict[str, float] = {}
            for forms, factor in ((part_forms(word) - _EMPTY, _IN_COMPOUND), (analyse(word).bases, 1.0)):
                for cues in (self._cues[form] for form in sorted(forms) if form in self._cues):
                    for subject, weight in cues.items():
                        # A word in many labels says little about each.
                        share = weight * factor / (1 if weight == _CUE else len(cues))
                        shares[subject] = max(shares.get(subject, 0), share)
            found[word] = shares
        return found

    def _by_classes(self, words: dict[str, float]) -> dict[str, dict[str, float]]:
        forms = {form: word for word in words for form in analyse(word).bases}
        rows = ConceptWord.objects.filter(form__among=forms, weight__gte=IN_CATCHWORD).exclude(concept__subjects="")
        found = defaultdict(list)
        for form, subjects in rows.values_list("form", "concept__subjects"):
            found[forms[form]].append(subjects)
        return {word: _agreement(listed, _CLASS, doubt=0) for word, listed in found.items()}

    def _by_catalogue(self, words: dict[str, float]) -> dict[str, dict[str, float]]:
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


def _agreement(listed: list[str], weight: float, doubt: int) -> dict[str, float]:
    """A subject's share counts squared, so that a word that leads everywhere leads nowhere."""
    counts = Counter(subject for subjects in listed for subject in subjects.split("|"))
    return {subject: weight * (count / (len(listed) + doubt)) ** 2 for subject, count in counts.items()}


def suggest_keywords(name: str, text: str, most: int = 6) -> list[Suggestion]:
    """Words of the text that are headings of the authority file, or keywords of other resources."""
    words = _weighted_words(name, text)
    written = {word.lower(): word for word in WORD.findall(f"{name} {text}")}
    forms = {form: word for word in words for form in analyse(word).bases}
    names = Name.objects.filter(key__among=forms, heading__indicator__in="sg").select_related("heading")
    headings = {forms[found.key]: found.heading.link.printed for found in names.order_by("preferred")}
    probes = {word: same_word(word, (KEYWORDS,)) for word in words if written.get(word, "").istitle()}
    found = fulltext.find(list(probes.values()))
    public = cardbox.current().public
    used = {word: written[word] for word, probe in probes.items() if found[probe] & public}
    best = sorted(used | headings, key=lambda word: (word not in headings, -words[word], -len(word)))
    suggestions = [Suggestion((used | headings)[word], [written.get(word, word)], word in headings) for word in best]
    return list({suggestion.value: suggestion for suggestion in suggestions}.values())[:most]
