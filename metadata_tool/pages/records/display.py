"""A record's values as pages show them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from difflib import SequenceMatcher
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext

from concordance.terms.vocabularies import Captions
from metadata_tool.catalogue.models import Kind
from metadata_tool.formats.shared.keeping import SUBFIELD
from metadata_tool.publications.dnb_lists import subject_group_captions
from metadata_tool.schema.dates import parse_date
from metadata_tool.schema.days import stored_day
from metadata_tool.schema.fields import Choices, Field, Shape
from metadata_tool.schema.publication import ANY_FIELD, JOURNAL_LINKS, KINDS, field_of
from metadata_tool.schema.record import Record, ResourceRecord
from metadata_tool.schema.resource_numbers import SYSTEM_NAMES
from metadata_tool.schema.stated import is_on
from metadata_tool.schema.urls import is_web_url

from .groups import keys_of

_SELF_EXPLAINING = ("accession", "name", "title", "notation")


def entered_values(record: Record) -> dict[str, Any]:
    """Everything that the entry form holds, by key."""
    return {field.key: record[field.key] for field in record.TABLE.entered}


def label_of(key: str, kind: str = Kind.RESOURCE) -> str:
    field = field_of(key, kind)
    return gettext(field.label) if field else key


def with_username(who: object, username: str) -> str:
    return f"{who} ({username})" if username else str(who)


def choice_captions(choices: Choices) -> dict[str, str]:
    return {code: gettext(label) for code, label in choices}


def field_captions(field: Field, captions: Captions) -> dict[str, str]:
    """Those of its vocabulary or of its choices. A field that is typed has none."""
    return captions.get(field.element) or choice_captions(field.choices)


def type_captions(kind: str, captions: Captions) -> dict[str, str]:
    return choice_captions(KINDS[kind].TABLE.by_key["type"].choices) or captions["type"]


def journal_identifier(link: str) -> str:
    system, _space, identifier = link.partition(" ")
    return f"{JOURNAL_LINKS.get(system, system)} {identifier}"


def journal_choices(titles: Mapping[str, str]) -> dict[str, str]:
    """The identifier shows only where a title is missing, or does not tell two journals apart."""
    counts, choices = Counter(titles.values()), {}
    for link, title in titles.items():
        if title and counts[title] > 1:
            choices[link] = f"{title} ({journal_identifier(link)})"
        else:
            choices[link] = title or journal_identifier(link)
    return choices


def with_journal(captions: Captions, values: Mapping[str, Any]) -> Captions:
    """A record has its journal's title beside the link, and that is the link's caption."""
    link, title = values.get("journal"), values.get("journal_title")
    return captions | {"journal": {link: title}} if link and title else captions


def texts_of(key: str, value: Any, captions: Captions, kind: str = Kind.RESOURCE) -> list[str]:
    if isinstance(value, bool):
        return [gettext("yes") if value else gettext("no")]
    if isinstance(value, date):
        return [date_format(value, "SHORT_DATE_FORMAT")]
    field = field_of(key, kind)
    return _field_texts(field, value, captions) if field else [text for text in _listed(value) if text]


def _listed(value: Any) -> list[str]:
    return [value] if isinstance(value, str) else list(value or ())


def _field_texts(field: Field, value: Any, captions: Captions) -> list[str]:
    values = _listed(value)
    if field.shape is Shape.SWITCH:
        return [gettext("yes") if is_on(field, value) else gettext("no")]
    if field.shape is Shape.DAY:
        return [date_format(day, "SHORT_DATE_FORMAT") for day in map(stored_day, values) if day]
    if field.shape is Shape.REFERENCE:
        numbers = [text.partition(" ") for text in values]
        return [f"{SYSTEM_NAMES.get(system, system)} {number}" for system, _space, number in numbers]
    if field.parts:
        return [_parts_text(field, text) for text in values]
    if field.key == "journal":
        return [captions.get("journal", {}).get(link) or journal_identifier(link) for link in values if link]
    if field.shape is Shape.KEPT:
        return [text.replace(SUBFIELD, " $") for text in values if text]
    known = subject_group_captions() if field.key == "subject_groups" else field_captions(field, captions)
    return [known.get(text, text) for text in values if text]


def _parts_text(field: Field, value: str) -> str:
    texts, shown = field.split(value), []
    for part in (part for part in field.parts if texts[part.key]):
        text = choice_captions(part.choices).get(texts[part.key], texts[part.key])
        if part.is_date and (day := parse_date(text)):
            text = date_format(day, "SHORT_DATE_FORMAT")
        is_plain = part.choices or part.key in _SELF_EXPLAINING or len(field.parts) < 4
        shown.append(text if is_plain else f"{gettext(part.label)}: {text}")
    return " · ".join(shown)


@dataclass(frozen=True)
class Shown:
    key: str
    texts: list[str]
    kind: str = Kind.RESOURCE
    labelled_links: Sequence[tuple[str, str]] = ()

    @classmethod
    def of(cls, record: Record, key: str, captions: Captions) -> "Shown":
        links = record.labelled_links if key == "links" and isinstance(record, ResourceRecord) else ()
        texts = texts_of(key, record[key], with_journal(captions, vars(record)), record.KIND)
        return cls(key, texts, record.KIND, links)

    @property
    def label(self) -> str:
        return label_of(self.key, self.kind)

    @property
    def in_lines(self) -> bool:
        return self.key in ANY_FIELD and (bool(ANY_FIELD[self.key].parts) or self.key == "notes")

    @property
    def is_link(self) -> bool:
        return self.key in ANY_FIELD and ANY_FIELD[self.key].shape is Shape.URL and all(map(is_web_url, self.texts))


@dataclass(frozen=True)
class Difference:
    """Two versions of one value. Each side is a list of pieces, marked where the other side lacks them."""

    label: str
    old: list[tuple[str, bool]]
    new: list[tuple[str, bool]]
    key: str = ""  # of the field

    @classmethod
    def of(cls, label: str, old: Iterable[str], new: Iterable[str]) -> "Difference":
        before, after = (re.findall(r"\w+|\W", "\n".join(texts)) for texts in (old, new))
        matcher = SequenceMatcher(None, before, after)
        if matcher.quick_ratio() < 0.6 or len(before) + len(after) > 5000:
            return cls(label, [("".join(before), True)] if before else [], [("".join(after), True)] if after else [])
        blocks = matcher.get_opcodes()
        return cls(
            label,
            [("".join(before[a:b]), tag != "equal") for tag, a, b, _c, _d in blocks if a < b],
            [("".join(after[c:d]), tag != "equal") for tag, _a, _b, c, d in blocks if c < d],
        )


def differences(
    old: Mapping[str, Any], new: Mapping[str, Any], captions: Captions, kind: str = Kind.RESOURCE
) -> Iterator[Difference]:
    for key in dict.fromkeys([*keys_of(kind), *(field.key for field in KINDS[kind].TABLE.entered)]):
        before, after = (texts_of(key, side.get(key), captions, kind) for side in (old, new))
        if key == "journal":
            before, after = _journal_texts(old, new, captions)
        elif key == "journal_title" and old.get("journal") != new.get("journal"):
            continue  # the journal's row has it
        if before != after:
            yield replace(Difference.of(label_of(key, kind), before, after), key=key)


def _journal_texts(old: Mapping[str, Any], new: Mapping[str, Any], captions: Captions) -> tuple[list[str], list[str]]:
    """The titles, or the identifiers where only those differ. None where the journal is the same."""
    if old.get("journal") == new.get("journal"):
        return [], []
    before, after = (texts_of("journal", side.get("journal"), with_journal(captions, side)) for side in (old, new))
    if before and before == after:
        before, after = ([f"{before[0]} ({journal_identifier(side['journal'])})"] for side in (old, new))
    return before, after
