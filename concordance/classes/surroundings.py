"""One class with what surrounds it. Its scheme need not be loaded."""

from functools import cached_property

from ..models import Concept, ConceptLink, DdcClass
from . import abk
from .catchwords import among_classes
from .crosswalk import Counterpart, Crosswalk, counterparts
from .notations import ABK, BK, DDC, split_class

_MOST_BELOW, _DEEPEST = 600, 8


class ClassView:
    def __init__(self, value: str) -> None:
        self.code, self.notation = split_class(value)
        self.value = f"{self.code} {self.notation}"
        self.concept = Concept.objects.filter(among_classes([value])).select_related("scheme").first()

    @cached_property
    def parsed(self) -> abk.Notation | None:
        try:
            return abk.parse(self.notation) if self.code == ABK else None
        except abk.BadNotation:
            return None

    @cached_property
    def explanation(self) -> str:
        """Of an ABK notation. The ABK is built on the Basisklassifikation, so that names its main classes at need."""
        if self.parsed is None:
            return ""
        above = self.parsed.found_under()
        values = [f"{ABK} {notation}" for notation in above] + [f"{BK} {x}.00" for x in above if len(x) == 2]
        labels = {x.value: x.label for x in Concept.objects.filter(among_classes(values)).select_related("scheme")}
        return self.parsed.explain(
            lambda x: labels.get(f"{ABK} {x}") or labels.get(f"{BK} {x}.00", "").removesuffix(": Allgemeines")
        )

    @cached_property
    def label(self) -> str:
        if self.concept:
            return self.concept.label
        ddc = DdcClass.objects.filter(notation=self.notation).first() if self.code == DDC else None
        return ddc.label if ddc else self.explanation

    @cached_property
    def subjects(self) -> list[str]:
        if self.concept:
            return [subject for subject in self.concept.subjects.split("|") if subject]
        return list(Crosswalk().subjects(self.code, self.notation)) if self.notation else []

    @cached_property
    def counterparts(self) -> list[Counterpart]:
        return counterparts(self.code, self.notation)

    def covered(self) -> list[str]:
        """Itself, the classes below it, and its counterparts in other schemes."""
        below: dict[int, str] = {}
        level = [self.concept.pk] if self.concept else []
        for _depth in range(_DEEPEST):
            links = ConceptLink.objects.filter(kind=ConceptLink.Kind.BROADER, target__in=level)
            found = dict(links.values_list("source", "source__notation")[: max(_MOST_BELOW - len(below), 0)])
            level, below = list(found.keys() - below.keys()), below | found
        others = [f"{found.scheme} {found.notation}" for found in self.counterparts]
        return [self.value, *(f"{self.code} {notation}" for notation in below.values()), *others]
