"""Putting a changed value into the MARC field that it came from, so that the field's other subfields stay."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass

from metadata_tool.schema.numbers import compact_isbn

from .fields import DataField
from .publication_reading import SIMPLE, values_of

Grouped = tuple[str, DataField]
# For each group, the subfields that make up one value.
_CODES = {tag: tuple(keys) for tag, (_indicators, keys) in SIMPLE.items()} | {
    "100": ("ab", "0", "4e"),
    "245": ("anp", "b", "c"),
    "490": ("a", "v"),
    "502": ("a", "b", "c", "d"),
}
# Of these a record has several, each for another number, person, series or text.
_LISTS = ("020", "100", "246", "490", "500", "653")


@dataclass
class Mender:
    punctuated: bool
    kind: str

    def mended(self, kept: Iterable[Grouped], made: Iterable[Grouped], unchanged: set[str]) -> list[DataField]:
        listed = list(kept)
        fields = [field for group, field in listed if not group or group in unchanged]
        spare: dict[tuple[str, ...], deque[DataField]] = defaultdict(deque)
        for group, field in listed:
            if group in _CODES and group not in unchanged:
                spare[self._place(group, field, punctuated=self.punctuated)].append(field)
        for group, new in made:
            if group in unchanged:
                continue
            old = spare.get(self._place(group, new)) if spare else None
            fields.append(self._mend(group, old.popleft(), new) if old else new)
        return fields

    def _reading(self, group: str, field: DataField, codes: str, *, punctuated: bool = False) -> list[str]:
        only = DataField(
            "700" if field.tag[1:] == "00" else field.tag, "  ", [x for x in field.subfields if x[0] in codes]
        )
        values = values_of(group, only, punctuated=punctuated, kind=self.kind)
        return [compact_isbn(" ".join(text.split())) for _key, text in values if text]

    def _place(self, group: str, field: DataField, *, punctuated: bool = False) -> tuple[str, ...]:
        """The same for an old field and the new one that it is for."""
        if group not in _LISTS:
            return (group,)
        return group, *self._reading(group, field, _CODES[group][0], punctuated=punctuated)

    def _mend(self, group: str, old: DataField, new: DataField) -> DataField:
        subfields = list(old.subfields)
        for codes in _CODES[group]:
            if self._reading(group, old, codes, punctuated=self.punctuated) != self._reading(group, new, codes):
                at = next((at for at, (code, _text) in enumerate(subfields) if code in codes), len(subfields))
                subfields = [x for x in subfields if x[0] not in codes]
                subfields[at:at] = [x for x in new.subfields if x[0] in codes]
        # A title's indicators, and whether a person has the main entry, follow from the values.
        head = new if group in ("100", "245") else old
        return DataField(head.tag, head.indicators, subfields)
