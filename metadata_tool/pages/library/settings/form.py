"""The form of a library's settings. When it is shown again it has all that was entered, the chosen logo too."""

import base64
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from django import forms
from django.db.models import Model
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from metadata_tool.catalogue.library_settings import FACE_TEXTS, OWN_DETAILS, Overtaken, fingerprints, settings_of
from metadata_tool.libraries.face import logos
from metadata_tool.libraries.face.colours import USUAL, read_colour
from metadata_tool.libraries.face.models import MOST_LINKS, Face, web_url
from metadata_tool.libraries.models import Library

from .fields import AddressField, ColourField, ProxyField, SeenField, TextField, overtaken_note

_LINK_ROWS = [(f"link_label_{number}", f"link_url_{number}") for number in range(1, MOST_LINKS + 1)]


def _field(model: type[Model], name: str, kind: type[TextField] = TextField, **options: Any) -> Any:
    """With the model's label and limits."""
    column: Any = model._meta.get_field(name)
    checks = [check for check in column.validators if getattr(check, "code", "") != "max_length"]
    return column.formfield(form_class=kind, validators=checks, **options)


class SettingsForm(forms.Form):
    seen = SeenField()

    name = _field(Library, "name")
    short_name = _field(Library, "short_name")
    address = _field(Library, "address", widget=forms.Textarea({"rows": 2}))
    opening_hours_url = _field(Library, "opening_hours_url", AddressField)
    cd_rom_server_url = _field(Library, "cd_rom_server_url", AddressField)
    proxy_template = _field(
        Library,
        "proxy_template",
        ProxyField,
        label=_("Proxy prefix"),
        help_text=_(
            "Of EZproxy, HAN or OpenAthens, such as https://proxy.example.org/login?url=. "
            "We add {url} where the database's address goes."
        ),
    )

    logo = forms.FileField(
        label=_("Logo"),
        required=False,
        help_text=_("PNG, JPEG, WebP or GIF. A wide one suits the header best."),
        widget=forms.FileInput({"accept": "image/*", "data-largest": logos.LARGEST_FILE}),
    )
    # A browser cannot be given a chosen file back, so the page carries the picture until it is saved.
    chosen_logo = forms.CharField(required=False, widget=forms.HiddenInput)
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    colour = _field(Face, "colour", ColourField)
    picked_colour = forms.CharField(required=False)
    shown_colour = forms.CharField(required=False, widget=forms.HiddenInput)
    reset_colour = forms.BooleanField(label=_("Go back to the usual colour"), required=False)

    welcome = _field(Face, "welcome", widget=forms.Textarea({"rows": 4, "lang": "de"}))
    welcome_en = _field(Face, "welcome_en", widget=forms.Textarea({"rows": 4, "lang": "en"}))
    contact_name = _field(Face, "contact_name")
    contact_email = _field(Face, "contact_email", widget=forms.EmailInput)
    contact_phone = _field(Face, "contact_phone", widget=forms.TelInput)
    home_url = _field(Face, "home_url", AddressField, help_text=_("The portal's header leads back to it."))

    def __init__(self, library: Library, data: QueryDict | None = None, files: Any = None) -> None:
        self.library, self.stored = library, settings_of(library)
        self.picture: logos.Picture | None = None  # chosen, and not saved yet
        self.entered = data.copy() if data is not None else QueryDict(mutable=True)
        super().__init__(self.entered if data is not None else None, files, initial=self._initial())
        self.fields["logo"].widget.attrs["data-too-large"] = logos.too_large()
        for number, (label, url) in enumerate(_LINK_ROWS, 1):
            title = _("Link %(number)s: label") % {"number": number}
            self.fields[label] = TextField(label=title, max_length=60, required=False)
            title = _("Link %(number)s: address") % {"number": number}
            self.fields[url] = AddressField(label=title, max_length=300, required=False, validators=[web_url])
        if self.is_bound:
            self._settle_colour()

    def _initial(self) -> dict[str, Any]:
        initial = {name: self.stored[name] for name in (*OWN_DETAILS, *FACE_TEXTS)}
        for (label, url), link in zip(_LINK_ROWS, self.stored["links"], strict=False):
            initial |= {label: link["label"], url: link["url"]}
        colour = self.stored["colour"]
        return initial | {"seen": fingerprints(self.stored), "picked_colour": colour or USUAL, "shown_colour": colour}

    def _settle_colour(self) -> None:
        """Without JavaScript the picker and the typed colour can differ. The one that was changed counts."""
        typed, shown, picked = (self.entered.get(name, "") for name in ("colour", "shown_colour", "picked_colour"))
        if self.entered.get("reset_colour"):
            typed = ""
        elif typed == shown and read_colour(picked) and picked != (read_colour(shown) or USUAL):
            typed = picked
        self.entered["colour"] = self.entered["shown_colour"] = typed
        self.entered["picked_colour"] = read_colour(typed) or USUAL

    def link_rows(self) -> Iterator[tuple[forms.BoundField, forms.BoundField]]:
        return ((self[label], self[url]) for label, url in _LINK_ROWS)

    def clean_name(self) -> str:
        return self._unlike_others("name")

    def clean_short_name(self) -> str:
        return self._unlike_others("short_name")

    def _unlike_others(self, field: str) -> str:
        name: str = self.cleaned_data[field]
        others = Library.objects.exclude(pk=self.library.pk).values_list(field, flat=True)
        if name != self.stored[field] and name.casefold() in map(str.casefold, others):
            raise forms.ValidationError(_("Another library has this name."))
        return name

    def clean(self) -> None:
        self._read_logo()
        for row in _LINK_ROWS:
            label, url = (self.cleaned_data.get(name) for name in row)
            if url and label == "":
                self.add_error(row[0], _("Give the link a label."))
            if label and url == "":
                self.add_error(row[1], _("Give the link an address, or empty its label."))

    def _read_logo(self) -> None:
        upload, carried = self.cleaned_data.get("logo"), self.cleaned_data.get("chosen_logo")
        if upload:
            self._choose(upload)
        if carried and not self.picture and not self.cleaned_data["remove_logo"]:
            try:
                self._choose(BytesIO(base64.b64decode(carried)))
            except ValueError:
                self.add_error("logo", _("The picture is damaged or incomplete. Save it anew, and choose it again."))
        self.entered["chosen_logo"] = self.picture.base64 if self.picture else ""
        if self.picture:
            self.entered.pop("remove_logo", None)  # the new one takes the old one's place

    def _choose(self, file: Any) -> None:
        try:
            self.picture = logos.read_logo(file)
        except forms.ValidationError as problem:
            self.add_error("logo", problem)

    def wanted(self) -> dict[str, Any]:
        values = self.cleaned_data
        wanted = {name: values[name] for name in (*OWN_DETAILS, *FACE_TEXTS)}
        wanted["links"] = [{"label": values[label], "url": values[url]} for label, url in _LINK_ROWS if values[url]]
        if self.picture or values["remove_logo"]:
            wanted["logo"] = self.picture or ""
        return wanted

    def tell(self, overtaken: Overtaken) -> None:
        """Once the user has seen what the other saved, saving again replaces it."""
        self.entered["seen"] = SeenField().prepare_value(self.cleaned_data["seen"] | fingerprints(overtaken.stored))
        for name, stored in overtaken.stored.items():
            self.add_error(_LINK_ROWS[0][1] if name == "links" else name, overtaken_note(name, stored))
