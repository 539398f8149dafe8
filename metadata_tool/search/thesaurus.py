"""Widen a query through the authority file, the classifications and the translations."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache

from concordance.classes.catchwords import IN_CATCHWORD, label_pairs
from concordance.headings.authority import narrower_than
from concordance.headings.chains.syntax import Link
from concordance.models import ConceptWord, Heading, Name, Translation
from concordance.shipped_tables import shipped_table
from concordance.words.morphology import analyse
from concordance.words.spelling import plain, words_of

from .index.fulltext import Mode, Probe
from .index.tokens import PART, WHOLE, heading_marks, mark
from .queries import Term
from .ranking import ZONES, Ways, Widener, same_word

_HEADING, _PREFERRED_WORD, _NARROWER, _CLASS = 1.5, 0.5, 0.5, 0.8
_TRANSLATED = 0.03  # of a zone's weight: below the weakest direct hit
_MOST = 4


def _keys(term: Term) -> Iterable[str]:
    if term.prefix:
        return ()
    return [" ".join(map(plain, term.words))] if term.phrase else analyse(term.words[0]).bases


def _in_text(texts: Iterable[str], share: float) -> Ways:
    ways = []
    for zone, weight in ZONES.items():
        for words in filter(None, map(words_of, texts)):
            phrase = Probe(tuple(zone + WHOLE + plain(word) for word in words), Mode.PHRASE)
            ways.append((weight * share, same_word(words[0], [zone]) if len(words) == 1 else phrase))
    return ways


def heading_probe(links: Iterable[Link]) -> Probe:
    return Probe(tuple(token for link in links for token in heading_marks(link)))


def class_probe(values: Iterable[str]) -> Probe:
    return Probe(tuple(mark("class", value) for value in values))


def by_heading(narrower: bool) -> Widener:
    def widen(terms: list[Term]) -> dict[Term, Ways]:
        names = Name.objects.filter(key__in={key for term in terms for key in _keys(term)}).select_related("heading")
        by_key: dict[str, list[Name]] = defaultdict(list)
        for name in names.order_by("-preferred", "pk")[:200]:
            by_key[name.key].append(name)
        found = {}
        for term in terms:
            met = [name for key in sorted(_keys(term)) for name in by_key[key]]
            headings: list[Heading] = [name.heading for name in met]
            # A form heading's synonyms, such as Datenbank for Elektronische Publikation, mean it only in a chain.
            meant = [n.heading.link.parts[0].split()[0] for n in met if not n.preferred and n.heading.indicator != "f"]
            found[term] = [
                (_HEADING, heading_probe(x.link for x in headings)),
                *_in_text(meant[:_MOST], _PREFERRED_WORD),
            ]
            if narrower and headings:
                below = narrower_than(heading.pk for heading in headings)
                found[term].append((_NARROWER, heading_probe(heading.link for heading in below)))
        return found

    return widen


@cache
def _synonyms() -> dict[str, list[str]]:
    found: dict[str, list[str]] = defaultdict(list)
    for row in shipped_table("synonyms"):
        for word in (words := words_of(row["words"])):
            found[plain(word)] += [other for other in words if other != word]
    return dict(found)


def by_synonym(terms: list[Term]) -> dict[Term, Ways]:
    """Everyday words, for installations without an authority file. They rank below every direct hit."""
    found: dict[Term, Ways] = {}
    for term in (term for term in terms if not term.phrase):
        words = [word for key in sorted(_keys(term)) for word in _synonyms().get(key, ())]
        forms = sorted({base for word in words for base in analyse(word).bases})
        found[term] = [
            (weight * share * _TRANSLATED, Probe(tuple(zone + tier + form for form in forms)))
            for tier, share in ((WHOLE, 1.0), (PART, 0.2))
            for zone, weight in ZONES.items()
        ]
    return found


def by_class(terms: list[Term]) -> dict[Term, Ways]:
    words = ConceptWord.objects.filter(
        form__in={key for term in terms for key in _keys(term)}, weight__gte=IN_CATCHWORD
    )
    values = defaultdict(list)
    for form, code, notation in words.order_by("-weight", "pk").values_list(
        "form", "concept__scheme__code", "concept__notation"
    )[:300]:
        values[form].append(f"{code} {notation}")
    return {
        term: [(_CLASS, class_probe(value for key in sorted(_keys(term)) for value in values[key]))] for term in terms
    }


@lru_cache(maxsize=4)
def _from_labels(labels: tuple[tuple[str, str], ...]) -> list[tuple[str, str]]:
    pairs = [(words_of(german), english) for both in labels for german, english in label_pairs(*both)]
    return [(base, english) for words, english in pairs if len(words) == 1 for base in analyse(words[0]).bases]


def by_translation(subject_labels: Iterable[tuple[str, str]]) -> Widener:
    def widen(terms: list[Term]) -> dict[Term, Ways]:
        stored = Translation.objects.filter(german__in={key for term in terms for key in _keys(term)})
        pairs = [*stored.order_by("pk").values_list("german", "english"), *_from_labels(labels)]
        found = {term: [english.lower() for german, english in pairs if german in _keys(term)] for term in terms}
        return {term: _in_text(list(dict.fromkeys(texts))[:_MOST], _TRANSLATED) for term, texts in found.items()}

    labels = tuple(subject_labels)
    return widen
