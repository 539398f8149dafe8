"""The entry form for a publication."""

from functools import cached_property
from typing import Any

from django.db.models import Q

from concordance.terms.translator import DOCUMENT_SERVER
from metadata_tool.catalogue.models import Entry, Journal, Kind
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.fields import Field
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.publication_fields import ISSUE

from ..records.form.entry_form import EntryForm

_MOST_RESOURCES = 1000


class PublicationForm(EntryForm):
    record_type = PublicationRecord
    page = "pages/publications/form.html"
    slots: dict[str, str] = {}
    look_alikes_after = "name"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored = self.stored
        if not isinstance(stored, PublicationRecord) or self.shared:
            return
        if stored.is_untitled and self.initial["name"] == stored.name:
            self.initial["name"] = ""

    @cached_property
    def journals(self) -> dict[str, str]:
        stored = self.stored if isinstance(self.stored, PublicationRecord) else PublicationRecord()
        known = {stored.journal: stored.journal_title} if stored.journal_title and stored.journal else {}
        return known | Journal.titles(self.library)

    def choices_for(self, field: Field) -> dict[str, str] | None:
        if field.key == "journal":
            return {link: f"{title} ({link.partition(' ')[2]})" for link, title in self.journals.items()}
        if field.key == "resource":
            held = Entry.objects.allowing(Actor(self.library)).filter(kind=Kind.RESOURCE, held=True)  # type: ignore[misc]
            listed = held.alias(other=~Q(type=DOCUMENT_SERVER)).order_by("other", "sort_key")[:_MOST_RESOURCES]
            return {key: str(name) for key, name in listed.values_list("identifier", "data__name")}
        return super().choices_for(field)

    @property
    def record(self) -> PublicationRecord:
        record, stored = super().record, self.stored
        assert isinstance(record, PublicationRecord)
        if stored and record.journal == stored["journal"]:
            return record.following(stored)
        values = {"journal_title": self.journals.get(record.journal, "")}
        if record.type == ISSUE and not self.cleaned_data.get("name"):
            values["name"] = ""
        return record.changed(values).completed()
