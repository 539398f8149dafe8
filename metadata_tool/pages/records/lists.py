"""The library's holdings, and the shared catalogue."""

from typing import Any

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from concordance.terms.translator import LICENSED
from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.catalogue import lookups
from metadata_tool.catalogue.finding import Search
from metadata_tool.catalogue.models import GONE, Entry, Holding, Kind, State
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.search.names import LONGEST_QUERY

from ..access import member_view
from .display import type_captions
from .licence_filters import asks_for_gaps, licence_condition, licence_fields
from .ticks import TICK, Ticks, joined

PAGE_SIZE = 50
_ORDERS: dict[str, tuple[Any, tuple[Any, ...]]] = {
    "": (_("Best matches, else A to Z"), ("own_sort_key",)),
    "name": (_("Name, A to Z"), ("own_sort_key",)),
    "-name": (_("Name, Z to A"), ("-own_sort_key",)),
    "-changed": (_("Last changed first"), ("-own_changed_at",)),
    "type": (_("Type"), ("own_type", "own_sort_key")),
    "id": (_("Identifier"), ("own_identifier",)),
    "licence_end": (_("Licence ends"), (F("ours__licence_end").asc(nulls_last=True), "own_sort_key")),
    "cancel_by": (_("Cancel by"), (F("ours__cancel_by").asc(nulls_last=True), "own_sort_key")),
}
_LICENCE_ORDERS = ("licence_end", "cancel_by")
_TEMPLATES: dict[str, str] = {
    Kind.RESOURCE: "pages/records/list.html",
    Kind.PUBLICATION: "pages/publications/list.html",
}
_ALL = ("", _("All"))
# Each of these buttons sends the number of the page that it leads to.
_PAGE_BUTTONS = ("page", "tick_page", "untick", "edit_ticked")


class FilterForm(forms.Form):
    q = forms.CharField(
        label=_("Words or an identifier"), required=False, max_length=LONGEST_QUERY, widget=forms.SearchInput
    )
    subject = forms.ChoiceField(label=_("Subject"), required=False)
    type = forms.ChoiceField(label=_("Type"), required=False)
    content = forms.ChoiceField(label=_("Content type"), required=False)
    access = forms.ChoiceField(label=_("Access"), required=False)
    state = forms.ChoiceField(
        label=_("State"), required=False, choices=[_ALL, *(c for c in State.choices if c[0] not in GONE)]
    )
    owner = forms.ModelChoiceField(
        Library.objects, label=_("Owner"), required=False, to_field_name="code", empty_label=_("All")
    )
    held = forms.ChoiceField(
        label=_("In our holdings"), required=False, choices=[_ALL, ("yes", _("yes")), ("no", _("no"))]
    )
    sort = forms.ChoiceField(label=_("Order"), required=False, choices=[(key, x[0]) for key, x in _ORDERS.items()])

    def __init__(self, data: Any, captions: Captions, only_held: bool, kind: str = Kind.RESOURCE) -> None:
        super().__init__(data)
        self.only_held, self.kind = only_held, kind
        captions = captions | {"type": type_captions(kind, captions)}
        self.ranked: list[int] = []
        self._search: Search | None = None
        for element in ("subject", "type", "content", "access"):
            field = self.fields[element]
            assert isinstance(field, forms.ChoiceField)
            field.choices = [_ALL, *captions[element].items()]
        if only_held:
            del self.fields["held"]
        if kind != Kind.RESOURCE:
            del self.fields["content"]
        # A batch edit asks the whole catalogue, with the filters of the holdings list.
        if self.shows_licences or (kind == Kind.RESOURCE and data.get("held") == "yes"):
            self.fields |= licence_fields()
        else:
            sort = self.fields["sort"]
            assert isinstance(sort, forms.ChoiceField)
            sort.choices = [(key, order[0]) for key, order in _ORDERS.items() if key not in _LICENCE_ORDERS]

    @property
    def shows_licences(self) -> bool:
        return self.only_held and self.kind == Kind.RESOURCE

    @property
    def narrows(self) -> bool:
        return any(name not in ("q", "sort") for name in self.changed_data)

    def query(self, **further: str) -> str:
        """The filter for an address, without its empty fields."""
        query = QueryDict(mutable=True)
        for name, value in ({name: self.data.get(name) for name in self.fields} | further).items():
            if value:
                query[name] = value
        return query.urlencode()

    def batch_url(self, ticked: str = "") -> str:
        held = {"held": "yes"} if self.only_held else {}
        return f"{reverse('deliveries:batch')}?{self.query(**held, kind=self.kind, **{TICK: ticked})}"

    def entries(self, actor: Actor) -> QuerySet[Entry]:
        """Those that match, and never the nearest: a batch edit acts on them."""
        if not self.is_valid():
            return lookups.listed_entries(actor).none()
        given, entries = self.cleaned_data, self._filtered(actor)
        if given["q"]:
            self._search = Search(given["q"], actor.library, self.kind)
            self.ranked = self._search.matches()
            entries = entries.filter(pk__among=self.ranked)
        return entries.order_by(*_ORDERS[given["sort"]][1], "identifier")

    def nearest(self, actor: Actor) -> list[Entry]:
        """For when `entries` has given none. They keep to the filters."""
        keys = self._search.nearest(self._filtered(actor)) if self._search else []
        return _in_order(actor, keys)

    def _filtered(self, actor: Actor) -> QuerySet[Entry]:
        given = self.cleaned_data
        columns = {"type": "own_type", "access": "own_access", "state": "state", "owner": "owner"}
        conditions = {column: given[name] for name, column in columns.items() if given[name]}
        if given["subject"]:
            conditions["own_subjects__contains"] = f"|{given['subject']}|"
        if given.get("content"):
            conditions["own_content_types__contains"] = f"|{given['content']}|"
        if licensed := licence_condition(given):
            conditions["pk__in"] = Holding.objects.filter(licensed, library=actor.library).values("entry")
        if asks_for_gaps(given):
            conditions.setdefault("own_access", LICENSED)
        if self.only_held:
            conditions["held"] = True
        elif given["held"]:
            conditions["held"] = given["held"] == "yes"
        return lookups.listed_entries(actor).filter(kind=self.kind, **conditions)

    def page(self, actor: Actor, number: str | None) -> tuple[Page, list[Entry]]:
        entries = self.entries(actor)
        if not self.ranked or self.cleaned_data["sort"]:
            page = Paginator(entries, PAGE_SIZE).get_page(number)
            return page, list(page)
        allowed = set(entries.order_by().values_list("pk", flat=True))
        keys = Paginator([key for key in self.ranked if key in allowed], PAGE_SIZE).get_page(number)
        return keys, _in_order(actor, list(keys))


def _in_order(actor: Actor, keys: list[int]) -> list[Entry]:
    shown = lookups.listed_entries(actor).in_bulk(keys)
    return [shown[key] for key in keys if key in shown]


@member_view()
def holdings(request: HttpRequest, actor: Actor, kind: str = Kind.RESOURCE) -> HttpResponse:
    return _list(request, actor, kind, only_held=True)


@member_view()
def catalogue(request: HttpRequest, actor: Actor, kind: str = Kind.RESOURCE) -> HttpResponse:
    return _list(request, actor, kind, only_held=False)


def _list(request: HttpRequest, actor: Actor, kind: str, *, only_held: bool) -> HttpResponse:
    captions = load_captions()
    form = FilterForm({} if "show_all" in request.GET else request.GET, captions, only_held=only_held, kind=kind)
    page, entries = form.page(actor, next(filter(None, map(request.GET.get, _PAGE_BUTTONS)), None))
    ticks = Ticks.of(request.GET, [entry.identifier for entry in entries]) if actor.edits else None
    wants_to_edit = "edit_ticked" in request.GET
    if wants_to_edit and ticks and ticks.kept and not ticks.are_too_many:
        return redirect(form.batch_url(joined(ticks.kept)))
    nearest = [] if entries else form.nearest(actor)
    rows = [lookups.standing_of(actor, entry) for entry in entries or nearest]
    context = {"form": form, "page": page, "rows": rows, "captions": captions, "only_held": only_held}
    context |= {"are_nearest": bool(nearest), "ticks": ticks, "wants_to_edit": wants_to_edit}
    return render(request, _TEMPLATES[kind], context)
