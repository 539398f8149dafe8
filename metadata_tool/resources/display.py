"""A resource's values as pages show them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from datetime import date
from difflib import SequenceMatcher
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext, gettext_lazy

from concordance.vocabularies import Captions

from ..catalogue.models import Holding, Particulars
from ..schema.fields import ENTERED_FIELDS, FIELD, Shape
from ..schema.record import ResourceRecord
from ..schema.urls import is_web_url

PARTICULAR_KEYS = tuple(field.name for field in fields(Particulars))
LOCAL_GROUP, INDEXING_GROUP = "local", "indexing"
# The fields as a librarian thinks of them: anchor, heading, keys.
GROUPS = (
    ("names", gettext_lazy("Name and address"), ("name", "url", "short_name", "alternative_names")),
    ("classing", gettext_lazy("Classification"), ("type", "access", "subjects", "languages", "keywords")),
    (INDEXING_GROUP, gettext_lazy("Subject chains and classes"), ("chains", "classes")),
    (
        "content",
        gettext_lazy("Content"),
        ("description", "coverage", "time_span", "fulltext_note", "creator"),
    ),
    (
        "provider",
        gettext_lazy("Provider"),
        ("publisher", "publisher_url", "publisher_alternative_names", "publisher_description"),
    ),
    ("use", gettext_lazy("Use"), ("terms_of_use", "fees", "copyright")),
    (
        LOCAL_GROUP,
        gettext_lazy("Only for your library"),
        ("search_hints", "opening_hours_url", *PARTICULAR_KEYS),
    ),
)


def flat_values(record: ResourceRecord, particulars: Particulars | None = None) -> dict[str, Any]:
    """Everything that the entry form holds, by key."""
    return {field.key: record[field.key] for field in ENTERED_FIELDS} | (vars(particulars) if particulars else {})


def label_of(key: str) -> str:
    return gettext(FIELD[key].label) if key in FIELD else str(getattr(Holding, key).field.verbose_name)


def texts_of(key: str, value: Any, captions: Captions) -> list[str]:
    if isinstance(value, bool):
        return [gettext("yes") if value else gettext("no")]
    if isinstance(value, date):
        return [date_format(value, "SHORT_DATE_FORMAT")]
    values = [value] if isinstance(value, str) else list(value or ())
    known = captions.get(FIELD[key].element, {}) if key in FIELD else {}
    return [known.get(text, text) for text in values if text]


@dataclass(frozen=True)
class Shown:
    key: str
    texts: list[str]

    @property
    def label(self) -> str:
        return label_of(self.key)

    @property
    def is_link(self) -> bool:
        return self.key in FIELD and FIELD[self.key].shape is Shape.URL and all(map(is_web_url, self.texts))


@dataclass(frozen=True)
class Difference:
    """Two versions of one value. Each side is a list of pieces, marked where the other side lacks them."""

    label: str
    old: list[tuple[str, bool]]
    new: list[tuple[str, bool]]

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


def differences(old: Mapping[str, Any], new: Mapping[str, Any], captions: Captions) -> Iterator[Difference]:
    for _anchor, _heading, keys in GROUPS:
        for key in keys:
            before, after = texts_of(key, old.get(key), captions), texts_of(key, new.get(key), captions)
            if before != after:
                yield Difference.of(label_of(key), before, after)
