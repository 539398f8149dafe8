"""The pages for a library's members and its invitations."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from metadata_tool.libraries import invitations, managers, passwords
from metadata_tool.libraries import members as membership
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.mail import has_mail_server
from metadata_tool.libraries.models import Invitation, Role

from ..access import SESSION_KEY, member_view


class MemberForm(forms.Form):
    username = UsernameField(
        label=_("User name"),
        max_length=150,
        validators=[User.username_validator],
        help_text=_("A new one, or the name of an account that you want to invite."),
    )
    email = forms.EmailField(
        label=_("E-mail address"),
        required=False,
        help_text=_("For a new account, so that it can reset its password."),
    )
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.EDITOR)
    mail_link = forms.BooleanField(label=_("Send a new account its link by e-mail"), required=False, initial=True)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not has_mail_server():
            del self.fields["mail_link"]


@member_view(Role.MANAGER)
def members(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = MemberForm(request.POST or None)
    if form.is_valid():
        mail_link = form.cleaned_data.pop("mail_link", False)
        try:
            admission = membership.admit(actor, **form.cleaned_data)
        except ValidationError as problem:
            form.add_error("username", problem)
            form.fields["username"].widget.attrs["autofocus"] = True  # on a phone, the form is below the list
        else:
            if admission.is_new:
                messages.success(request, _("%s is now a member.") % admission.user)
                if mail_link:
                    _mail_link(request, actor, admission)
            return _members_page(request, actor, MemberForm(), admission)
    return _members_page(request, actor, form)


def _mail_link(request: HttpRequest, actor: Actor, admission: membership.Admission) -> None:
    link = request.build_absolute_uri(admission.link)
    try:
        if managers.mail_invitation(actor.own_library, admission, link, by_office=False):
            messages.success(request, _("The link below has also been sent to %s.") % admission.user.email)
    except OSError:
        messages.warning(request, _("The e-mail could not be sent. Please pass on the link below yourself."))


def _members_page(
    request: HttpRequest, actor: Actor, form: MemberForm, admission: membership.Admission | None = None
) -> HttpResponse:
    library = actor.own_library
    listed = library.members.select_related("user").order_by("user__username")
    context = {
        "form": form,
        "members": [(member, passwords.is_kept_by(member.user, library)) for member in listed],
        "invited": invitations.open_invitations().filter(library=library).order_by("user__username"),
        "roles": Role.choices,
        "admission": admission,
        "link": request.build_absolute_uri(admission.link) if admission else None,
        "days": Invitation.DAYS,
    }
    return render(request, "pages/library/members.html", context)


@member_view(Role.MANAGER)
def new_link(request: HttpRequest, actor: Actor, member_id: int) -> HttpResponse:
    user = get_object_or_404(actor.own_library.members, pk=member_id).user
    if request.method != "POST":  # such as after a change of language
        return redirect("libraries:members")
    if link := passwords.first_link(actor, user):
        return _members_page(request, actor, MemberForm(), membership.Admission(user, is_new=True, link=link))
    messages.error(request, _("This account is no longer yours to hand over. The central office can help."))
    return redirect("libraries:members")


@member_view(Role.MANAGER)
@require_POST
def withdraw_invitation(request: HttpRequest, actor: Actor, invitation_id: int) -> HttpResponse:
    get_object_or_404(actor.own_library.invitations, pk=invitation_id).delete()
    messages.success(request, _("The invitation is withdrawn."))
    return redirect("libraries:members")


@login_required
@never_cache
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    """Its reader may belong to no library yet."""
    assert isinstance(request.user, User)
    found = invitations.invitation_for(request.user, secret)
    if found and "accept" in request.POST and invitations.accept(found):
        request.session[SESSION_KEY] = found.library.code
        messages.success(request, _("You are now a member of %s.") % found.library.name)
        return redirect("start")
    if found and "decline" in request.POST:
        found.delete()
        messages.success(request, _("You have declined the invitation."))
        return redirect("start")
    return render(request, "pages/library/invitation.html", {"invitation": found}, status=200 if found else 404)


@member_view(Role.MANAGER)
@require_POST
def change_member(request: HttpRequest, actor: Actor, member_id: int) -> HttpResponse:
    member = get_object_or_404(actor.own_library.members, pk=member_id)
    role = None if "remove" in request.POST else request.POST.get("role", "")
    try:
        membership.change_member(actor, member, role)
    except ValidationError as problem:
        messages.error(request, problem.messages[0])
        return redirect("libraries:members")
    messages.success(request, (_("%s has a new role.") if role else _("%s is no longer a member.")) % member.user)
    if role and role != member.role and passwords.is_kept_by(member.user, actor.own_library):
        messages.warning(request, _("The link for its password has ended. Pass on a new link."))
    return redirect("start" if member.user == actor.user else "libraries:members")
