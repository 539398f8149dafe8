"""From a word to a class (MILOS study, chapter 5)."""

import re
from collections import Counter
from collections.abc import Iterable

from django.db.models import Q

from ..database.bulk import insert
from ..models import Concept, ConceptWord, Name, Scheme, Translation
from ..words.morphology import STOP_WORDS, analyse, part_forms
from ..words.spelling import name_key, plain, words_of
from .notations import split_class

IN_SHORT_LABEL, IN_LABEL, IN_CATCHWORD, RELATED = 10, 7, 5, 3


def telling_words(text: str) -> list[str]:
    return [word for word in words_of(text) if plain(word) not in STOP_WORDS and len(word) > 1]


def forms_of(word: str) -> frozenset[str]:
    return analyse(word).bases | analyse(word).roots


def index_concepts(scheme: Scheme, only: Concept | None = None) -> None:
    concepts = [only] if only else list(scheme.concepts.all())
    ConceptWord.objects.filter(concept__pk__among=[concept.pk for concept in concepts]).delete()
    rows = []
    for concept in concepts:
        rows += [(form, concept.pk, weight) for form, weight in _weights(concept).items()]
    insert(ConceptWord, "form concept_id weight", rows)
    if not only:
        store_translations(scheme, [pair for concept in concepts for pair in label_pairs(**_both(concept))])


def _weights(concept: Concept) -> dict[str, int]:
    """The forms that lead to a class, each with the highest weight that a label or a catchword gives it."""
    weights: dict[str, int] = {}

    def weigh(words: list[str], exact: int, related: int) -> None:
        for word in words:
            loose = dict.fromkeys(analyse(word).roots | part_forms(word), related)
            for form, weight in (loose | dict.fromkeys(analyse(word).bases, exact)).items():
                weights[form] = max(weights.get(form, 0), weight)

    for label in concept.labels.values():
        words = telling_words(label.replace(": Allgemeines", ""))
        weigh(words, exact=IN_SHORT_LABEL if len(words) == 1 else IN_LABEL, related=RELATED)
    for catchword in concept.catchwords.splitlines():
        words = telling_words(catchword.replace(": Allgemeines", ""))
        weigh(words, exact=IN_CATCHWORD, related=RELATED - 1)
    return weights


def _both(concept: Concept) -> dict[str, str]:
    return {"german": concept.labels.get("de", ""), "english": concept.labels.get("en", "")}


def label_pairs(german: str, english: str) -> list[tuple[str, str]]:
    """Two labels that list equally many things translate each other piece by piece."""
    first, second = (re.split(r" ?[,;] | und | and | & ", label) for label in (german, english))
    return list(zip(first, second, strict=True)) if german and english and len(first) == len(second) else []


def store_translations(scheme: Scheme, pairs: Iterable[tuple[str, str]]) -> None:
    Translation.objects.filter(scheme=scheme).delete()
    rows = {
        (scheme.pk, base, english[:200])
        for german, english in pairs
        if len(words := words_of(german)) == 1
        for base in analyse(words[0]).bases
    }
    insert(Translation, "scheme_id german english", sorted(rows))


def find_classes(text: str, most: int = 60) -> list[tuple[Concept, str]]:
    """By notation, label, catchword or heading, the best first. Each comes with the heading that led to it, if any."""
    words = telling_words(text)[:8]
    scores = _scores(words)
    keys = {name_key(text)}
    if len(words) == 1:
        keys |= analyse(words[0]).bases
    headings = [name.heading for name in Name.objects.filter(key__in=keys).select_related("heading")[:20]]
    through = {value: heading.link.printed for heading in headings for value in heading.classes}
    typed = Q(notation__in=[text, text.upper()]) | among_classes([text])
    named = Concept.objects.filter(typed | among_classes(through)).select_related("scheme")[:most]
    scored = Concept.objects.filter(pk__in=[pk for pk, _score in scores.most_common(most)]).select_related("scheme")
    ordered = dict.fromkeys([*named, *sorted(scored, key=lambda concept: (-scores[concept.pk], len(concept.label)))])
    return [(concept, through.get(concept.value, "")) for concept in ordered][:most]


def _scores(words: list[str]) -> Counter[int]:
    """For each class to which all the words lead, the sum of their best weights."""
    found = ConceptWord.objects.filter(form__among=[form for word in words for form in forms_of(word)])
    # The highest weight comes last, and so it stays.
    hits = sorted(found.values_list("form", "concept", "weight"), key=lambda hit: hit[2])
    scores: Counter[int] = Counter()
    for at, word in enumerate(words):
        forms = forms_of(word)
        best = {concept: weight for form, concept, weight in hits if form in forms}
        if at == 0:
            scores = Counter(best)
        else:
            scores = Counter({concept: scores[concept] + best[concept] for concept in best if concept in scores})
    return scores


def among_classes(values: Iterable[str]) -> Q:
    """For values such as `bk 17.23`."""
    pairs = [split_class(value) for value in values][:200]
    return Q(*(Q(scheme__code=code, notation=notation) for code, notation in pairs), Q(pk__in=[]), _connector=Q.OR)
