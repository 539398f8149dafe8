"""The kinds of input that a library's settings take."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from metadata_tool.libraries.face.colours import read_colour
from metadata_tool.libraries.proxy_prefixes import template_from
from metadata_tool.schema.text import clean_line, clean_text
from metadata_tool.schema.urls import clean_url

# All but the tab and the line ends, and those that turn the direction of writing.
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LONGEST_PROXY = 2000  # a pasted link is longer than the template that comes of it


class TextField(forms.CharField):
    """Line breaks stay only in a text area, and count as one character."""

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        if found := _CONTROL.search(text):
            note = _("Character %(place)s is an invisible control character (%(code)s). Type this part anew.")
            raise forms.ValidationError(note % {"place": found.start() + 1, "code": f"U+{ord(found[0]):04X}"})
        return clean_text(text) if isinstance(self.widget, forms.Textarea) else clean_line(text)


class AddressField(TextField):
    def to_python(self, value: Any) -> str:
        return clean_url(super().to_python(value))

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return super().widget_attrs(widget) | {"inputmode": "url", "spellcheck": "false"}


class ProxyField(AddressField):
    def to_python(self, value: Any) -> str:
        return template_from(super().to_python(value)[:_LONGEST_PROXY])


class ColourField(TextField):
    def to_python(self, value: Any) -> str:
        typed = super().to_python(value)
        return read_colour(typed) or typed  # which the model's validator then refuses


class SeenField(forms.Field):
    """The fingerprints of the settings that a form showed."""

    widget = forms.HiddenInput

    def __init__(self) -> None:
        super().__init__(required=False, label="")

    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(":".join, value.items())) if isinstance(value, Mapping) else value

    def to_python(self, value: Any) -> dict[str, str]:
        return dict(pair.split(":", 1) for pair in (value or "").split() if ":" in pair)

    def has_changed(self, initial: Any, data: Any) -> bool:
        return False


def overtaken_note(name: str, stored: Any) -> str:
    """What someone else has saved, and how to go on."""
    if not stored:
        return _("Someone else has emptied this in the meantime. Save again to put yours in its place.")
    if name == "logo":
        return _("Someone else has saved another logo in the meantime. Save again to replace it.")
    text = ", ".join(f"{link['label']} ({link['url']})" for link in stored) if name == "links" else stored
    note = _("Someone else has saved “%(value)s” here in the meantime. Save again to replace it.")
    return note % {"value": text}
