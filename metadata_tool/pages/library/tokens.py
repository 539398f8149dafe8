"""The page on which managers issue and revoke their library's tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role, Token

from ..access import member_view


class TokenForm(forms.Form):
    label = forms.CharField(label=_("Purpose"), max_length=100, help_text=_("Such as: nightly download for the OPAC."))
    can_write = forms.BooleanField(label=_("The token may also change our records"), required=False)
    for_dnb = forms.BooleanField(
        label=_("It is for the Deutsche Nationalbibliothek"),
        required=False,
        help_text=_("It then opens only OAI-PMH, with our Transfer-URLs, and our attached files."),
    )


@member_view(Role.MANAGER)
def tokens(request: HttpRequest, actor: Actor) -> HttpResponse:
    form, secret = TokenForm(request.POST or None), ""
    if form.is_valid():
        form, secret = TokenForm(), Token.issue(actor.own_library, **form.cleaned_data)
    example = request.build_absolute_uri(reverse("export", args=[actor.own_library.code, "metalib"]))
    context = {"form": form, "secret": secret, "example": example, "tokens": actor.own_library.tokens.all()}
    return render(request, "pages/library/tokens.html", context)


@member_view(Role.MANAGER)
@require_POST
def revoke_token(request: HttpRequest, actor: Actor, token_id: int) -> HttpResponse:
    get_object_or_404(actor.own_library.tokens, pk=token_id).delete()
    messages.success(request, _("The token is revoked."))
    return redirect("libraries:tokens")
