from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from concordance.terms.vocabularies import Captions
from metadata_tool.catalogue.models import Kind
from metadata_tool.exchange.models import Delivery, Options
from metadata_tool.formats import FORMATS, READABLE
from metadata_tool.formats.shared.limits import LARGEST_FILE, file_too_large
from metadata_tool.formats.shared.source import ENCODING_NAMES
from metadata_tool.formats.tables.headings import heading_key
from metadata_tool.schema.publication import KINDS

from ..records.display import choice_captions

DEFAULT_KEYS = {
    Kind.RESOURCE: ("type", "access", "subjects", "languages"),
    Kind.PUBLICATION: ("archive_access", "languages"),
}


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_(
            "Excel, CSV, KOBV TXT, MetaLib XML, MARC, MAB or JSON. You see a preview before anything is stored."
        ),
        widget=forms.FileInput({"data-largest": LARGEST_FILE}),
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.fields["file"].widget.attrs["data-too-large"] = file_too_large().message.render(gettext)


class SettingsForm(forms.Form):
    """How the file is read, and what fills its gaps."""

    format = forms.ChoiceField(label=_("Format"), required=False)
    kind = forms.ChoiceField(label=_("Kind"), required=False)
    encoding = forms.ChoiceField(label=_("Character encoding"), required=False)
    suggest = forms.BooleanField(
        label=_("Suggest a subject for records without one"),
        required=False,
        help_text=_("From name and description. The preview shows each with its reason."),
    )
    complete = forms.BooleanField(
        label=_("This file is our complete list"),
        required=False,
        help_text=_("Holdings that it lacks will end. The preview lists them."),
    )

    def __init__(self, data: Any, delivery: Delivery, captions: Captions) -> None:
        options, summary = delivery.options, delivery.summary
        super().__init__(
            data, initial={key: getattr(options, key) for key in ("format", "kind", "encoding", "complete", "suggest")}
        )
        self.options, self.columns = options, summary.get("columns", [])
        found = FORMATS[summary["format"]].label if summary.get("format") and not options.format else ""
        self._choose("format", found, {name: FORMATS[name].label for name in READABLE})
        encoding = "" if options.encoding else summary.get("encoding", "")
        self._choose("encoding", ENCODING_NAMES.get(encoding, encoding.upper()), ENCODING_NAMES)
        self.holds = Kind(options.kind or summary.get("kind") or Kind.RESOURCE)
        self._choose("kind", "" if options.kind else str(self.holds.label), {k.value: str(k.label) for k in Kind})
        self.table = KINDS[self.holds].TABLE
        targets = [("", _("do not take over")), *((field.key, gettext(field.label)) for field in self.table.all)]
        for number, column in enumerate(self.columns):
            widget = forms.Select({"class": "form-select form-select-sm"})
            self.fields[f"column{number}"] = forms.ChoiceField(
                label=column["heading"],
                help_text=column["example"],
                choices=targets,
                required=False,
                initial=column["key"],
                widget=widget,
            )
        for key in DEFAULT_KEYS[self.holds]:
            field, given = self.table.by_key[key], [text for name, text in options.defaults if name == key]
            common: dict[str, Any] = {"label": gettext(field.label), "required": False}
            terms = list((captions.get(field.element) or choice_captions(field.choices)).items())
            self.fields[key] = (
                forms.MultipleChoiceField(
                    choices=terms, initial=given, widget=forms.SelectMultiple({"data-terms": field.most}), **common
                )
                if field.repeatable
                else forms.ChoiceField(choices=[("", "–"), *terms], initial=next(iter(given), ""), **common)
            )

    def _choose(self, name: str, found: str, choices: dict[str, str]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", _("found: %s") % found if found else _("find it from the content")), *choices.items()]

    def column_fields(self) -> list[forms.BoundField]:
        return [self[f"column{number}"] for number in range(len(self.columns))]

    def default_fields(self) -> list[forms.BoundField]:
        *first, last = DEFAULT_KEYS[self.holds]
        return [self[key] for key in (*first, *["suggest"] * (self.holds == Kind.RESOURCE), last)]

    def corrections(self) -> dict[str, str]:
        """Heading key -> field, where the user chose another than was found."""
        chosen = [(column, self.cleaned_data[f"column{number}"]) for number, column in enumerate(self.columns)]
        return {heading_key(column["heading"]): key for column, key in chosen if key != column["key"]}

    def changed_options(self) -> Options:
        given = self.cleaned_data
        defaults = [
            (key, text)
            for key in DEFAULT_KEYS[self.holds]
            for text in (given[key] if self.table.by_key[key].repeatable else [given[key]])
            if text and given["kind"] in ("", self.holds)
        ]
        reading = {key: given[key] for key in ("format", "kind", "encoding", "suggest")}
        # Answers go by the number of a record, which another format would give to another.
        answers = self.options.answers if given["format"] == self.options.format else {}
        columns = self.options.columns | self.corrections()
        return replace(
            self.options, **reading, complete=given["complete"], columns=columns, defaults=defaults, answers=answers
        )
