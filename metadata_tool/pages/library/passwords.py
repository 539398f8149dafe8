"""Django's pages for a forgotten password, with our rules for links."""

from collections.abc import Iterator
from typing import Any

from django.contrib.auth import forms, views
from django.http import HttpResponse

from metadata_tool.libraries.passwords import link_tokens, may_get_link_by_mail, note_password_set


class _AddressForm(forms.PasswordResetForm):
    def get_users(self, email: str) -> Iterator[Any]:
        users: Any = super().get_users(email)
        return filter(may_get_link_by_mail, users)


class AskForLink(views.PasswordResetView):
    form_class = _AddressForm
    token_generator = link_tokens


class SetPassword(views.PasswordResetConfirmView):
    token_generator = link_tokens

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        note_password_set(form.user)
        return response
