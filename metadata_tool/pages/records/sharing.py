"""Rights, and handing a resource over."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from metadata_tool.catalogue import operations
from metadata_tool.catalogue import rights as catalogue_rights
from metadata_tool.catalogue.models import Entry, Level
from metadata_tool.catalogue.rights import require
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Role

from ..access import member_view
from .actions import attempt, posted_version

_GENERAL = (
    (Level.READ, _("Read: they see it in the tool.")),
    (Level.COPY, _("Adopt and copy: they also receive it in downloads.")),
    (Level.WRITE, _("Edit: they may also change the shared description.")),
)


class RightsForm(forms.Form):
    general = forms.TypedChoiceField(
        label=_("All libraries may"), choices=_GENERAL, coerce=int, widget=forms.RadioSelect
    )

    def __init__(self, data: Any, entry: Entry) -> None:
        super().__init__(data, initial={"general": entry.general_level})
        named = operations.named_levels(entry)
        choices = [(Level.NONE, _("as all libraries")), *Level.choices[1:]]
        self.libraries = sorted(Library.objects.exclude(pk=entry.owner_id), key=lambda library: library not in named)
        for library in self.libraries:
            self.fields[library.code] = forms.TypedChoiceField(
                label=f"{library} ({library.code})",
                choices=choices,
                coerce=int,
                required=False,
                initial=named.get(library, Level.NONE),
                widget=forms.Select({"class": "form-select form-select-sm"}),
            )

    def library_fields(self) -> list[forms.BoundField]:
        return [self[library.code] for library in self.libraries]

    def named(self) -> dict[Library, int]:
        return {library: self.cleaned_data[library.code] or Level.NONE for library in self.libraries}


@member_view(Role.MANAGER)
def rights(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing = catalogue_rights.standing(actor, identifier)
    require(standing.may_manage)
    form = RightsForm(request.POST or None, standing.entry)
    if form.is_valid():
        levels = form.cleaned_data["general"], form.named()
        version, success = posted_version(request), str(_("The rights are saved."))
        if attempt(request, lambda: operations.set_rights(actor, identifier, version, *levels), success):
            return redirect(standing.entry)
    return render(request, "pages/records/rights.html", {"now": standing, "form": form})


class HandOverForm(forms.Form):
    def __init__(self, data: Any, entry: Entry) -> None:
        super().__init__(data)
        others = Library.objects.exclude(pk=entry.owner_id)
        self.fields["library"] = forms.ModelChoiceField(
            others, label=_("New owner"), to_field_name="code", empty_label=_("Please choose")
        )


@member_view(Role.MANAGER)
def hand_over(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    standing = catalogue_rights.standing(actor, identifier)
    require(standing.may_manage)
    form = HandOverForm(request.POST or None, standing.entry)
    if form.is_valid():
        library, version = form.cleaned_data["library"], posted_version(request)
        success = _("The description now belongs to %s.") % library
        if attempt(request, lambda: operations.hand_over(actor, identifier, version, library), success):
            still_readable = Entry.objects.allowing(actor).filter(pk=standing.entry.pk).exists()
            return redirect(standing.entry if still_readable else f"{standing.entry.kind}s:catalogue")
    return render(request, "pages/records/hand_over.html", {"now": standing, "form": form})
