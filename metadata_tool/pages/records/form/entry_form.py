"""The form for a description, and for a library's own view of one. Its fields come from the field table."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext, gettext_noop

from concordance.headings import authority
from concordance.models import Concept
from concordance.terms.translator import DATABASE
from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue.operations import as_entered, errors_of
from metadata_tool.catalogue.own_urls import proxy_errors
from metadata_tool.libraries.models import Library
from metadata_tool.released.particulars import FormParticulars, Particulars, with_particulars
from metadata_tool.schema.checks import obstacles
from metadata_tool.schema.fields import FIELD, Field, Shape
from metadata_tool.schema.findings import Finding, error
from metadata_tool.schema.record import Record, ResourceRecord, plain
from metadata_tool.schema.stated import is_on

from ..display import choice_captions, entered_values, texts_of
from .sections import Section, derived_keys, groups_for, stated_keys
from .widgets import (
    ButtonsInput,
    ContentTypeSelect,
    PartsInput,
    RepeatedField,
    RepeatedInput,
    SwitchField,
    TermSelect,
    text_input,
)


@dataclass(frozen=True)
class Offer:
    """A value that stands beside a field and can be put into it."""

    value: Any
    texts: list[str]


class EntryForm(FormParticulars, forms.Form):
    record_type: type[Record] = ResourceRecord
    page = "pages/records/form/form.html"
    # Key -> the template that follows the field.
    slots = {
        "url": "pages/records/form/cd_rom_slot.html",
        "subjects": "pages/records/form/suggestions_slot.html",
        "keywords": "pages/records/form/suggestions_slot.html",
    }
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
        groups = groups_for(self.record_type.KIND, overrides=shared is not None)
        self.groups = [group for group in groups if self.has_local or not self.specs[group.keys[0]].local]
        self._needed = self._needed_keys(shown)
        for group in self.groups:
            for key in group.keys:
                self._add_field(self.specs[key])

    def _needed_keys(self, shown: Record) -> set[str]:
        """Those to mark as needed for publishing. A content type stands in for the type that it gives."""
        if self.shared:
            return set()
        mandatory, derived = {field.key for field in shown.TABLE.mandatory}, derived_keys(shown)
        stand_ins = {"content_types"} if "type" in derived else set()
        asked_for = {"url"} if isinstance(shown, ResourceRecord) else set()
        return (mandatory - derived - {"short_name"}) | stand_ins | asked_for

    def _add_field(self, spec: Field) -> None:
        self.fields[spec.key] = self.schema_field(spec)
        followers = [self.slots[spec.key]] if spec.key in self.slots else []
        if spec.shape is Shape.CHAIN and not authority.is_loaded():
            followers.append("pages/records/form/no_authority_file.html")
        if spec.shape is Shape.CLASS and not Concept.objects.exists():
            followers.append("pages/records/form/no_classification.html")
        if spec.key == self.look_alikes_after and self.stored is None:
            followers.append("pages/records/form/look_alikes_slot.html")
        vars(self[spec.key]).update(spec=spec, is_needed=spec.key in self._needed, followers=followers)
        if self.shared and not spec.local:
            self.offer(spec.key, "shared", self.shared[spec.key])

    @cached_property
    def sections(self) -> list[Section]:
        """A folded group is open where it has values, errors or a conflict."""
        initial = {key: value for key, value in self.initial.items() if key in self.specs}
        shown = self.as_typed() if self.is_bound else self.record_type().changed(initial)
        contested = {field.name for field in self if "theirs" in vars(field)}
        notable = stated_keys(shown, self.shared) | set(self.errors) | contested
        return [
            Section(group, [self[key] for key in group.keys], is_open=not notable.isdisjoint(group.keys))
            for group in self.groups
        ]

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
        attrs: dict[str, Any] = {"class": "form-control", "data-limit": field.typed_length or False}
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
            if field.key == "access" and field.mandatory:
                buttons = ButtonsInput({"class": "form-check-input"})
                return forms.ChoiceField(choices=list(choices.items()), widget=buttons, **common)
            listed = [("", gettext("not stated") if field.local else gettext("Please choose")), *choices.items()]
            return forms.ChoiceField(choices=listed, widget=forms.Select({"class": "form-select"}), **common)
        if field.repeatable:
            return RepeatedField(widget=RepeatedInput(label, field.typed_most, attrs), **common)
        if field is FIELD["publisher"]:
            attrs |= {"data-suggestions": reverse("resources:providers"), "data-label": gettext("Suggestions")}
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

    @property
    def is_cd_rom(self) -> bool:
        """Whether a missing URL is meant."""
        if self.is_bound:
            return bool(self.data.get("no_url") == "meant")
        return bool(self.initial.get("no_url", self.stored and self.stored.on_cd_rom()))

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
            findings += self._obstacles(record)
        self.refuse(findings)

    def _obstacles(self, record: Record) -> Iterator[Finding]:
        """The page asks for a missing value at the field that it marks as needed, and asks about a missing URL.

        Only the page sends `no_url`. For a program, leaving the URL out means a CD-ROM.
        """
        for finding in obstacles(record):
            if finding.field == "type" and "content_types" in self._needed and "no_url" in self.data:
                yield replace(finding, field="content_types")
            elif finding.field != "short_name":
                yield finding
        if not record.url and record.type in ("", DATABASE) and self.data.get("no_url") == "ask":
            yield error("url", gettext_noop("The URL is missing. Enter it, or tick below that this is a CD-ROM."))

    def refuse(self, findings: Iterable[Finding]) -> None:
        """Put the first finding for each field at that field."""
        for finding in findings:
            if finding.field not in self.errors:
                self.add_error(finding.field if finding.field in self.fields else None, finding.message.render(gettext))
