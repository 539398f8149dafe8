"""What a user may decide about a delivery before its commit, and which of it outlasts that delivery."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from concordance.models import Direction
from concordance.terms.suggestions import Suggester
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library

from ..models import NEW, SKIP, Item, Options, RowChoice
from .mappings import Mappings, map_for_library
from .plan.editors_terms import forget_choices, remember_choice

_SAME_ROW = "same"  # as an earlier one of the file, which is what counts without an answer


def remember_columns(library: Library, corrections: Mapping[str, str]) -> None:
    """Each heading with its field's key, for the library's next table."""
    for heading, key in corrections.items():
        # A letter stands for a column without a heading, and says nothing about the next file.
        if len(heading) > 1:
            library.column_choices.update_or_create(heading=heading, defaults={"key": key})


def map_terms(actor: Actor, options: Options, element: str, mappings: Mappings) -> None:
    """A manager's mappings go into the library's concordance. An editor's are remembered, and offered to a manager."""
    library = actor.own_library
    if actor.manages:
        map_for_library(actor, element, Direction.IN, mappings)
    else:
        forget_choices(library, element, [term for term, keys in mappings.items() if keys is None])
        for term, keys in mappings.items():
            if keys is not None:
                remember_choice(library, element, term, keys)
    chosen = {**options.terms.get(element, {}), **mappings}
    options.terms[element] = {term: list(keys) for term, keys in chosen.items() if keys is not None}


def suggested_mappings(terms: Iterable[str], element: str) -> Mappings:
    """For each term that has any: its sure suggestions, or else the best."""
    suggester, mappings = Suggester(element), {}
    for term in terms:
        if suggested := suggester.suggest(term):
            mappings[term] = tuple(key for key, is_sure in suggested if is_sure) or (suggested[0][0],)
    return mappings


def choose_row(options: Options, item: Item, choice: RowChoice) -> None:
    if choice == RowChoice():
        options.rows.pop(item.key, None)
    else:
        options.rows[item.key] = asdict(choice)


def answer_namesake(options: Options, item: Item, *, is_same: bool) -> None:
    if is_same:
        options.answers.pop(str(item.number), None)
    else:
        options.answers[str(item.number)] = NEW


def answer(options: Options, item: Item, given: str, *, all_same: bool) -> None:
    """Only an answer that was offered counts. With `all_same`, an open question takes its only namesake."""
    number, candidates = str(item.number), item.candidates or []
    if all_same and not given and number not in options.answers:
        given = _only_namesake(candidates)
    if given == _SAME_ROW and not candidates:
        options.answers.pop(number, None)
    elif given in (NEW, SKIP, *(candidate["id"] for candidate in candidates)):
        options.answers[number] = given


def _only_namesake(candidates: list[dict[str, Any]]) -> str:
    """Its identifier. Nothing where there is none, or a choice."""
    found = [candidate["id"] for candidate in candidates if candidate["same_name"] and not candidate.get("offered")]
    return found[0] if len(found) == 1 else ""
