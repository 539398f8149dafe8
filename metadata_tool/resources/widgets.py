"""Form controls for repeated values. They work without JavaScript, which makes them handier."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms


class RepeatedInput(forms.Widget):
    """One input a value, all under one name, and an empty one while there is room."""

    template_name = "resources/widgets/repeated.html"
    use_fieldset = True

    def __init__(self, label: str, most: int, attrs: dict[str, Any]) -> None:
        super().__init__(attrs)
        self.label, self.most = label, most

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        values = [text for text in value or () if text]
        rows = values + [""] * (len(values) < self.most)
        own = {"rows": rows, "label": self.label, "most": self.most, "limit": self.attrs["data-limit"]}
        return super().get_context(name, "", attrs) | own

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        return data.getlist(name) if hasattr(data, "getlist") else data.get(name)

    def id_for_label(self, id_: str) -> str:
        return ""


class RepeatedField(forms.Field):
    def to_python(self, value: Iterable[str] | None) -> tuple[str, ...]:
        return tuple(value or ())


class TermSelect(forms.SelectMultiple):
    """The chosen terms come first, in their order: a browser sends them as they stand."""

    def optgroups(self, name: str, value: list[str], attrs: dict[str, Any] | None = None) -> list[Any]:
        order = {term: position for position, term in enumerate(value)}
        groups = super().optgroups(name, value, attrs)
        return sorted(groups, key=lambda group: order.get(group[1][0]["value"], len(order)))
