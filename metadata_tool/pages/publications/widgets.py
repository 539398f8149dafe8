"""Controls that offer a list, and take other values too."""

from collections.abc import Iterable
from typing import Any

from django import forms

from ..records.form.widgets import TermSelect


class OpenTermSelect(TermSelect):
    """A value that the list lacks is shown as it is."""

    def optgroups(self, name: str, value: list[str], attrs: dict[str, Any] | None = None) -> list[Any]:
        listed = dict(self.choices)
        self.choices = [
            *listed.items(),
            *((term, term) for term in dict.fromkeys(value) if term and term not in listed),
        ]
        return super().optgroups(name, value, attrs)


class OpenTermsField(forms.MultipleChoiceField):
    """The schema checks its values."""

    def to_python(self, value: Iterable[str] | None) -> list[str]:
        return [term for term in value or () if term]

    def valid_value(self, value: str) -> bool:
        return True
