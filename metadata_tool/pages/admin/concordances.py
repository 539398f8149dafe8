"""Concordances in the admin."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Page, Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from concordance.models import Concordance, Direction, Row
from concordance.terms.vocabularies import load_captions
from metadata_tool.exchange.incoming.mappings import editing
from metadata_tool.libraries.concordances import assign_only_to
from metadata_tool.libraries.models import Library
from metadata_tool.pages.admin.row_form import RowForm

from ..access import central_actor
from ..concordances.views import for_office
from .lists import ListAdmin

_ROWS_A_PAGE = 150
_CHANGE_PAGE = "admin:concordance_concordance_change"


def _page_of_rows(request: HttpRequest, concordance: Concordance) -> Page:
    return Paginator(concordance.rows.values_list("pk", flat=True), _ROWS_A_PAGE).get_page(request.GET.get("page"))


class RowInline(admin.TabularInline):
    model = Row
    form = RowForm
    extra = 1

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        if obj.direction == Direction.IN:
            return ["library_term", "portal_term", "no_equivalent", "note"]
        return ["portal_term", "library_term", "no_equivalent", "note"]


class ConcordanceForm(forms.ModelForm):
    libraries = forms.ModelMultipleChoiceField(
        Library.objects,
        label=_("Used by"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("For these libraries it replaces any other concordance for this element and direction."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["libraries"] = list(Library.objects.filter(assignments__concordance=self.instance))


@admin.register(Concordance)
class ConcordanceAdmin(ListAdmin):
    purpose = _("Tables between a library’s own terms and the portal’s, for its deliveries and its downloads.")
    form = ConcordanceForm
    fields = ("name", "element", "direction", "note", "libraries")
    list_display = ("name", "element", "direction", "row_count", "used_by")
    list_filter = ("element", "direction")
    search_fields = ("name",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Concordance]:
        concordances: Any = super().get_queryset(request).annotate(row_total=Count("rows"))
        return concordances.order_by("name").prefetch_related("assignments__library")  # type: ignore[no-any-return]

    @admin.display(description=_("Rows"))
    def row_count(self, concordance: Any) -> int:
        return int(concordance.row_total)

    @admin.display(description=_("Used by"))
    def used_by(self, concordance: Concordance) -> str:
        return ", ".join(sorted(assignment.library.code for assignment in concordance.assignments.all()))

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["element", "direction"] if obj else []

    def get_inlines(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return [RowInline] if obj else []

    def get_formset_kwargs(self, request: HttpRequest, obj: Any, inline: Any, prefix: str) -> dict[str, Any]:
        return super().get_formset_kwargs(request, obj, inline, prefix) | {
            "queryset": Row.objects.filter(pk__in=list(_page_of_rows(request, obj))),
            "form_kwargs": {"direction": obj.direction, "terms": load_captions()[obj.element]},
        }

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        if context["original"]:
            context["row_page"] = _page_of_rows(request, context["original"])
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Concordance, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        assign_only_to(obj, form.cleaned_data["libraries"])

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        with editing(central_actor(request), form.instance):
            super().save_related(request, form, formsets, change)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        messages.success(request, _("The concordance is there. Now enter its rows, or upload a file."))
        return redirect(_CHANGE_PAGE, obj.pk)

    def get_urls(self) -> list[URLPattern]:
        views = {"workbench": for_office, "copy": require_POST(self.copy)}
        own = [
            path(f"<int:pk>/{name}/", self.admin_site.admin_view(view), name=f"concordance_concordance_{name}")
            for name, view in views.items()
        ]
        return own + super().get_urls()

    def copy(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not self.has_change_permission(request):
            raise PermissionDenied
        concordance = get_object_or_404(Concordance, pk=pk)
        twin = concordance.copy(_("Copy of %s") % concordance)
        messages.success(request, _("This is the copy. No library uses it yet."))
        return redirect(_CHANGE_PAGE, twin.pk)
