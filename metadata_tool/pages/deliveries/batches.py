"""The form that starts a batch edit on a list or on its ticked records, and the past batch edits."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.catalogue.lookups import listed_entries
from metadata_tool.catalogue.models import Journal, Kind
from metadata_tool.exchange.incoming import importing
from metadata_tool.exchange.incoming.plan.batch import ADD, OPERATIONS, REMOVE, REPLACE, BatchEdit, takes_parts_of_text
from metadata_tool.exchange.models import Delivery, Options
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.publications.dnb_lists import THESIS_KINDS, subject_group_captions
from metadata_tool.schema.checks import clean_value, faults, is_strict
from metadata_tool.schema.fields import Shape
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.text import clean_line

from ..access import member_view
from ..records.display import field_captions, journal_choices
from ..records.lists import FilterForm
from ..records.offering import OfferingInput
from ..records.ticks import TICK, joined, ticked_in
from .views import past_page, start

_WITH_VALUES = (ADD, REMOVE, REPLACE)
_EXAMPLES_SHOWN = 5
_EXAMPLES = {
    Shape.DAY: _("Such as 31.12.2027."),
    Shape.LINK: _("Such as Guide|https://example.org/guide."),
    Shape.REFERENCE: _("Such as dbis 1815."),
}


def _offered_values(key: str, captions: Captions) -> dict[str, str]:
    """For a field that has a list in the entry form, but takes other values too."""
    if key == "subject_groups":
        return subject_group_captions()
    if key == "thesis_type":
        return dict.fromkeys(THESIS_KINDS, "")
    return journal_choices(captions.get("journal", {})) if key == "journal" else {}


class BatchForm(forms.Form):
    """Which values it asks for follows from the operation and the field, so the page reloads when they change."""

    operation = forms.ChoiceField(label=_("Action"), choices=list(OPERATIONS.items()), initial=ADD)

    def __init__(self, data: Any, captions: Captions, kind: str, *, submitted: bool) -> None:
        super().__init__(
            data if submitted else None, initial={key: data[key] for key in ("operation", "key") if key in data}
        )
        self.chosen: str = data.get("operation", ADD)
        fields = {f.key: f for f in KINDS[kind].TABLE.entered if f.shape not in (Shape.KEPT, Shape.PARTS)}
        self.target = fields.get(data.get("key"), fields["keywords"])
        self.terms = field_captions(self.target, captions)
        self.offered = _offered_values(self.target.key, captions)
        if self.chosen not in _WITH_VALUES:
            return
        keys = [
            (heading, [(field.key, gettext(field.label)) for field in fields.values() if field.local == local])
            for heading, local in ((_("Description"), False), (_("Only for your library"), True))
        ]
        self.fields["key"] = forms.ChoiceField(label=_("Field"), choices=keys, initial=self.target.key)
        single = not self.target.repeatable
        if self.chosen != ADD:
            whole = _("Left empty, it means whatever the field holds, even nothing.")
            part = _("A part of the text is enough.") if takes_parts_of_text(self.target) else ""
            self._value("old", _("Present value"), f"{part} {whole}".strip())
        if self.chosen != REMOVE:
            fills = ""
            if single and self.chosen == ADD and self.target.shape is not Shape.SWITCH:
                fills = str(_("This field takes one value, so only empty fields are filled."))
            self._value("new", _("New value"), f"{_EXAMPLES.get(self.target.shape, '')} {fills}".strip())

    @property
    def is_local(self) -> bool:
        return self.chosen in _WITH_VALUES and self.target.local

    def _value(self, name: str, label: Any, help_text: Any) -> None:
        common: dict[str, Any] = {"label": label, "help_text": help_text, "required": name == "new"}
        if self.terms:
            self.fields[name] = forms.ChoiceField(choices=[("", "–"), *self.terms.items()], **common)
        else:
            widget = OfferingInput(self.offered) if self.offered else None
            self.fields[name] = forms.CharField(max_length=2000, widget=widget, **common)

    def clean_new(self) -> str:
        typed: str = self.cleaned_data["new"]
        value = clean_value(self.target, typed) if is_strict(self.target) else ""
        if value and (fault := next(faults(self.target, value), None)):
            raise forms.ValidationError(fault.render(gettext))
        return typed

    def batch_edit(self, entries: list[int]) -> tuple[BatchEdit, str]:
        """The edit, and its name in the list of batch edits."""
        old, new = (clean_line(self.cleaned_data.get(name, "")) for name in ("old", "new"))
        name = str(OPERATIONS[self.chosen])
        if self.chosen in _WITH_VALUES:
            known = self.terms | self.offered
            values = " → ".join((known.get(value) or value)[:60] for value in (old, new) if value)
            name += f" ({gettext(self.target.label)}): {values}".rstrip(": ")
        return BatchEdit(self.chosen, entries, self.cleaned_data.get("key", ""), old, new), name


@member_view(Role.EDITOR)
def batch(request: HttpRequest, actor: Actor) -> HttpResponse:
    """The query string is the list's filter. With ticks, that serves only for the way back."""
    captions = load_captions()
    kind = Kind.PUBLICATION if request.GET.get("kind") == Kind.PUBLICATION else Kind.RESOURCE
    filters, ticked = FilterForm(request.GET, captions, only_held=False, kind=kind), ticked_in(request.GET)
    if TICK in request.GET:
        entries = listed_entries(actor).filter(kind=kind, identifier__in=ticked).order_by("sort_key", "identifier")
    else:
        entries = filters.entries(actor)
    if kind == Kind.PUBLICATION:
        captions["journal"] = Journal.titles(actor.library)
    form = BatchForm(request.POST, captions, kind, submitted="preview" in request.POST)
    count = entries.count()
    if count and form.is_valid():
        edit, name = form.batch_edit(list(entries.values_list("pk", flat=True)))
        delivery = importing.receive(actor, None, name, Options(kind=kind, batch=asdict(edit)))
        return start(request, actor, delivery, Delivery.Job.PREVIEW)
    route = "holdings" if request.GET.get("held") == "yes" else "catalogue"
    context = {
        "form": form,
        "count": count,
        "examples": list(entries if ticked else entries[:_EXAMPLES_SHOWN]),
        "is_ticked": bool(ticked),
        "lost": max(len(ticked) - count, 0),
        "list_url": f"{reverse(f'{kind}s:{route}')}?{filters.query(**{TICK: joined(ticked)})}",
    }
    return render(request, "pages/deliveries/batch.html", context)


@member_view(Role.EDITOR)
def past_batches(request: HttpRequest, actor: Actor) -> HttpResponse:
    page = past_page(request, actor.own_library.deliveries.filter(file=""))
    return render(request, "pages/deliveries/batches.html", {"page": page})
