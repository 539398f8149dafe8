"""Inviting a library's manager: while the library is added, or later."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from metadata_tool.catalogue.rights import require
from metadata_tool.libraries import managers
from metadata_tool.libraries.members import Admission
from metadata_tool.libraries.models import Invitation, Library

from ..access import central_actor

FIELDS = ("manager_email", "manager_name")
_LONGEST_NAME = 150


class ManagerForm(forms.Form):
    """Both fields may stay empty. Then nobody is invited."""

    library: Library | None = None
    manager_email = forms.EmailField(
        label=_("E-mail address"), required=False, max_length=254, widget=forms.EmailInput({"class": "vTextField"})
    )
    manager_name = UsernameField(
        label=_("User name"),
        required=False,
        max_length=_LONGEST_NAME,
        validators=[User.username_validator],
        widget=forms.TextInput({"class": "vTextField"}),
        help_text=_("If it is empty, the e-mail address is the user name. You can also name an account that exists."),
    )

    def clean_manager_name(self) -> str:
        name, email = self.cleaned_data["manager_name"], self.cleaned_data.get("manager_email", "")
        if not name:
            try:
                name = self.fields["manager_name"].clean(email)
            except ValidationError:
                raise ValidationError(_("This e-mail address cannot be a user name. Please enter one.")) from None
        if name:
            managers.account_to_invite(self.library, name, email)
        return str(name)

    def invite(self, request: HttpRequest, library: Library) -> Admission | None:
        name, email = self.cleaned_data["manager_name"], self.cleaned_data["manager_email"]
        actor = replace(central_actor(request), library=library)
        return managers.invite_manager(actor, name, email) if name else None


def invite(request: HttpRequest, pk: int) -> HttpResponse:
    require(central_actor(request).central)
    library = get_object_or_404(Library, pk=pk)
    waiting = managers.managers_without_password().filter(library=library).first()
    initial = {"manager_name": waiting.user.username, "manager_email": waiting.user.email} if waiting else {}
    form = ManagerForm(request.POST or None, initial=initial)
    form.library = library
    if form.is_valid():
        if admission := form.invite(request, library):
            return hand_over(request, library, admission)
        form.add_error("manager_email", _("Please enter an e-mail address or a user name."))
    return _page(request, library, "invite", {"title": _("Invite a manager"), "form": form, "waiting": waiting})


def hand_over(request: HttpRequest, library: Library, admission: Admission) -> HttpResponse:
    """Mail the link if that is possible, and show it anyway: a mail can get lost."""
    link = request.build_absolute_uri(admission.link)
    context = {"title": _("The manager is invited"), "admission": admission, "link": link, "days": Invitation.DAYS}
    try:
        context["is_mailed"] = managers.mail_invitation(library, admission, link)
    except OSError as problem:
        context["mail_problem"] = str(problem) or type(problem).__name__
    return _page(request, library, "invited", context)


def _page(request: HttpRequest, library: Library, name: str, context: dict[str, Any]) -> HttpResponse:
    context = admin.site.each_context(request) | {"library": library, "subtitle": library.name} | context
    return render(request, f"admin/libraries/library/{name}.html", context)
