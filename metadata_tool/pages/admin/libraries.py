"""Libraries, accounts and tokens in the admin."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminPasswordChangeForm
from django.contrib.auth.models import Group, User
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from concordance.models import Concordance, Direction, Element
from metadata_tool.catalogue.library_settings import face_of, save_settings
from metadata_tool.exchange.incoming.mappings import complete_drafts
from metadata_tool.libraries.managers import active_managers
from metadata_tool.libraries.models import Library, MadeAccount, Member, Token
from metadata_tool.libraries.passwords import caution

from ..access import central_actor
from . import inviting
from .library_form import LibraryForm, NewLibraryForm
from .lists import ListAdmin, yes_or_no

_SLOTS = {f"{element}_{way}": (element, way) for element in Element for way in Direction}
_FURTHER = ("address", "region", "isil", "bafo_number", "opening_hours_url", "cd_rom_server_url", "proxy_template")
# Adding a library asks for three things. All else is folded away.
_NEW_LIBRARY = (
    (None, {"fields": ("code", "short_name", "name")}),
    (
        _("Invite its manager (optional)"),
        {
            "fields": inviting.FIELDS,
            "description": _("The manager gets a link to set a password, and then adds the library’s other staff."),
        },
    ),
    (_("Further details (optional)"), {"fields": _FURTHER, "classes": ["collapse"]}),
    (_("Concordances (optional)"), {"fields": tuple(_SLOTS), "classes": ["collapse"]}),
)


class MemberInline(admin.TabularInline):
    model = Member
    extra = 1
    autocomplete_fields = ("user", "library")


class FoldedMemberInline(MemberInline):
    verbose_name_plural = _("Accounts that exist, as members (optional)")
    classes = ("collapse",)


def _warn_of_made_accounts(request: HttpRequest, users: Iterable[User]) -> None:
    for text in filter(None, map(caution, users)):
        messages.warning(request, text)


def _slot_field(element: Element, way: Direction) -> forms.Field:
    label = _("%(element)s, inward") if way == Direction.IN else _("%(element)s, outward")
    choices = Concordance.objects.filter(element=element, direction=way)
    return forms.ModelChoiceField(choices, required=False, label=label % {"element": element.label})


@admin.register(Library)
class LibraryAdmin(ListAdmin):
    purpose = _("The libraries that take part, with their codes, their members and the concordances that they use.")
    search_fields = ("code", "short_name", "name", "region", "isil")
    list_display = (*search_fields, "managers")
    list_display_links = ("code", "short_name")
    inlines = (MemberInline,)
    fieldsets = (
        (None, {"fields": ("code", "short_name", "name", "address", "region", "isil", "bafo_number", "seen")}),
        (_("Addresses"), {"fields": ("opening_hours_url", "cd_rom_server_url", "proxy_template")}),
        (_("Concordances"), {"fields": tuple(_SLOTS)}),
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet[Library]:
        return super().get_queryset(request).prefetch_related(Prefetch("members", active_managers(), "managing"))

    def get_urls(self) -> list[URLPattern]:
        invite = self.admin_site.admin_view(inviting.invite)
        return [path("<int:pk>/invite/", invite, name="libraries_library_invite"), *super().get_urls()]

    @admin.display(description=_("Managers"))
    def managers(self, library: Any) -> str:
        if library.managing:
            return ", ".join(sorted(member.user.username for member in library.managing))
        address = reverse("admin:libraries_library_invite", args=[library.pk])
        return format_html('<a href="{}">{}</a>', address, _("Invite a manager"))

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        """The invitation goes out after the view's transaction, so that no writer waits for the mail server."""
        response = super().add_view(request, form_url, extra_context)
        if invited := vars(request).get("invited"):
            return inviting.hand_over(request, *invited)
        return response

    def get_inlines(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return [MemberInline] if obj else [FoldedMemberInline]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        slots = {name: _slot_field(*slot) for name, slot in _SLOTS.items()}
        if obj:
            for assignment in obj.assignments.all():
                slots[f"{assignment.element}_{assignment.direction}"].initial = assignment.concordance_id
        form = type("LibraryForm", (LibraryForm if obj else NewLibraryForm,), slots)
        return super().get_form(request, obj, change, form=form, **kwargs)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code", "own_face"] if obj else []

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        face = (_("Its own portal"), {"fields": ("own_face", "clear")})
        return (*self.fieldsets, face) if obj else _NEW_LIBRARY

    @admin.display(description=_("Set by its managers"))
    def own_face(self, library: Library) -> str:
        return render_to_string("pages/admin/library_face.html", {"library": library, "face": face_of(library)})

    def save_model(self, request: HttpRequest, obj: Library, form: Any, change: bool) -> None:
        if change:
            save_settings(replace(central_actor(request), library=obj), form.wanted(), seen=form.cleaned_data["seen"])
            obj.refresh_from_db()
        else:
            super().save_model(request, obj, form, change)
        for name, (element, way) in _SLOTS.items():
            if name not in form.changed_data:
                continue
            if concordance := form.cleaned_data[name]:
                obj.assign(concordance)
            else:
                obj.unassign(element, way)
        complete_drafts(central_actor(request), obj)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        # An account that the same form has made a member needs no invitation.
        if change or form.instance.members.filter(user__username=form.cleaned_data["manager_name"]).exists():
            return
        if admission := form.invite(request, form.instance):
            vars(request)["invited"] = form.instance, admission

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        super().save_formset(request, form, formset, change)
        saved = [*formset.new_objects, *(member for member, _fields in formset.changed_objects)]
        _warn_of_made_accounts(request, (member.user for member in saved))


@admin.register(Token)
class TokenAdmin(ListAdmin):
    """Deleting a token revokes it."""

    purpose = _("The keys with which programs act for a library. Its managers make them; deleting one revokes it.")
    list_display = fields = ("label", "beginning", "library", "writes", "is_for_dnb", "created_at", "last_used_on")
    list_display_links = ("label", "beginning")
    readonly_fields = fields[1:]
    list_filter = ("library",)
    writes = yes_or_no("can_write", _("may write"))
    is_for_dnb = yes_or_no("for_dnb", _("for the DNB"))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False


admin.site.unregister([Group, User])


class PasswordForm(AdminPasswordChangeForm):
    """Django's help for switching the password off cannot be translated."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if switch := self.fields.get("usable_password"):
            switch.help_text = _("Switching it off deletes the present password, and the account cannot log in.")


class CentralFilter(admin.BooleanFieldListFilter):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.title = _("Central office")


@admin.register(User)
class AccountAdmin(ListAdmin, UserAdmin):
    """Roles in libraries and the central office take the place of Django's groups and permissions."""

    purpose = _("Everyone who can log in, with their roles. Here you set a new password or close an account.")
    list_display = ("username", "email", "roles", "is_central", "can_log_in")
    list_filter = (("is_superuser", CentralFilter), "is_active", "memberships__library")
    is_central = yes_or_no("is_superuser", _("Central office"))
    can_log_in = yes_or_no("is_active", _("May log in"))
    change_password_form = PasswordForm
    filter_horizontal = ()
    readonly_fields = ("made_by",)
    inlines = (MemberInline,)
    fieldsets = (
        (None, {"fields": ("username", "password", "first_name", "last_name", "email", "made_by")}),
        (_("Rights"), {"fields": ("is_active", "is_superuser")}),
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("memberships__library")

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "is_superuser":
            kwargs |= {
                "label": _("Central office"),
                "help_text": _("May do everything, here and in every library."),
            }
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = obj.is_superuser
        super().save_model(request, obj, form, change)
        if {"is_active", "is_superuser"} & set(form.changed_data):
            MadeAccount.end_links(obj.pk)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if "is_superuser" in form.changed_data or any(formset.has_changed() for formset in formsets):
            _warn_of_made_accounts(request, [form.instance])

    @admin.display(description=_("Made by a manager of"))
    def made_by(self, user: User) -> str:
        return MadeAccount.objects.filter(user=user).values_list("library__name", flat=True).first() or "–"

    @admin.display(description=_("Roles"))
    def roles(self, user: User) -> str:
        return ", ".join(f"{member.library.code}: {member.get_role_display()}" for member in user.memberships.all())
