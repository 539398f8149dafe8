"""The names of a library's subjects or collections, and their introductions."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from metadata_tool.browsing.models import INTRODUCTION_LENGTH, NAME_LENGTH
from metadata_tool.browsing.shelves import Part, Shelf
from metadata_tool.schema.text import clean_line, clean_text


class LineField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return clean_line(super().to_python(value) or "")


class TextField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return clean_text(super().to_python(value) or "")


class ChangesForm(forms.Form):
    """It sends along what it showed. Saving only what differs from that leaves a colleague's change alone."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.show_hidden_initial, field.required = True, False

    @property
    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data}


class PartForm(ChangesForm):
    name = LineField(label=_("Name in the portal"), max_length=NAME_LENGTH)
    english = LineField(label=_("English name"), max_length=NAME_LENGTH)
    hidden = forms.BooleanField(label=_("Hide"), widget=forms.CheckboxInput({"class": "form-check-input"}))

    def __init__(self, data: Any, shelf: Shelf, part: Part) -> None:
        said = part.said
        initial = {"name": said.name, "english": said.english, "hidden": said.hidden}
        super().__init__(data, prefix=part.group.key, initial=initial)
        self.shelf, self.part = shelf, part
        self.fields["name"].widget.attrs |= {"class": "form-control", "list": "names"}
        self.fields["english"].widget.attrs |= {"class": "form-control"}

    @property
    def joined_with(self) -> list[str]:
        return [other.group.name for other in self.shelf.parts if other is not self.part]


class IntroductionForm(ChangesForm):
    introduction = TextField(label=_("Introduction"), max_length=INTRODUCTION_LENGTH, widget=forms.Textarea)
    introduction_en = TextField(label=_("English introduction"), max_length=INTRODUCTION_LENGTH, widget=forms.Textarea)

    def __init__(self, data: Any = None, shelf: Shelf | None = None) -> None:
        super().__init__(data, initial={name: shelf.text(name) for name in self.base_fields} if shelf else None)
        for field in self.fields.values():
            field.widget.attrs |= {"class": "form-control", "rows": 3}


class CollectionForm(forms.Form):
    name = LineField(label=_("Name"), max_length=NAME_LENGTH, help_text=_("Such as: E-books, or For schools."))
