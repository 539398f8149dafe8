"""Turn a delivered record's terms into the portal's."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from django.utils.translation import gettext_noop as _

from concordance.terms.kinds import is_outside_the_exchange
from concordance.terms.translator import LICENSED, Translator
from concordance.words.spelling import term_key
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.fields import FIELD, Field
from metadata_tool.schema.findings import Finding, error, obstacle, warning
from metadata_tool.schema.record import Record, ResourceRecord, Value, field_value

from .implications import contents_in_type, licence_in_access, type_among_contents, words_passed_over
from .own_subjects import own_subjects
from .term_lookup import look_up, separate_terms

UNMAPPED = _("“%(term)s” is not mapped to a term of the portal yet.")
AMBIGUOUS = _("“%(term)s” is ambiguous: it stands under %(subjects)s.")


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


def translate(
    incoming: Incoming, translator: Translator, *, keep_unmapped: bool = False, captions_are_own: bool = False
) -> Translated:
    result = Translated(incoming.record, list(incoming.findings), {}, denied=incoming.denied)
    values = dict(incoming.resolved)
    for field in incoming.record.TABLE.terms:
        keys, problems = translate_terms(incoming, field, incoming.record.values(field.key), translator, keep_unmapped)
        if not keys and (guessed := _guess(incoming, field, translator)):
            result.guessed[field.key] = guessed
            if incoming.foreign_terms:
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
        _note_kinds(incoming, translator, result.record, result)
        _note_licence(incoming, translator, result.record, result)
        result.own_subjects = own_subjects(incoming, translator, with_captions=captions_are_own)
    return result


def _note_kinds(incoming: Incoming, translator: Translator, record: ResourceRecord, result: Translated) -> None:
    contents, unknown = contents_in_type(incoming, translator)
    if contents:
        result.implied["content_types"] = "type", contents
    result.findings += [warning("content_types", UNMAPPED, term=term, category=0) for term in unknown]
    if stated := type_among_contents(incoming, translator):
        result.guessed["type"] = stated
    elif given := translator.vocabulary.type_of(record.content_types or result.guessed.get("content_types", ())):
        result.guessed.setdefault("type", given)


def _note_licence(incoming: Incoming, translator: Translator, record: ResourceRecord, result: Translated) -> None:
    if record.licence_kind:
        result.guessed.setdefault("access", LICENSED)
    values, findings = licence_in_access(incoming.record.access, record.access, translator)
    result.implied |= {key: ("access", value) for key, value in values.items()}
    result.findings += findings + words_passed_over(incoming.record.access, translator)
    if not incoming.foreign_terms:
        # A reader passes on what stood in another column about the licence, such as "Testzugang" among its kinds.
        access = record.access or str(result.guessed.get("access", ""))
        for cell in incoming.guesses.get("access", ()):
            values, findings = licence_in_access(cell, access, translator)
            result.guessed = values | result.guessed
            result.findings += findings


def _through_classes(
    incoming: Incoming, translator: Translator, values: dict[str, Value], guessed: dict[str, Value]
) -> None:
    if classes := _classes_among_subjects(incoming, translator):
        values["classes"] = tuple(dict.fromkeys([*incoming.record.classes, *classes]))
    elif not values["subjects"] and "subjects" not in guessed:
        matches = (translator.to_portal("subject", value, everyday=False) for value in incoming.record.classes)
        if by_classes := tuple(dict.fromkeys(key for match in matches for key in match.targets)):
            guessed["subjects"] = by_classes


def _classes_among_subjects(incoming: Incoming, translator: Translator) -> list[str]:
    """A notation that gave a subject is kept, too."""
    if incoming.foreign_terms:
        return []
    terms = separate_terms(incoming, FIELD["subjects"], incoming.record.subjects, translator)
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
    for term in separate_terms(incoming, field, terms, translator):
        match = look_up(incoming, field, term, translator)
        keys += match.targets
        if not match.targets and field.key == "type" and is_outside_the_exchange(term, in_a_list=False):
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
                finding = obstacle if _must_wait(incoming, field, translator) else warning
                problems.append(finding(field.key, UNMAPPED, term=term, category=int(term in incoming.fallbacks)))
    return keys, problems


def _must_wait(incoming: Incoming, field: Field, translator: Translator) -> bool:
    """A record that has its type, or gets one, need not wait for another word about its kind."""
    if field.key == "content_types":
        has_type = incoming.record.type or incoming.guesses.get("type") or type_among_contents(incoming, translator)
        return not has_type
    return not (field.key == "type" and _guess(incoming, field, translator))


def waiting_term(finding: Finding) -> str:
    """The term for whose mapping the finding waits, if it is such a one."""
    return str(finding.message.values["term"]) if finding.message.template in (UNMAPPED, AMBIGUOUS) else ""


def _guess(incoming: Incoming, field: Field, translator: Translator) -> Value:
    terms = incoming.guesses.get(field.key, ())
    return field_value(field, [key for term in terms for key in look_up(incoming, field, term, translator).targets])


def with_terms(translator: Translator, terms: Mapping[str, Mapping[str, list[str]]]) -> Translator:
    """With the mappings that an editor chose for this delivery alone."""
    inward = {element: dict(table) for element, table in translator.inward.items()}
    for element, chosen in terms.items():
        inward.setdefault(element, {}).update({term_key(term): tuple(targets) for term, targets in chosen.items()})
    return replace(translator, inward=inward)
