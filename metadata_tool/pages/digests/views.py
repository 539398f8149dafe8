"""A member's choice of digest, and the links of a digest that is about several libraries."""

from urllib.parse import quote

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from metadata_tool.digests import subscribing
from metadata_tool.digests.models import Topic
from metadata_tool.libraries.actors import Actor, libraries_of
from metadata_tool.libraries.mail import has_mail_server

from ..access import SESSION_KEY, member_view


class DigestForm(forms.Form):
    is_on = forms.BooleanField(label=_("Send me the digest"), required=False)
    address = forms.EmailField(
        label=_("E-mail address"),
        help_text=_("Only for the digest. Links for a forgotten password go to your account's address."),
        required=False,
        max_length=254,
    )
    language = forms.ChoiceField(label=_("Language of the e-mail"), choices=settings.LANGUAGES)
    topics = forms.MultipleChoiceField(
        label=_("Tell me of"), choices=Topic, widget=forms.CheckboxSelectMultiple, required=False
    )
    use_required_attribute = False


@member_view()
def choose(request: HttpRequest, actor: Actor) -> HttpResponse:
    assert actor.user is not None
    subscription = subscribing.subscription_of(actor.user)
    initial = {
        "is_on": subscription.is_on,
        "address": subscription.address,
        "language": subscription.language or get_language(),
        "topics": subscription.topics,
    }
    form = DigestForm(request.POST or None, initial=initial)
    if form.is_valid():
        try:
            subscribing.choose(actor.user, site=f"{request.scheme}://{request.get_host()}", **form.cleaned_data)
        except ValidationError as problem:
            form.add_error(None, problem)
        else:
            is_on = form.cleaned_data["is_on"]
            messages.success(request, _("The digest is switched on.") if is_on else _("The digest is switched off."))
            return redirect("digests:settings")
    context = {
        "form": form,
        "subscription": subscription,
        "libraries": [member.library for member in subscribing.memberships_of(actor.user)],
        "has_mail_server": has_mail_server(),
    }
    return render(request, "pages/digests/settings.html", context)


@member_view()
def follow(request: HttpRequest, actor: Actor, code: str, page: str = "") -> HttpResponse:
    """Act for this library, and go on to a page of the tool."""
    assert actor.user is not None
    library = get_object_or_404(libraries_of(actor.user), code=code.replace("\0", ""))
    if library != actor.library:
        request.session[SESSION_KEY] = library.code
    return redirect(reverse("start") + quote(page))
