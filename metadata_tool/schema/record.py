"""The one record type that travels between forms, files and the catalogue."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from concordance.chains.syntax import parse
from concordance.terms import DATABASE

from .fields import FIELDS, Field
from .urls import is_under

Value = str | tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class ResourceRecord:
    """A resource. In the catalogue, terms are the portal's: subjects as notations, MetaLib's languages."""

    id: str = ""
    name: str = ""
    short_name: str = ""
    access: str = ""
    type: str = ""
    subjects: tuple[str, ...] = ()
    updated: str = ""
    url: str = ""
    publisher: str = ""
    alternative_names: tuple[str, ...] = ()
    creator: str = ""
    opening_hours_url: str = ""
    coverage: str = ""
    time_span: str = ""
    description: str = ""
    terms_of_use: str = ""
    fees: str = ""
    copyright: str = ""
    languages: tuple[str, ...] = ()
    search_hints: str = ""
    keywords: tuple[str, ...] = ()
    publisher_description: str = ""
    publisher_alternative_names: tuple[str, ...] = ()
    publisher_url: str = ""
    fulltext_note: str = ""
    chains: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()

    def __getitem__(self, key: str) -> Value:
        value: Value = getattr(self, key)
        return value

    def values(self, key: str) -> tuple[str, ...]:
        """A field's values, whether it is repeatable or not."""
        value = self[key]
        if isinstance(value, str):
            return (value,) if value else ()
        return value

    def changed(self, values: Mapping[str, Any]) -> "ResourceRecord":
        return replace(self, **_frozen(values)) if values else self

    def to_json(self, fields: Iterable[Field] = FIELDS) -> dict[str, Any]:
        """The fields that have a value."""
        return {field.key: plain(value) for field in fields if (value := self[field.key])}

    @classmethod
    def from_json(cls, values: Mapping[str, Any]) -> "ResourceRecord":
        return cls(**_frozen(values))

    @property
    def headings(self) -> list[str]:
        """Those of its chains, each once, as they print."""
        return list(dict.fromkeys(link.printed for text in self.chains for link in parse(text).links if link.text))

    def on_cd_rom(self, server_url: str = "") -> bool:
        """Only a database can be a CD-ROM: one with no URL, or with one on the library's CD-ROM server."""
        return self.type == DATABASE and (not self.url or is_under(self.url, server_url))


def plain(value: Value) -> str | list[str]:
    """A value as JSON holds it."""
    return value if isinstance(value, str) else list(value)


def field_value(field: Field, values: Iterable[str]) -> Value:
    """The inverse of `ResourceRecord.values`. Repeats fall away."""
    return tuple(dict.fromkeys(values)) if field.repeatable else next(iter(values), "")


def _frozen(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in values.items()}
