"""The entry form's controls. They work without JavaScript, which makes them handier."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import zip_longest
from typing import Any

from django import forms
from django.utils.translation import gettext

from concordance.models import ContentType
from metadata_tool.schema.checks import clean_value
from metadata_tool.schema.fields import Field, Shape
from metadata_tool.schema.stated import as_text, is_on

from ..display import choice_captions

_INPUT_OF_SHAPE = {
    Shape.URL: {"inputmode": "url", "spellcheck": "false"},
    Shape.DAY: {"type": "date"},
    Shape.COUNT: {"inputmode": "numeric"},
}


def text_input(field: Field, attrs: dict[str, Any]) -> forms.Widget:
    if field.shape is Shape.TEXT:
        language = {"lang": "en"} if field.key == "description_en" else {}
        return forms.Textarea(attrs | language | {"rows": 4 if field.key == "description" else 3})
    return forms.TextInput(attrs | _INPUT_OF_SHAPE.get(field.shape, {}) | {"autocomplete": "off"})


class SwitchField(forms.Field):
    """A tick box for a value that records hold as text."""

    def __init__(self, field: Field, **options: Any) -> None:
        super().__init__(widget=forms.CheckboxInput({"class": "form-check-input"}), **options)
        self.field = field

    def prepare_value(self, value: Any) -> bool:
        return is_on(self.field, as_text(value))

    def to_python(self, value: Any) -> str:
        return as_text(value)


class ButtonsInput(forms.RadioSelect):
    """For so few choices that a list would only cost a click."""

    template_name = "pages/records/form/widgets/buttons.html"


class RepeatedInput(forms.Widget):
    """One input a value, all under one name, and an empty one while there is room."""

    template_name = "pages/records/form/widgets/repeated.html"
    use_fieldset = True

    def __init__(self, label: str, most: int, attrs: dict[str, Any]) -> None:
        super().__init__(attrs)
        self.label, self.most = label, most

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        rows = [text for text in value or () if text]
        if len(rows) < self.most:
            rows.append("")
        own = {"rows": rows, "label": self.label, "most": self.most, "limit": self.attrs["data-limit"]}
        return super().get_context(name, "", attrs) | own

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        return data.getlist(name) if hasattr(data, "getlist") else data.get(name)

    def id_for_label(self, id_: str) -> str:
        return ""


class PartsInput(RepeatedInput):
    """One row a value, with a control for each of its parts. Those after the third are folded away."""

    template_name = "pages/records/form/widgets/parts.html"

    def __init__(self, label: str, field: Field) -> None:
        super().__init__(label, field.most, {"data-limit": None})
        self.field = field

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        return context | {"rows": [self._controls(text) for text in context["rows"]]}

    def _controls(self, value: str) -> list[dict[str, Any]]:
        controls = []
        for part, text in zip(self.field.parts, self.field.split(value).values(), strict=True):
            choices = choice_captions(part.choices)
            if choices and text not in choices and (value or part.key != "role"):
                choices = {text: text or "–"} | choices
            controls.append({"key": part.key, "label": gettext(part.label), "text": text, "choices": choices})
        return controls

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        keys = [part.key for part in self.field.parts]
        rows = zip_longest(*(data.getlist(f"{name}.{key}") for key in keys), fillvalue="")
        return [clean_value(self.field, self.field.join(**dict(zip(keys, row, strict=True)))) for row in rows]


class RepeatedField(forms.Field):
    def to_python(self, value: Iterable[str] | None) -> tuple[str, ...]:
        return tuple(value or ())


class TermSelect(forms.SelectMultiple):
    """The chosen terms come first, in their order: a browser sends them as they stand."""

    def optgroups(self, name: str, value: list[str], attrs: dict[str, Any] | None = None) -> list[Any]:
        order = {term: position for position, term in enumerate(value)}
        groups = super().optgroups(name, value, attrs)
        return sorted(groups, key=lambda group: order.get(group[1][0]["value"], len(order)))


class ContentTypeSelect(TermSelect):
    """Each option tells the scripts its other spellings, to be found by, and its KOBV type."""

    @cached_property
    def _details(self) -> dict[str, dict[str, str]]:
        rows = ContentType.objects.values_list("name", "english", "spellings", "kobv_type__name")
        return {
            name: {"data-spellings": " ".join([name, english, *spellings.split()]), "data-kobv-type": kobv_type}
            for name, english, spellings, kobv_type in rows
        }

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        option["attrs"].update(self._details.get(value, {}))
        return option
