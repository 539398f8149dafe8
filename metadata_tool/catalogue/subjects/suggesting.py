"""Suggest subjects and keywords from a name and a description, each with its reason."""

from dataclasses import dataclass, field

from concordance.models import Name, Subject
from concordance.words.morphology import analyse
from concordance.words.spelling import WORD
from metadata_tool.search.index import cardbox, fulltext
from metadata_tool.search.index.tokens import KEYWORDS
from metadata_tool.search.ranking import same_word

from .associations import Associations, weighted_words
from .mentions import find_mentions
from .weighing import Votes, totals, weigh

_ASSOCIATED = 0.4  # beside the cues
_LEAST_WEIGHT = 0.12


@dataclass
class Suggestion:
    value: str
    words: list[str] = field(default_factory=list)  # of the text, that led to it
    is_heading: bool = False
    is_sure: bool = False  # enough to be applied unasked; only the first of a list can be


class SubjectSuggester:
    """Only the shipped cues make a subject sure. The catalogue may hold earlier suggestions, and would echo them."""

    def __init__(self, newest: int | None = None) -> None:
        """Entries after `newest` have no say, so that a delivery's commit decides as its preview did."""
        subjects = list(Subject.objects.all())
        self._known = {subject.notation for subject in subjects}
        self._associations = Associations(subjects, newest)

    def subjects(self, name: str, text: str, most: int = 3) -> list[Suggestion]:
        """The best first. Only that one can be sure."""
        cued, sure = weigh(find_mentions(name, text))
        associated = self._associated(name, text)
        weights = totals(cued)
        for subject, weight in totals(associated).items():
            weights[subject] = weights.get(subject, 0) + weight
        fitting = [subject for subject in weights if subject in self._known and weights[subject] >= _LEAST_WEIGHT]
        fitting.sort(key=lambda subject: (subject != sure, -weights[subject], subject))
        return [
            Suggestion(subject, _weightiest(cued.get(subject) or associated[subject]), is_sure=subject == sure)
            for subject in fitting[:most]
        ]

    def _associated(self, name: str, text: str) -> Votes:
        words = weighted_words(name, text)
        written = {word.lower(): word for word in WORD.findall(f"{name} {text}")}
        votes: Votes = {}
        for word, shares in self._associations.of(list(words)).items():
            for subject, share in shares.items():
                votes.setdefault(subject, {})[written.get(word, word)] = _ASSOCIATED * words[word] * share
        return votes


def _weightiest(words: dict[str, float]) -> list[str]:
    return sorted(words, key=lambda word: -words[word])[:3]


def suggest_keywords(name: str, text: str, most: int = 6) -> list[Suggestion]:
    """Words of the text that are headings of the authority file, or keywords of other resources."""
    words = weighted_words(name, text)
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
