from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from concordance.models import Direction, Row


class RowForm(forms.ModelForm):
    portal_term = forms.ChoiceField(label=_("Portal's term"), required=False)

    class Meta:
        model = Row
        fields = ("library_term", "portal_term", "no_equivalent", "note")

    def __init__(self, *args: Any, direction: str, terms: dict[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.direction = direction
        field = self.fields["portal_term"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", "–"), *terms.items()]

    def clean(self) -> None:
        super().clean()
        sides = ["library_term", "portal_term"]
        source, target = sides if self.direction == Direction.IN else reversed(sides)
        if not self.cleaned_data.get(source) and source not in self.errors:
            self.add_error(source, _("A row needs the term that it translates."))
        if self.cleaned_data.get(target) and self.cleaned_data.get("no_equivalent"):
            self.add_error(target, _("Either give a term, or tick “no equivalent”."))
