"""What a user may decide about a delivery before its commit, and which of it outlasts that delivery."""

from collections.abc import Mapping
from typing import Any

from concordance.models import Direction
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library

from ..models import NEW, SKIP, Item, Options
from .mappings import Mappings, map_for_library


def remember_columns(library: Library, corrections: Mapping[str, str]) -> None:
    """Each heading with its field's key, for the library's next table."""
    for heading, key in corrections.items():
        # A letter stands for a column without a heading, and says nothing about the next file.
        if len(heading) > 1:
            library.column_choices.update_or_create(heading=heading, defaults={"key": key})


def map_terms(actor: Actor, options: Options, element: str, mappings: Mappings) -> None:
    """A manager's mappings go into the library's concordance. An editor's hold for this delivery alone."""
    chosen = options.terms.get(element, {})
    if actor.manages:
        map_for_library(actor, element, Direction.IN, mappings)
        options.terms[element] = {term: keys for term, keys in chosen.items() if term not in mappings}
    else:
        options.terms[element] = chosen | {term: list(keys or ()) for term, keys in mappings.items()}


def answer(options: Options, item: Item, given: str, *, all_same: bool) -> None:
    """Only an answer that was offered counts. With `all_same`, an open question takes its only namesake."""
    number, candidates = str(item.number), item.candidates or []
    if all_same and not given and number not in options.answers:
        given = _only_namesake(candidates)
    if given in (NEW, SKIP, *(candidate["id"] for candidate in candidates)):
        options.answers[number] = given


def _only_namesake(candidates: list[dict[str, Any]]) -> str:
    """Its identifier. Nothing where there is none, or a choice."""
    found = [candidate["id"] for candidate in candidates if candidate["same_name"] and not candidate.get("offered")]
    return found[0] if len(found) == 1 else ""
