"""Resources in the admin. It changes them through the same operations as the tool."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue import operations
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.finding import ranked_keys
from metadata_tool.catalogue.models import Entry, Holding, Kind
from metadata_tool.catalogue.rights import Standing
from metadata_tool.exchange.wording import invalid_text
from metadata_tool.libraries.actors import Actor
from metadata_tool.search.names import LONGEST_QUERY

from ..access import central_actor
from ..records.display import Shown, label_of
from . import duplicates
from .lists import ListAdmin


class HoldingInline(admin.TabularInline):
    model = Holding
    fields = readonly_fields = ("library", "identifier", "overridden_fields")
    can_delete = False
    max_num = 0

    def get_queryset(self, request: HttpRequest) -> QuerySet[Holding]:
        return super().get_queryset(request).filter(active=True).select_related("library")

    @admin.display(description=_("Adapted locally"))
    def overridden_fields(self, holding: Holding) -> str:
        return ", ".join(map(label_of, holding.overridden))


@admin.register(Entry)
class EntryAdmin(ListAdmin):
    purpose = _("The descriptions of all libraries. Here you merge duplicates, hand over, and enter shared licences.")
    list_display = ("identifier", "name", "owner", "state", "type", "changed_at")
    list_display_links = ("identifier", "name")
    list_filter = ("kind", "state", "type", "access", "owner")
    search_fields = ("names",)
    ordering = ("sort_key", "identifier")
    actions = ("publish", "withdraw", "merge", "license")
    fields = readonly_fields = (
        "forms",
        "identifier",
        "owner",
        "state",
        "general_level",
        "changed_at",
        "description",
    )
    inlines = (HoldingInline,)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Entry]:
        return Entry.objects.allowing(central_actor(request)).select_related("owner")

    def get_urls(self) -> list[URLPattern]:
        guarded = self.admin_site.admin_view
        return [
            path("duplicates/", guarded(duplicates.likely), name="catalogue_entry_duplicates"),
            path("duplicates/<str:first>/<str:second>/", guarded(duplicates.compare), name="catalogue_entry_compare"),
            path("merges/", guarded(duplicates.merges), name="catalogue_entry_merges"),
            *super().get_urls(),
        ]

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        term = search_term.replace("\0", "").strip()
        if not term:
            return queryset, False
        keys = [key for kind in Kind for key in ranked_keys(term[:LONGEST_QUERY], None, kind)]
        return queryset.filter(pk__among=keys), False

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        """The admin's own log knows nothing of a record's changes."""
        entry = self.get_object(request, object_id)
        if entry is None:
            raise Http404
        return redirect(f"{entry.kind}s:history", entry.identifier)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        return False

    @admin.display(description=_("Full name"), ordering="sort_key")
    def name(self, entry: Entry) -> str:
        return str(entry)

    @admin.display(description=_("Change"))
    def forms(self, entry: Entry) -> str:
        pages = {
            "edit": _("Edit the description"),
            "rights": _("Rights"),
            "hand_over": _("Hand over"),
        }
        if Standing(Actor(central=True), entry).may_license:
            pages["license"] = _("Enter a licence for libraries")
        links = ((reverse(f"{entry.kind}s:{page}", args=[entry.identifier]), label) for page, label in pages.items())
        return format_html_join(" ", '<a class="button" href="{}">{}</a>', links)

    @admin.display(description=_("Description"))
    def description(self, entry: Entry) -> str:
        record, captions = entry.record, load_captions()
        shown = (Shown.of(record, field.key, captions) for field in entry.table.shared)
        rows = ((value.label, "; ".join(value.texts)) for value in shown)
        return format_html_join("", "<p><strong>{}:</strong> {}</p>", (row for row in rows if row[1]))

    @admin.action(description=_("Publish the selected resources"))
    def publish(self, request: HttpRequest, entries: QuerySet[Entry]) -> None:
        self._each(request, entries, operations.publish)

    @admin.action(description=_("Withdraw the selected resources"))
    def withdraw(self, request: HttpRequest, entries: QuerySet[Entry]) -> None:
        self._each(request, entries, operations.withdraw)

    @admin.action(description=_("Merge two resources"))
    def merge(self, request: HttpRequest, entries: QuerySet[Entry]) -> HttpResponse | None:
        if len(entries[:3]) == 2:
            return redirect("admin:catalogue_entry_compare", *(entry.identifier for entry in entries))
        messages.error(request, _("Please select exactly two."))
        return None

    @admin.action(description=_("Enter a licence for libraries"))
    def license(self, request: HttpRequest, entries: QuerySet[Entry]) -> HttpResponse | None:
        chosen = list(entries[:2])
        if len(chosen) == 1 and Standing(central_actor(request), chosen[0]).may_license:
            return redirect("resources:license", chosen[0].identifier)
        messages.error(request, _("Please select exactly one published resource."))
        return None

    def _each(
        self, request: HttpRequest, entries: QuerySet[Entry], operation: Callable[[Actor, str, int], None]
    ) -> None:
        done = 0
        for entry in entries:
            try:
                operation(central_actor(request), entry.identifier, entry.version)
                done += 1
            except Invalid as problem:
                messages.error(request, f"{entry}: {invalid_text(problem)}")
            except (PermissionDenied, StaleVersion):
                messages.warning(request, _("“%s” was left alone: its state does not allow this.") % entry)
        messages.success(request, _("Resources changed: %s.") % done)
