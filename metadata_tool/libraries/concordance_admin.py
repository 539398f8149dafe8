"""Concordances in the admin. They are here because a concordance itself knows no library."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.widgets import FilteredSelectMultiple
from django.core.exceptions import PermissionDenied
from django.core.paginator import Page, Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from concordance.files import write_file
from concordance.forms import RowForm
from concordance.models import Concordance, Direction, Row
from concordance.vocabularies import load_captions, load_vocabulary

from ..formats.limits import UnreadableFile
from ..formats.source import Source
from .concordances import read_concordance_file
from .models import Library

_ROWS_A_PAGE = 150
_CHANGE_PAGE = "admin:concordance_concordance_change"


def _page_of_rows(request: HttpRequest, concordance: Concordance) -> Page:
    return Paginator(concordance.rows.values_list("pk", flat=True), _ROWS_A_PAGE).get_page(request.GET.get("page"))


class RowInline(admin.TabularInline):
    model = Row
    form = RowForm
    extra = 1

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        sides = ["library_term", "portal_term"]
        return [*(sides if obj.direction == Direction.IN else reversed(sides)), "no_equivalent", "note"]


class ConcordanceForm(forms.ModelForm):
    libraries = forms.ModelMultipleChoiceField(
        Library.objects,
        label=_("Used by"),
        required=False,
        widget=FilteredSelectMultiple(_("libraries"), is_stacked=False),
        help_text=_("For these libraries it replaces any other concordance for this element and direction."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["libraries"] = list(Library.objects.filter(assignments__concordance=self.instance))


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"), help_text=_("Two columns, the library's term first: TXT, CSV, XLSX, XLS or ODS.")
    )
    replace = forms.BooleanField(label=_("Remove the terms that the file does not name"), required=False)


@admin.register(Concordance)
class ConcordanceAdmin(admin.ModelAdmin):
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
        for library in Library.objects.filter(assignments__concordance=obj).exclude(
            pk__in=form.cleaned_data["libraries"]
        ):
            library.unassign(obj.element, obj.direction)
        for library in form.cleaned_data["libraries"]:
            library.assign(obj)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        messages.success(request, _("The concordance is there. Now enter its rows, or upload a file."))
        return redirect(_CHANGE_PAGE, obj.pk)

    def get_urls(self) -> list[URLPattern]:
        views = {"download": self.download, "upload": self.upload, "copy": require_POST(self.copy)}
        own = [
            path(f"<int:pk>/{name}/", self.admin_site.admin_view(view), name=f"concordance_concordance_{name}")
            for name, view in views.items()
        ]
        return own + super().get_urls()

    def _concordance(self, request: HttpRequest, pk: int) -> Concordance:
        if not self.has_change_permission(request):
            raise PermissionDenied
        return get_object_or_404(Concordance, pk=pk)

    def download(self, request: HttpRequest, pk: int) -> HttpResponse:
        concordance = self._concordance(request, pk)
        disposition = content_disposition_header(True, f"{slugify(concordance.name) or pk}.txt") or ""
        content = write_file(concordance, load_vocabulary())
        return HttpResponse(content, "text/plain; charset=utf-8", headers={"Content-Disposition": disposition})

    def copy(self, request: HttpRequest, pk: int) -> HttpResponse:
        concordance = self._concordance(request, pk)
        twin = concordance.copy(_("Copy of %s") % concordance)
        messages.success(request, _("This is the copy. No library uses it yet."))
        return redirect(_CHANGE_PAGE, twin.pk)

    def upload(self, request: HttpRequest, pk: int) -> HttpResponse:
        concordance = self._concordance(request, pk)
        form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
        if form.is_valid() and self._load(request, form, concordance):
            return redirect(_CHANGE_PAGE, pk)
        context = {"form": form, "original": concordance, "opts": self.opts, "title": _("Upload a file")}
        return render(
            request,
            "admin/concordance/concordance/upload.html",
            self.admin_site.each_context(request) | context,
        )

    def _load(self, request: HttpRequest, form: UploadForm, concordance: Concordance) -> bool:
        """All lines or none: after a half-loaded file, nobody would know what the concordance holds."""
        try:
            source = Source(form.cleaned_data["file"].file)
            parsed = read_concordance_file(source, concordance.element, concordance.direction)
        except UnreadableFile as problem:
            form.add_error("file", problem.message.render(gettext))
            return False
        for line, cause in parsed.problems[:100]:
            form.add_error("file", f"{_('Line %s') % line}: {cause}")
        if not parsed.rows and not parsed.problems:
            form.add_error("file", _("The file has no usable line; nothing was changed."))
        if form.errors:
            return False
        concordance.take_rows(parsed.rows, replace=form.cleaned_data["replace"])
        for finding in source.findings:
            messages.warning(request, finding.message.render(gettext))
        messages.success(
            request, _("%(name)s: rows loaded: %(count)s.") % {"name": concordance, "count": len(parsed.rows)}
        )
        return True
