"""Finding the help pages that a few words, or a question, are about."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import Stemmer

from concordance.words.morphology import STOP_WORDS
from concordance.words.spelling import plain, words_of

from .reading import Page, Section

MOST_WORDS = 12
# A shorter stem would be found inside too many other words, so it has to begin one.
SHORTEST_PART = 4
TITLE_POINTS, HEADING_POINTS, MOST_PASSAGE_POINTS = 10, 5, 4
_STEMMERS = {"de": "german", "en": "english"}
# The stemmer does not get from exportieren to Export.
_LOAN_VERB_ENDING = re.compile(r"(?<=.{5})ier(?:en|e|t)$")
_AROUND_A_QUESTION = frozenset(
    {"wie", "wo", "was", "wer", "warum", "kann", "ich", "wir", "man", "mein", "meine", "unser", "unsere"}
    | {"welche", "welcher", "welches", "wann", "muss", "soll", "will", "mochte", "darf", "konnen", "habe", "haben"}
    | {"gebe", "geben", "mache", "machen", "tun", "geht", "gibt", "bekomme", "finde", "sehe", "lege"}
    | {"es", "sich", "mir", "mich", "uns", "meinen", "meinem", "meiner", "unseren", "unserem", "unserer", "bitte"}
    | {"which", "when", "must", "should", "want", "have", "does", "is", "it", "me", "get", "please"}
    | {"how", "where", "what", "who", "why", "can", "do", "i", "we", "my", "our", "an"}
)
_IGNORED = STOP_WORDS | _AROUND_A_QUESTION | {""}


@dataclass(frozen=True)
class Hit:
    page: Page
    section: Section
    passage: str

    @property
    def address(self) -> str:
        return self.page.address if self.section.level == 1 else f"{self.page.address}#{self.section.anchor}"


def search(query: str, pages: Iterable[Page], language: str) -> list[Hit]:
    """The pages that have most of the words, the best first."""
    words = [word for word in map(plain, words_of(query)) if word not in _IGNORED][:MOST_WORDS]
    stemmer = Stemmer.Stemmer(_STEMMERS[language], 0)
    stems = {stemmer.stemWord(_LOAN_VERB_ENDING.sub("", word)) for word in words}
    known = [(page, _found(stems, *_texts(page.sections))) for page in pages]
    most = max((len(found) for _page, found in known), default=0)
    fitting = [page for page, found in known if found and len(found) == most]
    # A word that stands there as it was typed counts again, beside its stem.
    forms = stems | set(words)
    fitting.sort(key=lambda page: -_points(forms, page))
    return [_best_place(forms, page) for page in fitting]


@cache
def _searchable(text: str) -> str:
    return "".join(f" {plain(word)}" for word in words_of(text))


def _found(stems: set[str], *texts: str) -> set[str]:
    words = "".join(map(_searchable, texts))
    return {stem for stem in stems if (stem if len(stem) >= SHORTEST_PART else f" {stem}") in words}


def _texts(sections: Iterable[Section]) -> list[str]:
    return [text for section in sections for text in (section.heading, *section.passages)]


def _points(stems: set[str], page: Page) -> int:
    in_heading = max(len(_found(stems, section.heading)) for section in page.sections)
    passages = [passage for section in page.sections for passage in section.passages]
    in_text = sum(min(sum(bool(_found({stem}, text)) for text in passages), MOST_PASSAGE_POINTS) for stem in stems)
    return TITLE_POINTS * len(_found(stems, page.title)) + HEADING_POINTS * in_heading + in_text


def _best_place(stems: set[str], page: Page) -> Hit:
    def fit(section: Section) -> tuple[int, int]:
        return len(_found(stems, section.heading)), len(_found(stems, *_texts([section])))

    section = max(page.sections, key=fit)
    return Hit(page, section, max(section.passages, key=lambda text: len(_found(stems, text)), default=""))
