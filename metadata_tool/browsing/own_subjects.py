"""A library's own subjects. A resource that has none of them joins one by its portal subjects."""

from collections import defaultdict
from dataclasses import replace

from concordance.models import Direction, Element, Row
from concordance.terms.everyday import disciplines as everyday_disciplines
from concordance.terms.everyday import targets_by_spelling
from concordance.terms.variants import spelling_key
from metadata_tool.search.index.keys import NO_KEYS, union

from .groups import Group, by_name, key_for
from .offer import Offer

# Where this share of the holdings has own subjects, they are the library's whole list, and no discipline is added.
_WHOLE_LIST = 3 / 4


def has_own_subjects(offer: Offer) -> bool:
    return any(data.get("own_subjects") for data in offer.held.values()) or bool(offer.own_terms)


def by_own_subject(offer: Offer, disciplines: dict[str, Group]) -> dict[str, Group]:
    groups = by_name(offer, "own_subjects")
    named = union(group.listed for group in groups.values())
    is_whole_list = bool(named) and len(named) >= _WHOLE_LIST * len(offer.held)
    ways = _Ways(offer, groups, disciplines)
    for notation, keys in offer.cards.columns["subjects"].items():
        if unnamed := (keys & offer.cards.keys) - named:
            for target in ways.of(notation, is_whole_list=is_whole_list):
                groups.setdefault(target.key, target).joined |= unnamed
    _mark_top_picks(offer, groups)
    _lend_english_names(groups, disciplines)
    return groups


def _lend_english_names(groups: dict[str, Group], disciplines: dict[str, Group]) -> None:
    for discipline in disciplines.values():
        for key in {discipline.key, key_for(discipline.name)} & groups.keys():
            groups[key].english = discipline.english


def _mark_top_picks(offer: Offer, groups: dict[str, Group]) -> None:
    everywhere = offer.keys_of(offer.recommended_everywhere)
    for group in groups.values():
        group.top = (group.listed | group.joined) & everywhere
    for key, featured in by_name(offer, "top_subjects").items():
        if key in groups:
            groups[key].top |= featured.listed


class _Ways:
    """From a portal subject to the library's subjects."""

    def __init__(self, offer: Offer, groups: dict[str, Group], disciplines: dict[str, Group]) -> None:
        self._offer, self._named = offer, dict(groups)
        self._disciplines: dict[str, list[Group]] = defaultdict(list)
        for discipline in disciplines.values():
            for notation in discipline.notations:
                self._disciplines[notation].append(discipline)
        self._inward: dict[str, list[str]] = defaultdict(list)
        for notation, term in _inward_rows(offer) if groups else ():
            self._inward[notation].append(term)
        self._everyday: dict[str, list[Group]] = defaultdict(list)
        for group in groups.values():
            for notation in targets_by_spelling("subject").get(spelling_key(group.name), ()):
                self._everyday[notation].append(group)

    def of(self, notation: str, *, is_whole_list: bool) -> list[Group]:
        if terms := self._offer.own_terms.get(notation):
            return [Group(key_for(term), term) for term in terms]
        keys = dict.fromkeys(key_for(name) for name in [*self._inward[notation], *self._names_of(notation)] if name)
        if own := [self._named[key] for key in keys if key in self._named]:
            return own
        if is_whole_list:
            return self._general_one(notation)
        return [replace(discipline, listed=NO_KEYS) for discipline in self._disciplines[notation]]

    def _general_one(self, notation: str) -> list[Group]:
        """Medicine, Oncology and Dentistry all mean 610. The largest takes it in, if that is a field of study."""
        largest = sorted(self._everyday[notation], key=lambda group: -len(group.listed))[:1]
        return [group for group in largest if spelling_key(group.name) in everyday_disciplines()]

    def _names_of(self, notation: str) -> list[str]:
        """Those of the subject itself, and of its disciplines."""
        subject = self._offer.subjects.get(notation)
        names = [subject.label, subject.display_name, subject.english] if subject else []
        for discipline in self._disciplines[notation]:
            names += [discipline.key, discipline.name, discipline.english]
        return names


def _inward_rows(offer: Offer) -> list[tuple[str, str]]:
    rows = Row.objects.filter(
        concordance__assignments__library=offer.library,
        concordance__element=Element.SUBJECT,
        concordance__direction=Direction.IN,
    )
    return list(rows.values_list("portal_term", "library_term"))
