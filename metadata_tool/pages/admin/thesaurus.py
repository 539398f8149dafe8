"""The authority file, the classifications and their files in the admin."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from concordance.classes.catchwords import index_concepts
from concordance.classes.crosswalk import refresh_subjects
from concordance.database.columns import starting_with
from concordance.models import Concept, ConceptLink, Heading, Mapping, Name, Relation, Scheme
from concordance.words.spelling import name_key
from metadata_tool.vocabularies.loading import start_loading
from metadata_tool.vocabularies.mappings import WRITERS
from metadata_tool.vocabularies.models import Upload

from ..file_answers import saved_as
from .lists import ListAdmin, yes_or_no


class SynonymInline(admin.TabularInline):
    model = Name
    extra = 1

    def get_queryset(self, request: HttpRequest) -> QuerySet[Name]:
        return super().get_queryset(request).filter(preferred=False)


class RelationInline(admin.TabularInline):
    model = Relation
    fk_name = "source"
    extra = 1
    autocomplete_fields = ("target",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Relation]:
        return super().get_queryset(request).exclude(target=None)


class ProposalFilter(admin.SimpleListFilter):
    title, parameter_name = _("origin"), "proposed"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("yes", _("waiting to be accepted"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Heading]) -> QuerySet[Heading]:
        return queryset.exclude(proposed_by="") if self.value() else queryset


@admin.register(Heading)
class HeadingAdmin(ListAdmin):
    purpose = _("The headings from which subject chains are built, and the libraries’ proposals for new ones.")
    list_display = ("text", "indicator", "gnd", "proposed_by")
    list_filter = (ProposalFilter, "indicator")
    search_fields = ("text",)
    ordering = ("text",)
    readonly_fields = ("referred_to_by",)
    inlines = (SynonymInline, RelationInline)
    actions = ("accept",)

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        if key := name_key(search_term):
            names = Name.objects.filter(starting_with("key", key)).values("heading")
            queryset = queryset.filter(Q(pk__in=names) | Q(gnd=search_term.replace("\0", "").strip()))
        return queryset, False

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        heading = form.instance
        keys = heading.names.filter(preferred=False).values("key")
        for name in Name.objects.filter(key__in=keys).exclude(heading=heading).select_related("heading")[:5]:
            note = _("“%(name)s” also names “%(other)s”, and may need a qualifier (RSWK § 12,2).")
            messages.warning(request, note % {"name": name, "other": name.heading})

    @admin.display(description=_("Named in the relations of"))
    def referred_to_by(self, heading: Heading) -> str:
        listed = heading.inverse.select_related("source")[:100] if heading.pk else []
        return "; ".join(f"{relation.source} ({relation.get_kind_display()})" for relation in listed) or "–"

    @admin.action(description=_("Accept the selected proposals"))
    def accept(self, request: HttpRequest, headings: QuerySet[Heading]) -> None:
        headings.update(proposed_by="")


@admin.register(Scheme)
class SchemeAdmin(ListAdmin):
    purpose = _("The loaded classifications, such as the BK or the RVK. Deleting one removes all its classes.")
    list_display = ("name", "code", "size")

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).annotate(total=Count("concepts")).order_by("name")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code"] if obj else []

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Its classes, words and mappings go with it, and are too many to list."""
        return [str(scheme) for scheme in objs], {}, set(), []

    @admin.display(description=_("classes"))
    def size(self, scheme: Any) -> int:
        return int(scheme.total)


class ConceptForm(forms.ModelForm):
    german = forms.CharField(label=_("German name"), max_length=500)
    english = forms.CharField(label=_("English name"), max_length=500, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.update(german=self.instance.labels.get("de"), english=self.instance.labels.get("en"))


class ConceptLinkInline(admin.TabularInline):
    model = ConceptLink
    fk_name = "source"
    extra = 1
    autocomplete_fields = ("target",)


@admin.register(Concept)
class ConceptAdmin(ListAdmin):
    purpose = _("The classes of the loaded classifications, with the catchwords by which they are found.")
    form = ConceptForm
    fields = ("scheme", "notation", "german", "english", "catchwords", "note", "uri")
    list_display = ("__str__", "scheme", "leads_to")
    list_filter = ("scheme",)
    search_fields = ("^notation", "labels__de")
    inlines = (ConceptLinkInline,)

    @admin.display(description=_("portal subjects"), ordering="subjects")
    def leads_to(self, concept: Concept) -> str:
        return concept.subjects

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        return [str(concept) for concept in objs], {}, set(), []

    def save_model(self, request: HttpRequest, obj: Concept, form: Any, change: bool) -> None:
        labels = obj.labels | {"de": form.cleaned_data["german"], "en": form.cleaned_data["english"]}
        obj.labels = {language: label for language, label in labels.items() if label}
        super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        index_concepts(form.instance.scheme, form.instance)
        refresh_subjects()


@admin.register(Mapping)
class MappingAdmin(ListAdmin):
    purpose = _("Which notation matches which in another classification. That leads from a class to a subject.")
    list_display = ("from_scheme", "from_notation", "to_scheme", "to_notation", "kind", "source")
    list_filter = ("from_scheme", "to_scheme", "source")
    search_fields = ("^from_notation", "^to_notation")
    actions = ("as_csv", "as_jskos")

    def save_model(self, request: HttpRequest, obj: Mapping, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        refresh_subjects()

    def delete_model(self, request: HttpRequest, obj: Mapping) -> None:
        self.delete_queryset(request, Mapping.objects.filter(pk=obj.pk))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Mapping]) -> None:
        queryset.delete()
        refresh_subjects()

    def _file(self, mappings: QuerySet[Mapping], name: str, extension: str) -> HttpResponse:
        content = WRITERS[name](mappings.select_related("from_scheme", "to_scheme"))
        return HttpResponse(content, "application/octet-stream", headers=saved_as(f"mappings.{extension}"))

    @admin.action(description=_("Download as CSV"))
    def as_csv(self, request: HttpRequest, mappings: QuerySet[Mapping]) -> HttpResponse:
        return self._file(mappings, "csv", "csv")

    @admin.action(description=_("Download as JSKOS"))
    def as_jskos(self, request: HttpRequest, mappings: QuerySet[Mapping]) -> HttpResponse:
        return self._file(mappings, "jskos", "json")


@admin.register(Upload)
class UploadAdmin(ListAdmin):
    purpose = _("Here you load the GND, a classification, mappings or a word list, and read each file’s report.")
    list_display = ("__str__", "scheme", "created_at", "is_finished")
    is_finished = yes_or_no("finished", _("finished"))

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return ["scheme", "created_at", "is_finished", "report"] if obj else ["file", "scheme"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Upload, form: Any, change: bool) -> None:
        obj.report = str(_("The worker is loading the file. Reload this page to see its report."))
        super().save_model(request, obj, form, change)
        start_loading(obj)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        return redirect("admin:vocabularies_upload_change", obj.pk)
