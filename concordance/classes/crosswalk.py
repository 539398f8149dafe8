"""From a class of any scheme to the portal's subjects, through the mappings to the DDC."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q

from ..models import Concept, ConceptLink, DdcClass, Mapping, Scheme, Subject
from . import abk
from .notations import ABK, BK, DDC, RVK, SDNB, VETERINARY, VETERINARY_DDC, bounds, is_well_formed, split_class, tidy

_MOST_SUBJECTS = 3
_INVERSE = {"broad": "narrow", "narrow": "broad"}


@dataclass(frozen=True, slots=True)
class Counterpart:
    """A mapping, seen from one of its sides."""

    low: str
    high: str
    scheme: str
    notation: str
    kind: str
    source: str


def _sides(mappings: Iterable[Mapping], codes: dict[int, str]) -> Iterable[tuple[str, Counterpart]]:
    for x in mappings:
        start, end = codes[x.from_scheme_id], codes[x.to_scheme_id]
        yield start, Counterpart(x.from_low, x.from_high, end, x.to_notation, x.kind, x.source)
        yield end, Counterpart(x.to_low, x.to_high, start, x.from_notation, _INVERSE.get(x.kind, x.kind), x.source)


def _nearest(candidates: Iterable[Counterpart], low: str, high: str) -> list[Counterpart]:
    """Of the notations and ranges that hold this one, the narrowest."""
    holding = [found for found in candidates if found.low <= low and high <= found.high]
    start = max((found.low for found in holding), default="")
    end = min((found.high for found in holding if found.low == start), default="")
    return [found for found in holding if (found.low, found.high) == (start, end)]


def counterparts(scheme: str, notation: str) -> list[Counterpart]:
    low, high = bounds(scheme, notation)
    sides = (Q(**{f"{x}_scheme__code": scheme, f"{x}_low__lte": low, f"{x}_high__gte": high}) for x in ("from", "to"))
    found = _sides(Mapping.objects.filter(Q(*sides, _connector=Q.OR)), dict(Scheme.objects.values_list("pk", "code")))
    by_scheme: dict[str, list[Counterpart]] = {}
    for code, counterpart in found:
        listed = by_scheme.setdefault(counterpart.scheme, [])
        if code == scheme:
            listed.append(counterpart)
    return [counterpart for listed in by_scheme.values() for counterpart in _nearest(listed, low, high)]


class Crosswalk:
    """It reads all mappings once, when it is first asked."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, str], tuple[str, ...]] = {}

    @cached_property
    def _mappings(self) -> dict[tuple[str, str], list[Counterpart]]:
        """By scheme and first character."""
        found = defaultdict(list)
        codes = dict(Scheme.objects.values_list("pk", "code"))
        for code, counterpart in _sides(Mapping.objects.iterator(2000), codes):
            for initial in range(ord(counterpart.low[0]), ord(counterpart.high[0]) + 1):
                found[code, chr(initial)].append(counterpart)
        return found

    @cached_property
    def _broader(self) -> dict[tuple[str, str], list[str]]:
        found = defaultdict(list)
        links = ConceptLink.objects.filter(kind=ConceptLink.Kind.BROADER)
        for code, notation, parent in links.values_list("source__scheme__code", "source__notation", "target__notation"):
            found[code, notation].append(parent)
        return found

    @cached_property
    def _roll_up(self) -> dict[str, str]:
        third_level = dict(DdcClass.objects.values_list("notation", "subject__notation"))
        return third_level | {notation: notation for notation in Subject.objects.values_list("notation", flat=True)}

    def class_of(self, text: str) -> str:
        """The class that a delivered term names, with or without its scheme, if it leads to a subject."""
        typed = [(scheme, tidy(scheme, text)) for scheme in (BK, RVK)] if len(text) > 4 or text.isupper() else []
        for scheme, notation in [split_class(text.replace(":", "", 1)), *typed]:
            if is_well_formed(scheme, notation) and self.subjects(scheme, notation):
                return f"{scheme} {notation}"
        return ""

    def subjects(self, scheme: str, notation: str) -> tuple[str, ...]:
        """A class that is mapped to many DDC numbers gets the subjects that most of them lie in."""
        if (scheme, notation) not in self._known:
            self._known[scheme, notation] = ()  # a cycle ends here
            counts = self._counted(scheme, notation, hops=2)
            best = [key for key, n in counts.most_common(_MOST_SUBJECTS) if 2 * n >= max(counts.values())]
            self._known[scheme, notation] = (
                tuple(best) or self._from_kin(scheme, notation) or self._from_above(scheme, notation)
            )
        return self._known[scheme, notation]

    def _counted(self, scheme: str, notation: str, hops: int) -> Counter[str]:
        if scheme in (DDC, SDNB):
            number = VETERINARY if notation.startswith(VETERINARY_DDC) else notation[:3].ljust(3, "0")
            return Counter([self._roll_up[number]] if number in self._roll_up else [])
        low, high = bounds(scheme, notation)
        candidates = self._mappings.get((scheme, low[:1]), []) if hops else []
        in_ddc = [x for x in candidates if x.scheme in (DDC, SDNB)]
        found = _nearest(in_ddc, low, high) or _nearest(candidates, low, high)
        if not found and scheme == BK and notation.endswith(".00"):  # a main class, by those below it
            found = [x for x in candidates if x.low.startswith(notation[:3])]
        return sum((self._counted(x.scheme, x.notation, hops - 1) for x in found), Counter())

    def _from_kin(self, scheme: str, notation: str) -> tuple[str, ...]:
        """The BK's main classes mix subjects, so what the mapped neighbours of a class agree on says more."""
        if scheme != BK or notation[3:] == "00":
            return ()
        mapped = [x.low for x in self._mappings.get((BK, notation[:1]), [])]
        near = sorted({low for low in mapped if low[:3] == notation[:3] and low[3:] not in ("", "00")})
        at = bisect(near, notation)
        sides = [set(self._counted(BK, other, hops=2)) for other in near[max(at - 1, 0) : at + 1]]
        return tuple(sorted(set.intersection(*sides)))[:_MOST_SUBJECTS] if sides else ()

    def _from_above(self, scheme: str, notation: str) -> tuple[str, ...]:
        parents = self._broader.get((scheme, notation), [])
        if scheme == BK and not parents:
            parents = [f"{notation[:2]}.00"]
        elif scheme == ABK:
            try:
                parents = [above for above in abk.parse(notation).found_under() if len(above) == 2]
            except abk.BadNotation:
                parents = []
        return tuple(dict.fromkeys(key for parent in parents for key in self.subjects(scheme, parent)))


def refresh_subjects() -> None:
    """Note on each class where it leads."""
    crosswalk, changed = Crosswalk(), defaultdict(list)
    for pk, scheme, notation, stored in Concept.objects.values_list("pk", "scheme__code", "notation", "subjects"):
        if (subjects := "|".join(crosswalk.subjects(scheme, notation)[:20])) != stored:
            changed[subjects].append(pk)
    for subjects, keys in changed.items():
        Concept.objects.filter(pk__among=keys).update(subjects=subjects)
