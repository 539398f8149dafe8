"""What the everyday words for one element mean to one library. No Django."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property

from . import lists
from .everyday import Targets, everyday_names, targets_by_ending, targets_by_spelling
from .notations import caption_beside_notation
from .variants import simpler_forms, spelling_key

_LONGEST_NAME = 250
# One word with something before its ending. "Behindertengerecht" and "Nichtrecht" are no law.
_COMPOUND_WORD = re.compile(r"(?!nicht|kein|ohne|non)[^\W\d_]{8,}(?<!gerecht)")
_ABBREVIATION = re.compile(r"[^\W\d_]{4,}\.")
_ABBREVIATED_FIRST = re.compile(r"([^\W\d_]{3,})\. ?([^\W\d_]{4,})")
_ADDITION = re.compile(r"[()]| (?:mit|with some|with|im|als|inkl\.|incl\.) ")
# A kind of material is what its last noun says: "amtl. Statistik", "Aufsätze zur Medizin".
_ABOUT = re.compile(r" (?:zu[mr]?|über|aus|für|de[rs]|von|of|on|for|from|about) .*")
_DESCRIBED = re.compile(r"(?!.*\b(?:nicht|kein\w*|ohne|no|not|non|without|und|and)\b)(?:[\w.-]+ ){0,3}([\w-]+)")
_NEGATED = re.compile(r"nicht|kein|non?\b", re.IGNORECASE)
_LANGUAGE_TAG = re.compile(r"([a-z]{2})[-_][A-Z]{2}")


class Understanding:
    """Each method gives None for what it does not understand, and no targets for "no equivalent"."""

    def __init__(
        self,
        element: str,
        *,
        listed: Callable[[str], Targets | None],
        spellings: Iterable[tuple[str, str]],
        keys: Collection[str],
        own: Mapping[str, Targets],
    ) -> None:
        """`listed` looks a term up as it is. `spellings` and `keys` are the portal's, and `own` is the concordance."""
        self.element, self.listed, self._keys, self._own = element, listed, keys, own
        self._portal = {spelling_key(text): (key,) for text, key in spellings if text}
        self._answers: dict[str, Targets | None] = {}

    def is_own(self, text: str) -> bool:
        return spelling_key(text) in self._own_by_spelling and self.listed(text) is not None

    def knows(self, text: str) -> bool:
        return self.name(text) is not None

    def name(self, text: str) -> Targets | None:
        """Of one name, which may have several members, as "Elektro- und Informationstechnik" has."""
        if text not in self._answers:
            self._answers[text] = self._name(text)
        return self._answers[text]

    def cell(self, text: str) -> Targets | None:
        """Of a list whose terms are all understood."""
        return _united(map(self.name, self.terms_in(text)))

    def terms_in(self, cell: str, is_known: lists.IsKnown | None = None) -> list[str]:
        is_known = is_known or self.knows
        # After a subject, an addition only narrows it. After a type or a language, it may name another.
        if self.element != "subject" and _ADDITION.search(cell) and self.listed(cell) is None:
            opened = _terms_in(_ADDITION.sub(",", cell), is_known)
            if opened and all(map(is_known, opened)):
                return opened
        return _terms_in(cell, is_known)

    def in_table(self, text: str) -> Targets | None:
        """Without any rule but those of spelling."""
        return self._present(targets_by_spelling(self.element).get(spelling_key(text)))

    def in_place_of_class(self, text: str, by_class: Targets) -> Targets | None:
        """Where a text has passed for a class of a scheme, its everyday meaning may be another.

        The DDC's "Personalmanagement" is that of libraries, and "01 Informatik" is a library's own numbering.
        """
        notation, caption = caption_beside_notation(text)
        if not caption:
            return self.in_table(text) or by_class
        meant = self.name(caption)
        if meant is None:
            return None if self.cell(caption) else by_class  # "530 Physik, 540 Chemie" is a list
        is_own_numbering = meant and set(meant).isdisjoint(by_class) and not re.match("[0-9]{3}", notation)
        return meant if is_own_numbering else by_class

    def _name(self, text: str) -> Targets | None:
        if (targets := self.listed(text)) is not None or len(text) > _LONGEST_NAME or ";" in text:
            return targets
        whole, members = self._single(text), lists.members_of(text)
        if whole is None:
            return self._joined(members) if lists.is_joined(text) else None
        # The library's concordance wins for a part of a name, too.
        if len(members) > 1 and any(map(self.is_own, members)) and (by_members := self._joined(members)) is not None:
            return by_members
        return whole

    def _joined(self, members: list[str]) -> Targets | None:
        return _united(self._member(members, at) for at in range(len(members)))

    def _member(self, members: list[str], at: int) -> Targets | None:
        answers = map(self.name, lists.readings(members, at))
        return next((targets for targets in answers if targets is not None), None)

    def _single(self, text: str) -> Targets | None:
        if text.endswith("-") or text.startswith("-"):  # half a word
            return None
        forms = simpler_forms(text)
        for form in forms:
            if (targets := self._spelled(form)) is not None:
                return targets
        if self.element == "language" and (tag := _LANGUAGE_TAG.fullmatch(text)):
            return self.listed(tag[1])
        if self.element == "subject" and (targets := self._beside_notation(text)):
            return targets
        if targets := next(filter(None, map(self._by_ending, forms)), None):
            return targets
        if self.element in ("type", "content"):
            return self._written_out(text) or self._by_last_noun(text)
        return self._written_out(text) if self.element == "subject" else None

    def _by_last_noun(self, text: str) -> Targets | None:
        found = (
            _DESCRIBED.fullmatch(_ABOUT.sub("", text.partition(" (")[0])) if len(lists.members_of(text)) == 1 else None
        )
        if found and found[1] != text:
            return self._single(found[1])
        # "Point-of-Care-Nachschlagewerk"
        start, _hyphen, last = text.rpartition("-")
        return self._single(last) if found and start and last.istitle() and not _NEGATED.match(start) else None

    def _spelled(self, form: str) -> Targets | None:
        key = spelling_key(form)
        targets = self._portal.get(key) or self.in_table(form)
        # A library that has mapped "Geographie" means "Geografie" too. Its codes, such as 1.2 and 12, stay apart.
        if targets is None:
            return self._own.get(form)
        return self._own_by_spelling.get(key, targets)

    def _beside_notation(self, text: str) -> Targets | None:
        """The caption counts. A number that could be the DDC's must agree with it."""
        notation, caption = caption_beside_notation(text)
        targets = self.name(caption) if caption else None
        if targets and re.fullmatch("[0-9]{3}", notation):
            by_number = self.listed(notation) or ()
            return by_number if set(by_number) & set(targets) else None
        return targets

    def _written_out(self, abbreviation: str) -> Targets | None:
        """Only where all names that begin so mean the same, as for "Kunstgesch." and not for "Kommun."."""
        if pair := _ABBREVIATED_FIRST.fullmatch(abbreviation):  # "Soz. Arbeit"
            start, end = spelling_key(pair[1]), spelling_key(pair[2])
            pairs = (name.text.split() for name in everyday_names(self.element))
            fitting = (words for words in pairs if len(words) == 2 and spelling_key(words[1]) == end)
            names = [spelling_key(" ".join(words)) for words in fitting if spelling_key(words[0]).startswith(start)]
        elif _ABBREVIATION.fullmatch(abbreviation):
            start = spelling_key(abbreviation)
            names = [key for key in targets_by_spelling(self.element) if key.startswith(start) and key.isalpha()]
        else:
            return None
        meanings = {self._own_by_spelling.get(key, targets_by_spelling(self.element)[key]) for key in names}
        return self._present(meanings.pop()) if len(meanings) == 1 else None

    def _by_ending(self, form: str) -> Targets | None:
        if not _COMPOUND_WORD.fullmatch(form):
            return None
        key = spelling_key(form)
        for ending, targets in targets_by_ending(self.element).items():
            if key.endswith(ending):
                return self._own_by_spelling.get(ending, self._present(targets))
        return None

    def _present(self, targets: Targets | None) -> Targets | None:
        """Without the terms that the central office has removed."""
        if not targets:
            return targets
        return tuple(key for key in targets if key in self._keys) or None

    @cached_property
    def _own_by_spelling(self) -> dict[str, Targets]:
        return {spelling_key(term): targets for term, targets in self._own.items()}


def _terms_in(cell: str, is_known: lists.IsKnown) -> list[str]:
    return [term for name in lists.names_in(cell, is_known) for term in lists.terms_in(name, is_known)]


def _united(answers: Iterable[Targets | None]) -> Targets | None:
    """None unless there are answers, and none is missing."""
    found = list(answers)
    if not found or None in found:
        return None
    return tuple(dict.fromkeys(key for targets in found for key in targets or ()))
