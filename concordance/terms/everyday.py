"""The shipped, model-labelled names that librarians and readers have for the portal's terms. No Django."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from ..shipped_tables import shipped_table
from .variants import spelling_key

Targets = tuple[str, ...]
BETWEEN_NAMES = " | "
_COMPOUND = "*"  # "*recht" stands for every single word that ends so


@dataclass(frozen=True, slots=True)
class EverydayName:
    text: str
    targets: Targets  # none for a word that tells nothing, such as "mehrsprachig"
    is_discipline: bool = False  # a field of study, and not merely one of a subject's topics


@cache
def _rows() -> dict[str, list[EverydayName]]:
    """Of two names with one spelling, the later counts."""
    found: dict[str, list[EverydayName]] = defaultdict(list)
    found["subject"] = [EverydayName(row["english"], (row["notation"],)) for row in shipped_table("subjects-english")]
    for row in [*shipped_table("everyday-subjects"), *shipped_table("subject-captions")]:
        targets, is_discipline = tuple(row["subjects"].split(", ")), row.get("scope") == "discipline"
        found["subject"] += [EverydayName(text, targets, is_discipline) for text in row["names"].split(BETWEEN_NAMES)]
    for row in shipped_table("everyday-terms"):
        targets = (row["term"],) if row["term"] else ()
        found[row["element"]] += [EverydayName(text, targets) for text in row["names"].split(BETWEEN_NAMES)]
    return dict(found)


@cache
def everyday_names(element: str) -> list[EverydayName]:
    return [name for name in _rows().get(element, ()) if not name.text.startswith(_COMPOUND)]


@cache
def targets_by_spelling(element: str) -> dict[str, Targets]:
    return {spelling_key(name.text): name.targets for name in everyday_names(element)}


@cache
def targets_by_ending(element: str) -> dict[str, Targets]:
    """The longest first."""
    compounds = (name for name in _rows().get(element, ()) if name.text.startswith(_COMPOUND))
    endings = {spelling_key(name.text): name.targets for name in compounds}
    return dict(sorted(endings.items(), key=lambda pair: -len(pair[0])))


@cache
def disciplines() -> dict[str, Targets]:
    """By spelling key."""
    return {spelling_key(name.text): name.targets for name in everyday_names("subject") if name.is_discipline}
