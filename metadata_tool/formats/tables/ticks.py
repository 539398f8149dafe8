"""Columns whose heading is the value, with a tick in each row that has it."""

from functools import lru_cache

from concordance.terms.translator import FREE, LICENSED
from metadata_tool.schema.fields import FIELD

from .contents import is_subject
from .heading_words import meaning_of
from .headings import is_value

_TICKED = ("access", "licence_kind", "reach", "content_types", "subjects", "own_subjects", "collections")
# What a yes and a no say. "Lizenziert: nein" may also mean that the library has no access.
_ACCESS = {"free": (FREE, LICENSED), "paid": (LICENSED, FREE), "licensed": (LICENSED, ""), "licence": (LICENSED, "")}


@lru_cache(maxsize=4096)
def ticked_values(heading: str, key: str) -> tuple[str, str] | None:
    """What a yes and a no stand for, if the heading tells."""
    if key == "fulltext_note" and meaning_of(heading).notions == {"fulltext"}:
        return "Volltext", ""
    if key not in _TICKED:
        return None
    meaning = meaning_of(heading)
    if key == "reach" and meaning.is_whole and "remote" in meaning.notions:
        return "remote", "on-site"
    if is_value(heading, FIELD[key]) or (key == "subjects" and is_subject(heading)):
        return heading, ""
    if key == "access" and meaning.is_whole and not {"free", "licensed"} <= meaning.notions:
        return next((values for notion, values in _ACCESS.items() if notion in meaning.notions), None)
    return None


def keys_for_ticks(heading: str) -> list[str]:
    """The fields of which the heading is a value. "Vor Ort" with a tick does not say "only"."""
    keys = [key for key in ("licence_kind", "access", "subjects") if ticked_values(heading, key)]
    notions = meaning_of(heading).notions
    if ticked_values(heading, "reach") and ("remote" in notions or heading.lower().startswith("nur ")):
        keys.append("reach")
    return keys
