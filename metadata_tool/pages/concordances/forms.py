"""Forms that map terms. The preview of a delivery uses them too."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from concordance.models import TERM_LENGTH
from concordance.terms.suggestions import Suggester
from metadata_tool.exchange.incoming.mappings import Mappings
from metadata_tool.schema.text import clean_line

TERMS_A_PAGE = 60


class TermForm(forms.Form):
    """One source term with its targets. Inward these are the portal's terms, outward free text."""

    term = forms.CharField(max_length=TERM_LENGTH, widget=forms.HiddenInput)
    none = forms.BooleanField(
        label=_("no equivalent"), required=False, widget=forms.CheckboxInput({"class": "form-check-input"})
    )

    def __init__(self, data: Any, captions: dict[str, str], *, inward: bool, **options: Any) -> None:
        super().__init__(data, **options)
        self.captions, self.inward = captions, inward
        self.count, self.suggestions = 0, list[tuple[str, str]]()
        term = self["term"].value() or ""
        self.label = term if inward else captions.get(term, term)
        attrs = {"aria-label": (_("Mapping: %s") % self.label).rstrip(": ")}
        if inward:
            widget = forms.SelectMultiple(attrs | {"class": "form-select", "data-terms": 20})
            self.fields["targets"] = forms.MultipleChoiceField(
                choices=list(captions.items()), required=False, widget=widget
            )
        else:
            text = forms.TextInput(attrs | {"class": "form-control"})
            self.fields["targets"] = forms.CharField(required=False, widget=text)

    def mapping(self) -> Mappings:
        """Nothing where the user left the term open, or the input cannot be used."""
        if not self.is_valid():
            return {}
        targets: tuple[str, ...] = ()
        if not self.cleaned_data["none"]:
            given = self.cleaned_data["targets"]
            named = given if self.inward else [clean_line(part) for part in given.split("|")]
            targets = tuple(dict.fromkeys(filter(None, named)))
            if not targets:
                return {}
        return checked({self.cleaned_data["term"]: targets}, self.captions, inward=self.inward)


def checked(mappings: Mappings, captions: dict[str, str], inward: bool) -> Mappings:
    """Only the mappings whose portal side is a term of the portal, and whose library side fits."""

    def fits(own_term: str) -> bool:
        return 0 < len(own_term) <= TERM_LENGTH and own_term == clean_line(own_term)

    def is_usable(term: str, targets: tuple[str, ...]) -> bool:
        if inward:
            return fits(term) and all(key in captions for key in targets)
        return term in captions and all(map(fits, targets))

    spaced = {clean_line(term): targets for term, targets in mappings.items()}
    return {term: targets for term, targets in spaced.items() if is_usable(term, targets or ())}


def open_forms(
    terms: Iterable[tuple[str, int]], element: str, captions: dict[str, str], *, inward: bool
) -> list[TermForm]:
    """A form for each term. Inward, a sure suggestion is preselected."""
    suggester, found = Suggester(element) if inward else None, []
    for number, (term, count) in enumerate(terms):
        suggested = suggester.suggest(term) if suggester else []
        initial = {"term": term, "targets": [key for key, sure in suggested if sure] if inward else ""}
        form = TermForm(None, captions, inward=inward, prefix=f"{element}{number}", initial=initial)
        form.count, form.suggestions = count, [(key, captions[key]) for key, _sure in suggested if key in captions]
        found.append(form)
    return found


def chosen_forms(chosen: Mapping[str, list[str]], element: str, captions: dict[str, str]) -> list[TermForm]:
    """For terms that someone has mapped inward."""
    found = []
    for number, (term, keys) in enumerate(chosen.items()):
        initial = {"term": term, "targets": keys, "none": not keys}
        found.append(TermForm(None, captions, inward=True, prefix=f"{element}-chosen{number}", initial=initial))
    return found


def _prefixes(data: Any, element: str) -> list[str]:
    return [name.removesuffix("-term") for name in data if name.startswith(element) and name.endswith("-term")]


def posted_terms(data: Any, element: str) -> list[str]:
    """Those that had a form on the page, whether it was filled or not."""
    return [clean_line(data[f"{prefix}-term"]) for prefix in _prefixes(data, element)]


def posted_mappings(data: Any, element: str, captions: dict[str, str], *, inward: bool) -> Mappings:
    found = (TermForm(data, captions, inward=inward, prefix=prefix).mapping() for prefix in _prefixes(data, element))
    return {term: targets for mapping in found for term, targets in mapping.items()}


def confirmed_mappings(text: str, captions: dict[str, str], *, inward: bool) -> Mappings:
    """What a preview sends back."""
    try:
        sent = {str(term): None if new is None else tuple(map(str, new)) for term, new in json.loads(text).items()}
    except (ValueError, TypeError, AttributeError, RecursionError):
        return {}
    return checked(sent, captions, inward=inward)


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"), help_text=_("Two columns, the library's term first: TXT, CSV, XLSX, XLS or ODS.")
    )
    replace = forms.BooleanField(label=_("Remove the terms that the file does not name"), required=False)
