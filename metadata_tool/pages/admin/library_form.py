"""The admin's form for a library, whose managers may be changing it at the same time."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from metadata_tool.catalogue.library_settings import DETAILS, Overtaken, changes_in, fingerprints, locked, settings_of

from ..library.settings.fields import ProxyField, SeenField, overtaken_note
from .inviting import ManagerForm

# What the central office can clear of a face: a label, and the settings as they are when empty.
_PARTS: dict[str, tuple[Any, dict[str, Any]]] = {
    "logo": (_("Logo"), {"logo": ""}),
    "colour": (_("Colour"), {"colour": ""}),
    "welcome": (_("Welcome text"), {"welcome": "", "welcome_en": ""}),
    "contact": (_("Contact"), {"contact_name": "", "contact_email": "", "contact_phone": ""}),
    "links": (_("Links"), {"home_url": "", "links": []}),
}


class LibraryForm(forms.ModelForm):
    seen = SeenField()
    clear = forms.MultipleChoiceField(
        label=_("Remove"),
        choices=[(part, label) for part, (label, _empty) in _PARTS.items()],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    class Meta:
        field_classes = {"proxy_template": ProxyField}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["seen"] = fingerprints(settings_of(self.instance))

    def wanted(self) -> dict[str, Any]:
        wanted = {name: getattr(self.instance, name) for name in DETAILS}
        for part in self.cleaned_data["clear"]:
            wanted |= _PARTS[part][1]
        return wanted

    def full_clean(self) -> None:
        """The admin checks and saves in one transaction, so the lock holds until the save."""
        super().full_clean()
        if not (self.instance.pk and self.is_valid()):
            return
        seen = self.cleaned_data["seen"]
        try:
            changes_in(self.wanted(), seen=seen, stored=settings_of(locked(self.instance)))
        except Overtaken as overtaken:
            entered: Any = self.data
            self.data = entered = entered.copy()
            entered["seen"] = SeenField().prepare_value(seen | fingerprints(overtaken.stored))
            for name, stored in overtaken.stored.items():
                self.add_error(name if name in DETAILS else "clear", overtaken_note(name, stored))


class NewLibraryForm(LibraryForm, ManagerForm):
    """A library with its first manager."""
