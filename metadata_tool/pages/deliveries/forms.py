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

from ..records.display import field_captions

DEFAULT_KEYS = {
    Kind.RESOURCE: ("type", "access", "subjects", "languages", "licence_kind", "reach"),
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
        self.holds = Kind(options.kind or summary.get("kind") or Kind.RESOURCE)
        self.table = KINDS[self.holds].TABLE
        self._offer_readings(summary)
        self._add_columns()
        for key in DEFAULT_KEYS[self.holds]:
            self.fields[key] = self._default_field(key, captions)

    def _offer_readings(self, summary: dict[str, Any]) -> None:
        """Format, encoding and kind. Where the user has chosen none, the empty choice tells what was found."""
        options = self.options
        found = FORMATS[summary["format"]].label if summary.get("format") and not options.format else ""
        self._choose("format", found, {name: FORMATS[name].label for name in READABLE})
        encoding = "" if options.encoding else summary.get("encoding", "")
        self._choose("encoding", ENCODING_NAMES.get(encoding, encoding.upper()), ENCODING_NAMES)
        self._choose("kind", "" if options.kind else str(self.holds.label), {k.value: str(k.label) for k in Kind})

    def _add_columns(self) -> None:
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

    def _default_field(self, key: str, captions: Captions) -> forms.Field:
        field = self.table.by_key[key]
        given = [text for name, text in self.options.defaults if name == key]
        terms = list(field_captions(field, captions).items())
        common: dict[str, Any] = {"label": gettext(field.label), "required": False}
        if field.repeatable:
            widget = forms.SelectMultiple({"data-terms": field.most})
            return forms.MultipleChoiceField(choices=terms, initial=given, widget=widget, **common)
        return forms.ChoiceField(choices=[("", "–"), *terms], initial=given[0] if given else "", **common)

    def _choose(self, name: str, found: str, choices: dict[str, str]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", _("found: %s") % found if found else _("find it from the content")), *choices.items()]

    def column_fields(self) -> list[forms.BoundField]:
        return [self[f"column{number}"] for number in range(len(self.columns))]

    def default_fields(self) -> list[forms.BoundField]:
        keys = list(DEFAULT_KEYS[self.holds])
        if self.holds == Kind.RESOURCE:
            keys.insert(keys.index("subjects") + 1, "suggest")
        return [self[key] for key in keys]

    def corrections(self) -> dict[str, str]:
        """Heading key -> field, where the user chose another than was found."""
        chosen = [(column, self.cleaned_data[f"column{number}"]) for number, column in enumerate(self.columns)]
        return {heading_key(column["heading"]): key for column, key in chosen if key != column["key"]}

    def changed_options(self) -> Options:
        given = self.cleaned_data
        defaults = self._chosen_defaults() if given["kind"] in ("", self.holds) else []
        reading = {key: given[key] for key in ("format", "kind", "encoding", "suggest")}
        # Answers go by the number of a record, which another format would give to another.
        answers = self.options.answers if given["format"] == self.options.format else {}
        columns = self.options.columns | self.corrections()
        return replace(
            self.options, **reading, complete=given["complete"], columns=columns, defaults=defaults, answers=answers
        )

    def _chosen_defaults(self) -> list[tuple[str, str]]:
        defaults = []
        for key in DEFAULT_KEYS[self.holds]:
            chosen = self.cleaned_data[key]
            texts = chosen if self.table.by_key[key].repeatable else [chosen]
            defaults += [(key, text) for text in texts if text]
        return defaults
