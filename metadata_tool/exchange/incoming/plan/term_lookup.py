"""How far a delivered term may be read: that depends on the format in which it came."""

from collections.abc import Iterable

from concordance.terms.kinds import is_outside_the_exchange
from concordance.terms.translator import Match, Translator
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.fields import Field
from metadata_tool.schema.stated import says_nothing

_GENERAL = ("000",)


def separate_terms(incoming: Incoming, field: Field, cells: Iterable[str], translator: Translator) -> list[str]:
    if not (incoming.typed_lists and field.repeatable):
        return list(cells)
    understanding = translator.understanding(field.element)

    def is_known(text: str) -> bool:
        return understanding.knows(text) or _is_only_a_type(field.element, text, translator)

    telling = [cell for cell in cells if is_known(cell) or not says_nothing(cell)]
    return [term for cell in telling for term in understanding.terms_in(cell, is_known)]


def _is_only_a_type(element: str, term: str, translator: Translator) -> bool:
    """Among content types, "Fachdatenbank" gives the type alone."""
    return element == "content" and translator.understanding("type").knows(term)


def look_up(incoming: Incoming, field: Field, term: str, translator: Translator) -> Match:
    """The concordance and the portal's own terms come first, also for a part of a MetaLib category."""
    element, parts = field.element, incoming.fallbacks.get(term, ())
    listed = [
        translator.to_portal(element, text, lost_zeros=not incoming.foreign_terms, everyday=False)
        for text in (term, *parts)
    ]
    if parts:
        return next((match for match in listed if match.known), None) or _of_category(parts, translator) or listed[0]
    # In the standard's own formats, a third-level caption is the DDC's, whatever else it could mean.
    if (listed[0].known and not incoming.typed_lists) or not _takes_everyday_words(incoming, element, term):
        return listed[0]
    match = translator.to_portal(element, term)
    if not match.known and _is_only_a_type(element, term, translator):
        return Match(known=True)
    return match


def _takes_everyday_words(incoming: Incoming, element: str, term: str) -> bool:
    """In MARC and MAB, "BIO" may be a shelf mark and "Zeitschriften" a genre. Only their access means what it says."""
    if incoming.foreign_terms:
        return element == "access"
    return not (element == "type" and is_outside_the_exchange(term, in_a_list=incoming.typed_lists))


def _of_category(parts: tuple[str, ...], translator: Translator) -> Match | None:
    """The narrowest part that is understood. "Allgemein" below a main category means that category."""
    for at, part in enumerate(parts, 1):
        match = translator.to_portal("subject", part)
        if match.known and (match.targets != _GENERAL or at == len(parts)):
            return match
    return None
