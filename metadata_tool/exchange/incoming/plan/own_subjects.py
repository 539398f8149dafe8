"""The names that a library has for a delivered record's subjects."""

import re

from concordance.terms.lists import members_of, names_in
from concordance.terms.notations import caption_beside_notation
from concordance.terms.translator import Translator
from concordance.words.spelling import term_key
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.stated import says_nothing

from ..match.survey import Survey

_OWN_SUBJECTS = FIELD["own_subjects"]
_RVK_GROUP = re.compile("[A-Z]{2}")


def own_subjects(incoming: Incoming, translator: Translator, *, with_captions: bool = False) -> tuple[str, ...]:
    """As they were delivered, mapped or not. "Tourism & Hospitality" is one name, whatever subjects it gives."""
    if incoming.foreign_terms:
        return ()
    # Our own tables have a column for them, which says all.
    with_captions = with_captions and "own_subjects" not in incoming.carried
    names: dict[str, str] = {}
    for cell in incoming.record.subjects:
        for name in _names_in(cell, translator, is_list=incoming.typed_lists):
            if _is_own_name(name, translator) or (with_captions and _is_caption(name, translator)):
                names.setdefault(term_key(name), name)
    return tuple(names.values())[: _OWN_SUBJECTS.most]


def has_own_names(survey: Survey, translator: Translator) -> bool:
    """In a list that says "Pflege" and "Jura", "Physik" is the library's word too, though the portal has the same."""
    names = (name for cell, is_list in survey.subject_cells for name in _names_in(cell, translator, is_list=is_list))
    return any(_is_own_name(name, translator) for name in names)


def _names_in(cell: str, translator: Translator, *, is_list: bool) -> list[str]:
    names = names_in(cell, translator.understanding("subject").knows) if is_list else [cell]
    return [name for name in names if len(name) <= (_OWN_SUBJECTS.length or 0)]


def _is_caption(name: str, translator: Translator) -> bool:
    """One of the portal's, or several in a row."""
    is_caption, members = translator.vocabulary.is_caption, members_of(name)
    return is_caption(name) or (bool(members) and all(map(is_caption, members)))


def _is_own_name(name: str, translator: Translator) -> bool:
    if says_nothing(name) or not any(map(str.isalpha, name)) or translator.vocabulary.is_caption(name):
        return False
    if translator.understanding("subject").in_table(name):
        return True
    if _is_caption(name, translator):
        return False
    notation, _caption = caption_beside_notation(name)
    return not (notation or _RVK_GROUP.fullmatch(name) or translator.to_portal("subject", name).by_class)
