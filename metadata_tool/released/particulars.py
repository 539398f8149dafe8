"""Release 1.0.0 had six of a holding's fields beside the record, as `Particulars`. This maps them onto the record."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

from crispy_forms.helper import FormHelper

_Record = TypeVar("_Record", bound=Any)


@dataclass(frozen=True)
class Particulars:
    licence_start: date | None = None
    licence_end: date | None = None
    trial: bool = False
    use_proxy: bool = True
    recommended: bool = False
    internal_note: str = ""

    def to_json(self) -> dict[str, Any]:
        return {key: v.isoformat() if isinstance(v, date) else v for key, v in vars(self).items()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Particulars":
        days = {key: date.fromisoformat(stored[key]) for key in ("licence_start", "licence_end") if stored.get(key)}
        return cls(**{**stored, **days})


KEYS = tuple(field.name for field in fields(Particulars))


def values_of(particulars: Particulars) -> dict[str, str]:
    """As a record has them. A migration uses this too."""
    values = {key: value or "" for key, value in particulars.to_json().items()}
    return values | {
        "trial": "yes" if particulars.trial else "",
        "use_proxy": "" if particulars.use_proxy else "no",
        "recommended": "yes" if particulars.recommended else "",
    }


def particulars_of(values: Mapping[str, Any]) -> Particulars:
    days = {key: values.get(key) or None for key in ("licence_start", "licence_end")}
    switches = {key: bool(values.get(key)) for key in ("trial", "recommended")}
    others = {"use_proxy": not values.get("use_proxy"), "internal_note": values.get("internal_note", "")}
    return Particulars.from_json(days | switches | others)


def with_particulars(record: _Record, particulars: Particulars | None) -> _Record:
    if particulars is None:
        return record
    changed: _Record = record.changed({k: v for k, v in values_of(particulars).items() if k in record.TABLE.by_key})
    return changed


class HoldingParticulars:
    data: Any

    @property
    def particulars(self) -> Particulars:
        return particulars_of(self.data)

    @particulars.setter
    def particulars(self, particulars: Particulars) -> None:
        values = self.data | values_of(particulars)
        self.data = {key: value for key, value in values.items() if value or key not in KEYS}
        vars(self).update(vars(particulars))


class FormParticulars:
    has_local: bool
    record: Any

    @property
    def particulars(self) -> Particulars | None:
        return particulars_of(vars(self.record)) if self.has_local else None

    @cached_property
    def helper(self) -> FormHelper:
        """For a template that renders the form with `{% crispy form %}`."""
        helper = FormHelper()
        helper.form_tag, helper.disable_csrf, helper.include_media = False, True, False
        return helper

    def clean_internal_note(self: Any) -> str:
        return str(self.cleaned_data["internal_note"])


class ChangesParticulars:
    def set_local(
        self: Any, holding: Any, values: dict[str, Any], particulars: Particulars | None = None, updated: str = ""
    ) -> None:
        """Like `Changes.set_own`, but the newer fields stay unless they are given."""
        table = holding.entry.table
        newer = {field.key for field in table.newer}
        kept = {key: value for key, value in holding.data.items() if key in newer}
        given = {k: v for k, v in values_of(particulars).items() if k in newer} if particulars else {}
        own = {key: value for key, value in (kept | values | given).items() if value or key not in given}
        self.set_own(holding, own, updated)
