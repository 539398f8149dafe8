"""What a reader typed: words, "phrases", -words, word*, OR and NOT. Any text is a query."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from concordance.words.lexicon import runs
from concordance.words.roles import CONTAINER, DISPENSABLE, LEAD_IN, REQUEST, has_role
from concordance.words.spelling import WORD, plain, words_of

from .everyday import is_a_name
from .index.tokens import is_stop_word

_MOST_TERMS, _LONGEST_PHRASE = 16, 30
_OR, _NOT = ("OR", "ODER", "oder"), ("NOT", "NICHT")
_PREPOSITIONS = ("zu", "zum", "zur", "uber", "fur", "on", "about", "for")
_QUOTES = '"„“”»«'
_PIECE = re.compile(rf"(?<!\S)(-?)(?:[{_QUOTES}]([^{_QUOTES}]*)[{_QUOTES}]?|(\S+))|([^\s]+)")


@dataclass(frozen=True)
class Term:
    words: tuple[str, ...]
    phrase: bool = False
    prefix: bool = False

    def __str__(self) -> str:
        text = " ".join(self.words)
        if self.phrase:
            return f'"{text}"'
        return f"{text}*" if self.prefix else text


@dataclass(frozen=True)
class Query:
    text: str
    wanted: tuple[Term, ...]
    unwanted: tuple[Term, ...]
    either: tuple[tuple[Term, Term], ...] = ()  # of each pair, one is enough
    optional: tuple[Term, ...] = ()  # the words around the topic, which a hit need not have

    @property
    def scored_optional(self) -> list[Term]:
        """A hit that has one is the better for it. `wo` and `Datenbank` say nothing."""
        return [term for term in self.optional if not has_role(term.words[0], REQUEST, CONTAINER)]

    def groups(self) -> list[set[Term]]:
        """A hit has a term of each."""
        groups = [{term} for term in self.wanted]
        for pair in self.either:
            joined = [group for group in groups if not group.isdisjoint(pair)]
            if joined:
                groups = [group for group in groups if group not in joined]
                groups.append(set().union(*joined))
        return groups


def parse(text: str) -> Query:
    wanted: list[Term] = []
    unwanted: list[Term] = []
    either: list[tuple[Term, Term]] = []
    operator = ""
    for minus, quoted, bare, rest in _PIECE.findall(text):
        if wanted and not minus and (bare in _NOT or bare in _OR):
            operator = bare
            continue
        minus = minus or operator in _NOT
        words = tuple(word for word in words_of(quoted or bare or rest) if plain(word))
        starred = (bare or rest).endswith("*")
        if words and (quoted or (minus and len(words) > 1)):
            terms = [Term(words[:_LONGEST_PHRASE], phrase=True)]
        else:
            terms = [Term((word,), prefix=starred and at == len(words)) for at, word in enumerate(words, 1)]
        if operator in _OR and terms and not minus:
            either.append((wanted[-1], terms[0]))
        if minus:
            unwanted += terms
        else:
            wanted += terms
        operator = ""
    optional = () if either else _around_the_topic(wanted, text)
    wanted = [term for term in wanted if term not in optional]
    return Query(text, telling_terms(wanted), _limited(unwanted), tuple(either), optional[:_MOST_TERMS])


def _around_the_topic(terms: list[Term], text: str) -> tuple[Term, ...]:
    """Such as `wo finde ich` and `Literatur zu`. There are none where nothing else is left."""
    # WER and WAS may be names, unless all is written so.
    acronyms = set() if text.isupper() else {word.lower() for word in WORD.findall(text) if word[1:].isupper()}
    words = [term.words[0] for term in terms[:_MOST_TERMS]]
    in_names = {word for run in runs(words) if not any(map(is_stop_word, run)) and is_a_name(run) for word in run}
    around, is_topic_named = [], False
    for term, following in zip_longest(terms, terms[1:]):
        word = term.words[0]
        leads_on = following is not None and plain(following.words[0]) in _PREPOSITIONS
        if term.phrase or term.prefix or word in acronyms or word in in_names:
            is_topic_named = True
        elif has_role(word, REQUEST, CONTAINER, DISPENSABLE) or (leads_on and has_role(word, LEAD_IN)):
            around.append(term)
        elif not is_stop_word(word):
            is_topic_named = True
    return tuple(dict.fromkeys(around)) if is_topic_named else ()


def telling_terms(terms: list[Term]) -> tuple[Term, ...]:
    """Those that are searched for. Stop words count only where there is nothing else."""
    telling = [term for term in terms if term.phrase or term.prefix or not is_stop_word(term.words[0])]
    return _limited(telling or terms)


def _limited(terms: list[Term]) -> tuple[Term, ...]:
    return tuple(dict.fromkeys(terms))[:_MOST_TERMS]
