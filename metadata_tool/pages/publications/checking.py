"""Checking against the DNB's rules: the open form, and anyone's file."""

from itertools import islice
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from metadata_tool.exchange.wording import refusal_text
from metadata_tool.formats.dnb import HOTFOLDER, OAI, check_file
from metadata_tool.formats.shared.limits import UnreadableFile
from metadata_tool.formats.shared.source import Source
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.schema.findings import has_error

from ..access import member_view
from .detail import publication_standing
from .form import PublicationForm

_MOST_SHOWN = 500


@member_view(Role.EDITOR)
@require_POST
def check_form(request: HttpRequest, actor: Actor) -> HttpResponse:
    identifier = request.GET.get("record")
    stored = publication_standing(actor, identifier).record if identifier else None
    form = PublicationForm(request.POST, library=actor.own_library, stored=stored, local=True)
    if (checklist := form.checklist()) is None:
        return HttpResponse()
    return render(request, "pages/publications/dnb_sheet.html", {"checklist": checklist})


class CheckForm(forms.Form):
    file = forms.FileField(label=_("MARCXML file"), help_text=_("It is only checked. Nothing of it is stored."))
    via = forms.ChoiceField(
        label=_("Way of delivery"),
        choices=[(HOTFOLDER, "Hotfolder"), (OAI, _("OAI-PMH: each record needs its Transfer-URL"))],
        initial=HOTFOLDER,
        widget=forms.RadioSelect,
    )


@member_view()
def check_upload(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = CheckForm(request.POST, request.FILES) if request.method == "POST" else CheckForm()
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        try:
            checked = list(check_file(Source(form.cleaned_data["file"].file), form.cleaned_data["via"]))
        except UnreadableFile as problem:
            form.add_error("file", refusal_text(problem))
        else:
            remarked = sorted((x for x in checked if x.findings), key=lambda x: not has_error(x.findings))
            context |= {
                "name": form.cleaned_data["file"].name,
                "records": len(checked),
                "faulty": sum(1 for x in checked if has_error(x.findings)),
                "remarked": list(islice(remarked, _MOST_SHOWN)),
                "further": max(len(remarked) - _MOST_SHOWN, 0),
            }
    return render(request, "pages/publications/check.html", context)
