"""What a delivered term tells of other fields than its own."""

from concordance.terms.translator import FREE, LICENSED, Translator
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.checks import clean_value, faults
from metadata_tool.schema.fields import FIELD, YES
from metadata_tool.schema.findings import Finding
from metadata_tool.schema.record import Value
from metadata_tool.schema.stated import passed_over

from .term_lookup import look_up, separate_terms


def contents_in_type(incoming: Incoming, translator: Translator) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The content types that stand in the place of a type, and the unknown words beside them.

    In MARC such a word may mean something else.
    """
    cell = incoming.record.type
    if not cell or incoming.foreign_terms or cell in translator.vocabulary.terms["type"]:
        return (), ()
    if not look_up(incoming, FIELD["type"], cell, translator).targets:
        return (), ()
    kinds = translator.kinds_in(cell)
    is_mapped_whole = translator.to_portal("type", cell, everyday=False).known
    return kinds.content_types, () if is_mapped_whole else kinds.unknown


def type_among_contents(incoming: Incoming, translator: Translator) -> str:
    """The type that the first known word among the content types gives."""
    if incoming.foreign_terms:
        return ""
    for cell in incoming.record.values("content_types"):
        for term in separate_terms(incoming, FIELD["content_types"], [cell], translator):
            as_content = translator.to_portal("content", term)
            if given := translator.vocabulary.type_of(as_content.targets):
                return given
            if not as_content.known and (as_type := translator.understanding("type").name(term)):
                return as_type[0]
    return ""


def licence_in_access(cell: str, access: str, translator: Translator) -> tuple[dict[str, Value], list[Finding]]:
    """Nothing where the record's access is another than the words say, as a concordance can make it."""
    found = translator.access_in(cell) if cell and access in (FREE, LICENSED) else None
    if found is None or found.is_free not in (None, access == FREE):
        return {}, []
    texts = {
        "licence_kind": found.licence_kinds[0] if len(found.licence_kinds) == 1 else "",
        "reach": found.reach,
        "trial": YES if found.is_trial else "",
        "licence_end": found.until,
        "seats": found.seats,
    }
    values: dict[str, Value] = {}
    findings = []
    for key, text in texts.items():
        if not text or not (value := clean_value(FIELD[key], text)):
            continue
        if fault := next(faults(FIELD[key], value), None):
            findings.append(Finding(fault, key))
        else:
            values[key] = value
    return values, findings


def words_passed_over(cell: str, translator: Translator) -> list[Finding]:
    """Of an access that the everyday words have given."""
    found = translator.access_in(cell) if cell else None
    if not (found and found.unknown) or found.is_free is None:
        return []
    return [] if translator.to_portal("access", cell, everyday=False).known else [passed_over("access", cell, found)]
