"""The form for a description, and for a library's own view of one. Its fields come from the field table."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import HTML, Fieldset, Layout
from crispy_forms.layout import Field as Place
from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext

from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue.operations import as_entered, errors_of
from metadata_tool.catalogue.own_urls import proxy_errors
from metadata_tool.libraries.models import Library
from metadata_tool.released.particulars import FormParticulars, Particulars, with_particulars
from metadata_tool.schema.checks import obstacles
from metadata_tool.schema.fields import Field, Shape
from metadata_tool.schema.findings import Finding
from metadata_tool.schema.record import Record, ResourceRecord, plain
from metadata_tool.schema.stated import is_on

from ..display import choice_captions, entered_values, texts_of
from ..groups import GROUPS, Group
from .widgets import ContentTypeSelect, PartsInput, RepeatedField, RepeatedInput, SwitchField, TermSelect, text_input


@dataclass(frozen=True)
class Offer:
    """A value that stands beside a field and can be put into it."""

    value: Any
    texts: list[str]


class EntryForm(FormParticulars, forms.Form):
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
        particulars: Particulars | None = None,
        local: bool = False,
        shared: Record | None = None,
        complete: bool = False,
        initial: dict[str, Any] | None = None,
    ) -> None:
        """With `local`, it has the holding's own fields too. With `shared`, the other fields are overrides."""
        shown = with_particulars(stored or self.record_type(), particulars)
        super().__init__(data, initial=entered_values(shown) | (initial or {}))
        self.library, self.stored, self.shared, self.complete = library, stored, shared, complete
        self.specs = self.record_type.TABLE.by_key
        self.has_local = local or particulars is not None
        self.captions = load_captions()
        self.groups = [group for group in GROUPS[self.record_type.KIND] if self.has_local or not group.is_local]
        if shared:
            self.groups.sort(key=lambda group: not group.is_local)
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
            spec = self.specs[key]
            self.fields[key] = self.schema_field(spec)
            vars(self[key])["spec"] = spec
            if self.shared and not spec.local:
                self.offer(key, "shared", self.shared[key])
            places.append(Place(key, template="pages/records/form/field.html"))
            if key == self.look_alikes_after and self.stored is None:
                places.append(HTML('{% include "pages/records/form/look_alikes_slot.html" %}'))
            if key in self.slots:
                places.append(HTML(f'{{% include "{self.slots[key]}" %}}'))
        return places

    def offer(self, key: str, slot: str, value: Any) -> None:
        spec = self.specs[key]
        for_script = is_on(spec, value) if spec.shape is Shape.SWITCH else plain(value)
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
        attrs: dict[str, Any] = {"class": "form-control", "data-limit": field.typed_length}
        if field.shape is Shape.SWITCH:
            return SwitchField(field, **common)
        if field.parts:
            return RepeatedField(widget=PartsInput(label, field), **common)
        if (choices := self.choices_for(field)) is not None:
            stored = [record.values(field.key) for record in (self.stored, self.shared) if record]
            choices |= {term: term for terms in stored for term in terms if term not in choices}
            if field.repeatable:
                attrs = {"class": "form-select", "data-terms": field.typed_most}
                widget = ContentTypeSelect(attrs) if field.key == "content_types" else TermSelect(attrs)
                return forms.MultipleChoiceField(choices=list(choices.items()), widget=widget, **common)
            listed = [("", gettext("not stated") if field.local else gettext("Please choose")), *choices.items()]
            return forms.ChoiceField(choices=listed, widget=forms.Select({"class": "form-select"}), **common)
        if field.repeatable:
            return RepeatedField(widget=RepeatedInput(label, field.typed_most, attrs), **common)
        return forms.CharField(widget=text_input(field, attrs), **common)

    @property
    def record(self) -> Record:
        """What the form has no field for stays as it is stored."""
        typed = {key: value for key, value in self.cleaned_data.items() if self._was_sent(key)}
        return as_entered((self.stored or self.record_type()).changed(typed), self.stored)

    def _was_sent(self, key: str) -> bool:
        """A program written for the form of release 1.0.0 leaves the newer fields out, and must not empty them.

        A browser leaves out only an unticked box and an empty selection. It always sends the English description.
        """
        spec = self.specs.get(key)
        if spec is None:
            return False
        if not spec.newer or spec.shape is Shape.SWITCH or "description_en" in self.data:
            return True
        return any(name.partition(".")[0] == key for name in self.data)

    def as_typed(self) -> Record:
        """The record with the values that the form refuses, too."""
        self.is_valid()
        return self._typed

    def clean(self) -> None:
        record = self._typed = self.record
        findings = list(errors_of(record, self.stored, self.shared))
        if self.shared is None and not (self.stored and self.stored.url == record.url):
            findings += proxy_errors(record, self.library.proxy_template)
        if self.complete:
            findings += [finding for finding in obstacles(record) if finding.field != "short_name"]
        self.refuse(findings)

    def refuse(self, findings: Iterable[Finding]) -> None:
        """Put the first finding for each field at that field."""
        for finding in findings:
            if finding.field not in self.errors:
                self.add_error(finding.field if finding.field in self.fields else None, finding.message.render(gettext))
