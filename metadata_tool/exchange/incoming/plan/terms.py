"""Turn a delivered record's terms into the portal's."""

import dataclasses
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from django.utils.translation import gettext_noop as _

from concordance.terms.translator import LICENSED, Match, Translator
from concordance.words.spelling import fold, term_key
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.fields import FIELD, Field
from metadata_tool.schema.findings import Finding, error, obstacle, warning
from metadata_tool.schema.record import Record, ResourceRecord, Value, field_value
from metadata_tool.schema.stated import choice_of

UNMAPPED = _("“%(term)s” is not mapped to a term of the portal yet.")
AMBIGUOUS = _("“%(term)s” is ambiguous: it stands under %(subjects)s.")
# KOBV schema, chapter 2: these are kept in other workflows.
_OUTSIDE_THE_EXCHANGE = {
    *("opac", "onlinekatalog", "bibliothekskatalog", "onlinecatalog", "onlinecatalogue"),
    *("librarycatalog", "librarycatalogue", "ezeitschrift", "ezeitschriften", "elektronischezeitschrift"),
    *("ejournal", "ejournals", "electronicjournal", "electronicjournals"),
}


@dataclass(slots=True)
class Translated:
    record: Record
    findings: list[Finding]
    guessed: dict[str, Value]  # good enough to fill a gap, but not to replace a value
    # What a term tells of another field, with the key of its own: "Nationallizenz" is an access and a kind of licence.
    implied: dict[str, tuple[str, Value]] = dataclasses.field(default_factory=dict)
    denied: frozenset[str] = frozenset()  # as in `Incoming`
    own_subjects: tuple[str, ...] = ()  # the subjects' names in the library's spelling, mapped or not

    @property
    def implied_values(self) -> dict[str, Value]:
        return {key: value for key, (_source, value) in self.implied.items()}


def translate(incoming: Incoming, translator: Translator, *, keep_unmapped: bool = False) -> Translated:
    result = Translated(incoming.record, list(incoming.findings), {}, denied=incoming.denied)
    values = dict(incoming.resolved)
    for field in incoming.record.TABLE.terms:
        keys, problems = translate_terms(incoming, field, incoming.record.values(field.key), translator, keep_unmapped)
        if not keys and (guessed := _guess(incoming, field, translator)):
            result.guessed[field.key] = guessed
            problems = [problem for problem in problems if problem.level == "error"]
        if len(set(keys)) > 1 and not field.repeatable:
            note = _("“%(term)s” is mapped to several terms; the first was taken.")
            problems.append(warning(field.key, note, term=incoming.record.values(field.key)[0]))
        values[field.key] = field_value(field, keys)
        result.findings += problems
    if "subjects" in values:
        _through_classes(incoming, translator, values, result.guessed)
    result.record = incoming.record.changed(values)
    if isinstance(result.record, ResourceRecord):
        _note_implications(incoming, translator, result.record, result)
    return result


def _note_implications(incoming: Incoming, translator: Translator, record: ResourceRecord, result: Translated) -> None:
    if contents := _contents_in(incoming, incoming.record.type, translator):
        result.implied["content_types"] = "type", contents
    if record.access == LICENSED and (kind := choice_of(FIELD["licence_kind"], incoming.record.access)):
        result.implied["licence_kind"] = "access", kind
    if given_type := translator.vocabulary.type_of(record.content_types or result.guessed.get("content_types", ())):
        result.guessed.setdefault("type", given_type)
    if record.licence_kind:
        result.guessed.setdefault("access", LICENSED)


def _contents_in(incoming: Incoming, cell: str, translator: Translator) -> tuple[str, ...]:
    """The content types that stand in the place of a type. In MARC such a word may mean something else."""
    if not cell or incoming.foreign_terms or cell in translator.vocabulary.terms["type"]:
        return ()
    terms = _listed(cell, FIELD["content_types"], translator)
    matches = [translator.to_portal("content", term) for term in terms]
    if not all(match.known or translator.to_portal("type", x).known for x, match in zip(terms, matches, strict=True)):
        return ()
    return tuple(dict.fromkeys(key for match in matches for key in match.targets))


def _through_classes(
    incoming: Incoming, translator: Translator, values: dict[str, Value], guessed: dict[str, Value]
) -> None:
    if classes := _classes_among_subjects(incoming, translator):
        values["classes"] = tuple(dict.fromkeys([*incoming.record.classes, *classes]))
    elif not values["subjects"] and "subjects" not in guessed:
        matches = (translator.to_portal("subject", value) for value in incoming.record.classes)
        if by_classes := tuple(dict.fromkeys(key for match in matches for key in match.targets)):
            guessed["subjects"] = by_classes


def _classes_among_subjects(incoming: Incoming, translator: Translator) -> list[str]:
    """A notation that gave a subject is kept, too."""
    terms = incoming.record.subjects
    if incoming.foreign_terms:
        return []
    if incoming.typed_lists:
        terms = tuple(part for term in terms for part in _listed(term, FIELD["subjects"], translator))
    return [value for term in terms if (value := translator.to_portal("subject", term).by_class)]


def translate_terms(
    incoming: Incoming,
    field: Field,
    terms: Iterable[str],
    translator: Translator,
    keep_unmapped: bool = False,
) -> tuple[list[str], list[Finding]]:
    keys: list[str] = []
    problems = []
    if incoming.typed_lists and field.repeatable:
        terms = [part for term in terms for part in _listed(term, field, translator)]
    for term in terms:
        match = _match(incoming, field, term, translator)
        keys += match.targets
        if not match.targets and field.key == "type" and fold(term).replace(" ", "") in _OUTSIDE_THE_EXCHANGE:
            note = _("“%(term)s”: online catalogues and e-journals are outside this exchange.")
            problems.append(error("type", note, term=term))
        elif match.known:
            continue
        elif incoming.foreign_terms and (field.key != "languages" or incoming.record.KIND == "publication"):
            problems.append(warning(field.key, _("“%(term)s” cannot be used here and was passed over."), term=term))
        else:
            keys += [term] if keep_unmapped else []
            if match.candidates:
                problems.append(obstacle(field.key, AMBIGUOUS, term=term, subjects=", ".join(match.candidates)))
            else:
                # A record that has its type need not wait for a content type.
                finding = warning if field.key == "content_types" and incoming.record.type else obstacle
                problems.append(finding(field.key, UNMAPPED, term=term, category=int(term in incoming.fallbacks)))
    return keys, problems


def waiting_term(finding: Finding) -> str:
    """The term for whose mapping the finding waits, if it is such a one."""
    return str(finding.message.values["term"]) if finding.message.template in (UNMAPPED, AMBIGUOUS) else ""


def _listed(cell: str, field: Field, translator: Translator) -> list[str]:
    """Split a typed list. A known term stays whole, and commas separate only where a part is known."""

    def is_known(text: str) -> bool:
        return translator.to_portal(field.element, text).known

    def split(text: str, separator: str) -> list[str]:
        parts, found = [part.strip() for part in text.split(separator) if part.strip()], []
        while parts:
            size = next((n for n in range(min(len(parts), 4), 1, -1) if is_known(f"{separator} ".join(parts[:n]))), 1)
            found.append(f"{separator} ".join(parts[:size]))
            del parts[:size]
        return found

    # "510, 530" is two numbers, though Excel writes the number 510.53 with a comma too.
    if is_known(cell) and not re.fullmatch(r"\d{3}(?:,\d{3})+", cell):
        return [cell]
    terms = []
    for term in split(cell, ";"):
        by_comma, by_slash = split(term, ","), split(term, "/")
        if not is_known(term) and by_slash and all(map(is_known, by_slash)):
            terms += by_slash
        else:
            terms += by_comma if any(map(is_known, by_comma)) else [term]
    return terms


def _match(incoming: Incoming, field: Field, term: str, translator: Translator) -> Match:
    matches = [
        translator.to_portal(field.element, text, lost_zeros=not incoming.foreign_terms)
        for text in (term, *incoming.fallbacks.get(term, ()))
    ]
    known = next((match for match in matches if match.known), None)
    return known or _implied(incoming, field, term, translator) or matches[0]


def _implied(incoming: Incoming, field: Field, term: str, translator: Translator) -> Match | None:
    """The type that a content type has, or the access that a kind of licence means."""
    if field.element == "type" and (contents := _contents_in(incoming, term, translator)):
        return Match((translator.vocabulary.type_of(contents),), known=True)
    if field.element == "access" and choice_of(FIELD["licence_kind"], term):
        return Match((LICENSED,), known=True)
    return None


def _guess(incoming: Incoming, field: Field, translator: Translator) -> Value:
    terms = incoming.guesses.get(field.key, ())
    return field_value(field, [key for term in terms for key in _match(incoming, field, term, translator).targets])


def with_terms(translator: Translator, terms: Mapping[str, Mapping[str, list[str]]]) -> Translator:
    """With the mappings that an editor chose for this delivery alone."""
    inward = {element: dict(table) for element, table in translator.inward.items()}
    for element, chosen in terms.items():
        inward.setdefault(element, {}).update({term_key(term): tuple(targets) for term, targets in chosen.items()})
    return replace(translator, inward=inward)
