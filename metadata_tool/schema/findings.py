"""What the product has to say about a record or a file, in a form that can be stored and translated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

Translate = Callable[[str], str]
_LONGEST_QUOTE = 200


def gettext_noop(text: str) -> str:
    """Mark a text for the message catalogue; whoever shows it translates it."""
    return text


@dataclass(frozen=True, slots=True)
class Message:
    """An English template and its values. It is worded when shown, in the reader's language."""

    template: str
    values: Mapping[str, str | int] = field(default_factory=dict)
    reference: str = ""  # the rule's place in its standard, to follow the text

    def render(self, translate: Translate = str) -> str:
        return translate(self.template) % self.values + self.reference


def message(template: str, **values: str | int) -> Message:
    """Build a message. Quoted values are cut, so that a huge value makes no huge report."""
    return Message(template, {name: _quotable(value) for name, value in values.items()})


def _quotable(value: str | int) -> str | int:
    if isinstance(value, int):
        return value
    shown = "".join(c if c.isprintable() else " " for c in value[:_LONGEST_QUOTE])
    return shown + "…" if len(value) > _LONGEST_QUOTE else shown


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Finding:
    """An error refuses the record. A blocking warning lets it be stored, but only as a draft."""

    message: Message
    field: str = ""
    level: Severity = Severity.WARNING
    blocking: bool = False

    def to_json(self) -> dict[str, Any]:
        stored: dict[str, Any] = {"template": self.message.template, "values": dict(self.message.values)}
        if self.message.reference:
            stored["reference"] = self.message.reference
        return stored | {"field": self.field, "level": self.level.value, "blocking": self.blocking}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Finding":
        text = Message(stored["template"], stored["values"], stored.get("reference", ""))
        return cls(text, stored["field"], Severity(stored["level"]), stored["blocking"])


def warning(key: str, template: str, /, **values: str | int) -> Finding:
    return Finding(message(template, **values), key)


def obstacle(key: str, template: str, /, **values: str | int) -> Finding:
    """A finding that keeps a record from being published."""
    return Finding(message(template, **values), key, blocking=True)


def error(key: str, template: str, /, **values: str | int) -> Finding:
    return Finding(message(template, **values), key, Severity.ERROR)


def has_error(findings: list[Finding]) -> bool:
    return any(finding.level is Severity.ERROR for finding in findings)
