"""A text box that offers values."""

from collections.abc import Mapping
from typing import Any

from django import forms


class OfferingInput(forms.TextInput):
    """`offered` has a caption for each value."""

    template_name = "pages/records/offering_input.html"

    def __init__(self, offered: Mapping[str, str], attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs)
        self.offered = offered

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        own = {"list": f"offered-{name}", "autocomplete": "off"}
        return super().get_context(name, value, (attrs or {}) | own) | {"offered": self.offered}
