"""The entry form for a publication."""

from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Q

from concordance.terms.translator import DOCUMENT_SERVER
from metadata_tool.catalogue.models import Entry, Journal, Kind
from metadata_tool.libraries.actors import Actor
from metadata_tool.publications.dnb_checklist import needed_fields
from metadata_tool.publications.dnb_lists import LICENCES, THESIS_KINDS, Licence, subject_group_captions
from metadata_tool.publications.transfer import has_attachment
from metadata_tool.schema.fields import Field
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.publication_fields import ISSUE, ONLINE

from ..records.display import journal_choices
from ..records.form.entry_form import EntryForm
from ..records.offering import OfferingInput
from .checklist import checklist_in_form
from .widgets import OpenTermSelect, OpenTermsField

_MOST_RESOURCES = 1000


class PublicationForm(EntryForm):
    record_type = PublicationRecord
    page = "pages/publications/form.html"
    slots = {"archive_access": "pages/publications/licence_slot.html"}
    look_alikes_after = "name"
    licences = LICENCES

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.captions["journal"] = self.journals
        stored = self.stored
        if not isinstance(stored, PublicationRecord) or self.shared:
            return
        if stored.is_untitled and self.initial["name"] == stored.name:
            self.initial["name"] = ""

    @cached_property
    def journals(self) -> dict[str, str]:
        records = [record for record in (self.shared, self.stored) if isinstance(record, PublicationRecord)]
        known = {record.journal: record.journal_title for record in records if record.journal}
        return known | Journal.titles(self.library)

    def offer(self, key: str, slot: str, value: Any) -> None:
        self.captions["journal"] = self.journals  # the first offers are made while the form is built
        super().offer(key, slot, value)

    def choices_for(self, field: Field) -> dict[str, str] | None:
        if field.key == "journal":
            return journal_choices(self.journals)
        if field.key == "subject_groups":
            return subject_group_captions()
        if field.key == "resource":
            held = Entry.objects.allowing(Actor(self.library)).filter(kind=Kind.RESOURCE, held=True)  # type: ignore[misc]
            listed = held.alias(other=~Q(type=DOCUMENT_SERVER)).order_by("other", "sort_key")[:_MOST_RESOURCES]
            return {key: str(name) for key, name in listed.values_list("identifier", "data__name")}
        return super().choices_for(field)

    def schema_field(self, field: Field) -> forms.Field:
        made = super().schema_field(field)
        if field.key == "thesis_type":
            made.widget = OfferingInput(dict.fromkeys(THESIS_KINDS, ""), made.widget.attrs)
        if field.key == "subject_groups" and isinstance(made, forms.MultipleChoiceField):
            common: dict[str, Any] = {"label": made.label, "help_text": made.help_text, "required": False}
            return OpenTermsField(choices=made.choices, widget=OpenTermSelect(made.widget.attrs), **common)
        return made

    @cached_property
    def shown_licence(self) -> Licence:
        return self._chosen_licence or Licence(*(self[key].value() or "" for key in Licence._fields))

    @property
    def _chosen_licence(self) -> Licence | None:
        """Without scripts, a new choice in the list comes with the old values in its three fields."""
        chosen = next((one for one in LICENCES if one.licence_code == self.data.get("licence_choice")), None)
        return None if chosen == tuple(self.initial[key] for key in Licence._fields) else chosen

    def checklist(self) -> dict[str, Any] | None:
        """None for a type that the DNB does not take."""
        record = self.as_typed() if self.is_bound else self.stored
        if not record or record.type not in ONLINE:
            return None
        has_file = self.stored is not None and has_attachment(self.library, self.stored.id)
        return checklist_in_form(record, has_file=has_file)

    def needed_for_dnb(self) -> dict[str, list[str]]:
        return needed_fields()

    @property
    def record(self) -> PublicationRecord:
        record, stored = super().record, self.stored
        assert isinstance(record, PublicationRecord)
        if licence := self._chosen_licence:
            record = record.changed(licence._asdict())
        if stored and record.journal == stored["journal"]:
            return record.following(stored)
        values = {"journal_title": self.journals.get(record.journal, "")}
        if record.type == ISSUE and not self.cleaned_data.get("name"):
            values["name"] = ""
        return record.changed(values).completed()
