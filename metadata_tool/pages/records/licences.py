"""Renewing a licence, and the central office's form for one that many libraries share."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from metadata_tool.catalogue import licences, rights
from metadata_tool.catalogue.errors import Invalid
from metadata_tool.catalogue.models import Entry, Holding
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Role
from metadata_tool.schema.fields import FIELD, Shape

from ..access import member_view
from .actions import posted_version, refusal_as_message
from .display import Shown, choice_captions
from .form.widgets import SwitchField, text_input
from .groups import LICENCE


@member_view(Role.EDITOR)
@require_POST
def renew(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    with refusal_as_message(request):
        holding = licences.renew(actor, identifier, posted_version(request, "holding_version"))
        messages.success(request, _renewed(holding))
    return redirect("start" if "from_start" in request.POST else rights.standing(actor, identifier).entry)


def _renewed(holding: Holding) -> str:
    record = holding.record
    shown = (Shown.of(record, key, {}) for key in ("licence_end", "cancel_by") if record[key])
    texts = [
        gettext("The licence for “%s” is renewed by a year.") % record.name,
        *(f"{x.label}: {x.texts[0]}." for x in shown),
    ]
    if holding.trial:
        texts.append(gettext("It is still marked as a trial."))
    return " ".join(texts)


@member_view(Role.EDITOR)
@require_POST
def acknowledge(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    licences.acknowledge_licence(actor, identifier, posted_version(request, "holding_version"))
    return redirect("start")


class LicenceForm(forms.Form):
    libraries = forms.ModelMultipleChoiceField(
        Library.objects,
        label=_("Libraries"),
        to_field_name="code",
        error_messages={"required": _("Please tick at least one library.")},
    )

    def __init__(self, data: Any, entry: Entry) -> None:
        licence, libraries = licences.last_licence(entry)
        super().__init__(data, initial={**licence, "libraries": [library.code for library in libraries]})
        self.entry = entry
        for key in LICENCE.keys:
            self.fields[key] = self._field(key)
            vars(self[key])["spec"] = FIELD[key]

    @staticmethod
    def _field(key: str) -> forms.Field:
        field = FIELD[key]
        common: dict[str, Any] = {"label": gettext(field.label), "required": False}
        if field.shape is Shape.SWITCH:
            return SwitchField(field, **common)
        if not field.choices:
            return forms.CharField(widget=text_input(field, {"class": "form-control"}), **common)
        captions = choice_captions(field.choices)
        if key == "licence_kind":
            choices = [(code, captions[code]) for code in licences.CENTRAL_KINDS]
        else:
            choices = [("", gettext("as each library has it")), *captions.items()]
        return forms.ChoiceField(choices=choices, widget=forms.Select({"class": "form-select"}), **common)

    def licence_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "libraries"]

    def library_rows(self) -> list[tuple[Library, bool, Holding | None]]:
        """Each library, whether it is ticked, and the holding that it has now."""
        holdings = {holding.library_id: holding for holding in self.entry.holdings.filter(active=True)}
        ticked = set(self["libraries"].value() or ())
        return [(library, library.code in ticked, holdings.get(library.pk)) for library in Library.objects.all()]


@member_view(Role.EDITOR)
def enter(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing = rights.standing(actor, identifier)
    rights.require(standing.may_license)
    form = LicenceForm(request.POST or None, standing.entry)
    if form.is_valid():
        try:
            count = licences.license_for(actor, identifier, form.cleaned_data["libraries"], form.cleaned_data)
        except Invalid as problem:
            for finding in problem.findings:
                form.add_error(finding.field, finding.message.render(gettext))
        else:
            messages.success(request, _entered(count))
            return redirect(standing.entry)
    return render(request, "pages/records/licence.html", {"now": standing, "form": form})


def _entered(count: int) -> str:
    if not count:
        return gettext("These libraries have this licence already.")
    text = ngettext(
        "The licence is entered for %s library, which is told on its start page.",
        "The licence is entered for %s libraries. Each is told on its start page.",
        count,
    )
    return text % count
