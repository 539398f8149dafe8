"""The form for a description, and for a library's own view of one. Its fields come from the field table."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import HTML, Fieldset, Layout
from crispy_forms.layout import Field as Place
from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext, gettext_lazy

from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue.models import Particulars
from metadata_tool.catalogue.operations import entry_errors
from metadata_tool.libraries.models import Library
from metadata_tool.schema.checks import cleaned, obstacles
from metadata_tool.schema.fields import Field, Shape
from metadata_tool.schema.findings import Finding
from metadata_tool.schema.record import Record, ResourceRecord, plain
from metadata_tool.schema.text import clean_text

from ..display import choice_captions, flat_values, label_of, texts_of
from ..groups import GROUPS, LOCAL_GROUP, PARTICULAR_KEYS, Group
from .widgets import PartsInput, RepeatedField, RepeatedInput, TermSelect

_NOTE_LENGTH = 2000
_PARTICULAR_HELP = {
    "licence_start": gettext_lazy("The first day of the licence or the trial."),
    "licence_end": gettext_lazy("Leave it empty if the licence is open-ended."),
    "trial": gettext_lazy("The library is only trying this resource."),
    "use_proxy": gettext_lazy("Applies to licensed resources, if your library has a proxy."),
    "recommended": gettext_lazy("Marks the resources that your readers should try first."),
    "internal_note": gettext_lazy("Only members of your library see it. No download contains it."),
}


@dataclass(frozen=True)
class Offer:
    """A value that stands beside a field and can be put into it."""

    value: Any
    texts: list[str]


class EntryForm(forms.Form):
    record_type: type[Record] = ResourceRecord
    page = "pages/records/form/form.html"
    # Key -> the template that follows the field.
    slots = {"keywords": "pages/records/form/suggestions_slot.html"}
    look_alikes_after = "url"

    version = forms.IntegerField(required=False, min_value=0, max_value=2**31 - 1, widget=forms.HiddenInput)
    holding_version = forms.IntegerField(required=False, min_value=0, max_value=2**31 - 1, widget=forms.HiddenInput)

    def __init__(
        self,
        data: Any = None,
        *,
        library: Library,
        stored: Record | None,
        particulars: Particulars | None,
        shared: Record | None = None,
        complete: bool = False,
        initial: dict[str, Any] | None = None,
    ) -> None:
        """Without `particulars` there is no local group. With `shared`, the other fields are overrides."""
        super().__init__(data, initial=flat_values(stored or self.record_type(), particulars) | (initial or {}))
        self.library, self.stored, self.shared, self.complete = library, stored, shared, complete
        self.specs = self.record_type.TABLE.by_key
        self.has_local = particulars is not None
        # A merge joins two notes. A browser sends two characters for each line end.
        note = particulars.internal_note if particulars else ""
        self.note_length = max(_NOTE_LENGTH, len(note) + note.count("\n"))
        self.captions = load_captions()
        self.groups = [
            group for group in GROUPS[self.record_type.KIND] if self.has_local or group.anchor != LOCAL_GROUP
        ]
        if shared:
            self.groups.sort(key=lambda group: group.anchor != LOCAL_GROUP)
        self.helper = FormHelper()
        self.helper.form_tag, self.helper.disable_csrf, self.helper.form_show_errors = False, True, False
        self.helper.include_media, self.helper.render_hidden_fields = False, True
        self.helper.layout = Layout(*(self._group(group) for group in self.groups))

    def _group(self, group: Group) -> Fieldset | Layout:
        places = self._add_fields(group.keys)
        if not group.folded:
            return Fieldset(group.heading, *places, css_id=f"group-{group.anchor}", css_class="panel form-group-panel")
        used = any(value for key in group.keys for value in self[key].value() or ())
        opening = format_html(
            '<details id="group-{}" class="panel form-group-panel"{}><summary>{}</summary>',
            group.anchor,
            " open" if used else "",
            group.heading,
        )
        return Layout(HTML(opening), *places, HTML("</details>"))

    def _add_fields(self, keys: Iterable[str]) -> list[Place | HTML]:
        """Gives their places in the layout, each with what follows it."""
        places = []
        for key in keys:
            spec = self.specs.get(key)
            self.fields[key] = self.schema_field(spec) if spec else _particular_field(key, self.note_length)
            vars(self[key])["spec"] = spec
            if self.shared and spec and not spec.local:
                self.offer(key, "shared", self.shared[key])
            places.append(Place(key, template="pages/records/form/field.html"))
            if key == self.look_alikes_after and self.stored is None:
                places.append(HTML('{% include "pages/records/form/look_alikes_slot.html" %}'))
            if key in self.slots:
                places.append(HTML(f'{{% include "{self.slots[key]}" %}}'))
        return places

    def offer(self, key: str, slot: str, value: Any) -> None:
        for_script: Any
        if isinstance(value, str | tuple):
            for_script = plain(value)
        elif isinstance(value, bool):
            for_script = value
        else:
            for_script = str(value or "")
        vars(self[key])[slot] = Offer(for_script, texts_of(key, value, self.captions, self.record_type.KIND))

    def choices_for(self, field: Field) -> dict[str, str] | None:
        """None for a field that is typed."""
        if field.element:
            return self.captions[field.element].copy()
        return choice_captions(field.choices) or None

    def schema_field(self, field: Field) -> forms.Field:
        label = gettext(field.label)
        help_text = gettext(field.help) if field.help else ""
        common: dict[str, Any] = {"label": label, "help_text": help_text, "required": False}
        # No maxlength: a browser would cut pasted text without a word.
        attrs: dict[str, Any] = {"class": "form-control", "data-limit": field.length}
        if field.parts:
            return RepeatedField(widget=PartsInput(label, field), **common)
        if (choices := self.choices_for(field)) is not None:
            stored = [record.values(field.key) for record in (self.stored, self.shared) if record]
            choices |= {term: term for terms in stored for term in terms if term not in choices}
            if field.repeatable:
                attrs = {"class": "form-select", "data-terms": field.most}
                return forms.MultipleChoiceField(choices=list(choices.items()), widget=TermSelect(attrs), **common)
            listed = [("", gettext("Please choose")), *choices.items()]
            return forms.ChoiceField(choices=listed, widget=forms.Select({"class": "form-select"}), **common)
        if field.repeatable:
            return RepeatedField(widget=RepeatedInput(label, field.most, attrs), **common)
        if field.shape is Shape.TEXT:
            rows = 6 if field.key == "description" else 3
            return forms.CharField(widget=forms.Textarea(attrs | {"rows": rows}), **common)
        if field.shape is Shape.URL:
            attrs |= {"inputmode": "url", "spellcheck": "false"}
        return forms.CharField(widget=forms.TextInput(attrs | {"autocomplete": "off"}), **common)

    @property
    def record(self) -> Record:
        """What the form has no field for stays as it is stored."""
        typed = {key: value for key, value in self.cleaned_data.items() if key in self.specs}
        return cleaned((self.stored or self.record_type()).changed(typed))

    @property
    def particulars(self) -> Particulars | None:
        if not self.has_local:
            return None
        return Particulars(**{key: self.cleaned_data[key] for key in PARTICULAR_KEYS if key in self.cleaned_data})

    def clean_internal_note(self) -> str:
        return clean_text(self.cleaned_data["internal_note"])

    def as_typed(self) -> Record:
        """The record with the values that the form refuses, too."""
        self.is_valid()
        return self._typed

    def clean(self) -> None:
        record = self._typed = self.record
        findings = list(entry_errors(record, self.stored, self.particulars, self.shared))
        if self.complete:
            findings += [finding for finding in obstacles(record) if finding.field != "short_name"]
        self.refuse(findings)

    def refuse(self, findings: Iterable[Finding]) -> None:
        """Put the first finding for each field at that field."""
        for finding in findings:
            if finding.field not in self.errors:
                self.add_error(finding.field if finding.field in self.fields else None, finding.message.render(gettext))


def _particular_field(key: str, note_length: int) -> forms.Field:
    common: dict[str, Any] = {"label": label_of(key), "help_text": _PARTICULAR_HELP[key], "required": False}
    if key == "internal_note":
        attrs = {"class": "form-control", "rows": 3, "data-limit": note_length}
        field = forms.CharField(widget=forms.Textarea(attrs), max_length=note_length, **common)
        del field.widget.attrs["maxlength"]
        return field
    if key.startswith("licence"):
        return forms.DateField(widget=forms.DateInput({"class": "form-control", "type": "date"}, "%Y-%m-%d"), **common)
    return forms.BooleanField(widget=forms.CheckboxInput({"class": "form-check-input"}), **common)
