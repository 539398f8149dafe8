"""The names that a library has for a delivered record's subjects."""

import re

from concordance.terms.lists import members_of, names_in
from concordance.terms.notations import caption_beside_notation
from concordance.terms.translator import Translator
from concordance.words.spelling import term_key
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.fields import FIELD
from metadata_tool.schema.stated import says_nothing

_OWN_SUBJECTS = FIELD["own_subjects"]
_RVK_GROUP = re.compile("[A-Z]{2}")


def own_subjects(incoming: Incoming, translator: Translator) -> tuple[str, ...]:
    """As they were delivered, mapped or not. "Tourism & Hospitality" is one name, whatever subjects it gives."""
    if incoming.foreign_terms:
        return ()
    names: dict[str, str] = {}
    for cell in incoming.record.subjects:
        for name in names_in(cell, translator.understanding("subject").knows) if incoming.typed_lists else [cell]:
            if len(name) <= (_OWN_SUBJECTS.length or 0) and _is_own_name(name, translator):
                names.setdefault(term_key(name), name)
    return tuple(names.values())[: _OWN_SUBJECTS.most]


def _is_own_name(name: str, translator: Translator) -> bool:
    if says_nothing(name) or not any(map(str.isalpha, name)) or translator.vocabulary.is_caption(name):
        return False
    if translator.understanding("subject").in_table(name):
        return True
    if all(map(translator.vocabulary.is_caption, members_of(name))):
        return False
    notation, _caption = caption_beside_notation(name)
    return not (notation or _RVK_GROUP.fullmatch(name) or translator.to_portal("subject", name).by_class)
