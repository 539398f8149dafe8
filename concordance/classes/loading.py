"""Store classes, mappings and word lists from a file. Loading again updates them, and doubles nothing."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from ..hierarchy import closing_edges
from ..models import Concept, ConceptLink, Mapping, Scheme
from ..reports import LoadReport
from . import abk
from .catchwords import index_concepts, store_translations
from .crosswalk import refresh_subjects
from .notations import ABK, DDC, LONGEST_NOTATION

_REFERENCE = re.compile(r"(.*?) ?\b(siehe auch|siehe|see also|see):? (.+)")


@dataclass
class Class:
    place: str
    notation: str
    uri: str = ""
    labels: dict[str, str] = field(default_factory=dict)
    catchwords: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # A kind of `ConceptLink`, or "narrower", and a notation or a URI.
    links: list[tuple[str, str]] = field(default_factory=list)


@transaction.atomic
def load_classes(name: str, classes: Iterable[Class], report: LoadReport) -> None:
    report.what, scheme = _("Classes"), Scheme.named(name)
    usable: dict[str, Class] = {}
    for found in classes:
        cause = _fault(scheme, found)
        if not cause and found.notation in usable:
            cause = _("The notation stands twice.")
        if cause:
            report.reject(f"{found.place} {found.notation}".strip(), cause)
        else:
            usable[found.notation] = found
    Concept.objects.bulk_create(
        [
            Concept(
                scheme=scheme,
                notation=x.notation,
                uri=x.uri[:300],
                labels=x.labels,
                catchwords="\n".join(x.catchwords),
                note="\n".join(x.notes),
            )
            for x in usable.values()
        ],
        500,
        update_conflicts=True,
        update_fields=["uri", "labels", "catchwords", "note"],
        unique_fields=["scheme", "notation"],
    )
    report.loaded = len(usable)
    _link(scheme, usable, report)
    index_concepts(scheme)
    refresh_subjects()


def _fault(scheme: Scheme, found: Class) -> str:
    if not 0 < len(found.notation) <= LONGEST_NOTATION:
        return _("A class needs a notation of up to %s characters.") % LONGEST_NOTATION
    try:
        if scheme.code == ABK:
            abk.parse(found.notation)
    except abk.BadNotation as problem:
        return str(problem)
    return "" if found.labels else _("The class has no label.")


def _given_links(
    scheme: Scheme, classes: dict[str, Class], keys: dict[str, int], report: LoadReport
) -> dict[tuple[int, str, int], str]:
    """Source, kind and target -> topic. `keys` has the stored classes by notation and by URI."""
    has_hierarchy = any(kind in ("broader", "narrower") for found in classes.values() for kind, _name in found.links)
    links: dict[tuple[int, str, int], str] = {}
    for notation, found in classes.items():
        implied = [] if has_hierarchy else [("broader", parent) for parent in _parents(scheme, notation, keys)]
        for kind, name in [*found.links, *implied]:
            if name not in keys:
                report.note(notation, _("It refers to “%s”, which is not in the classification.") % name[:200])
            elif kind == "narrower":
                links[keys[name], "broader", keys[notation]] = ""
            else:
                links[keys[notation], kind, keys[name]] = ""
        for kind, name, topic in _references(found.notes):
            if name in keys:
                links[keys[notation], kind, keys[name]] = topic[:300]
    return links


def _link(scheme: Scheme, classes: dict[str, Class], report: LoadReport) -> None:
    stored = list(scheme.concepts.values_list("pk", "notation", "uri"))
    keys = {name: pk for pk, *names in stored for name in names if name}
    links = _given_links(scheme, classes, keys, report)
    ConceptLink.objects.filter(source__pk__among=[keys[notation] for notation in classes]).delete()
    kept = list(ConceptLink.objects.filter(source__scheme=scheme).values_list("source", "kind", "target"))
    for link in kept:
        links.pop(link, None)
    notations = {pk: notation for pk, notation, _uri in stored}
    for source, target in closing_edges((a, b) for a, kind, b in [*kept, *links] if kind == "broader"):
        report.note(
            notations[source], _("“%s” as its broader term closes a cycle, and was left out.") % notations[target]
        )
        links.pop((source, "broader", target), None)
        ConceptLink.objects.filter(source=source, kind="broader", target=target).delete()
    ConceptLink.objects.bulk_create(
        (ConceptLink(source_id=a, kind=kind, target_id=b, topic=topic) for (a, kind, b), topic in links.items()), 500
    )


def _parents(scheme: Scheme, notation: str, known: dict[str, int]) -> list[str]:
    """Where a file gives no hierarchy, the notation tells it: 7.5a stands under 7.5, but 7.15 not under 7.1."""
    if scheme.code == ABK:
        parsed = abk.parse(notation)
        sides = [side.found_under() for side in (abk.Notation(parsed.parts), parsed.combined) if side]
        return [above[-1] for side in sides if (above := [x for x in side if x in known and x != notation])]
    decimal = scheme.code == DDC
    ends = [at for at in range(1, len(notation)) if decimal or not notation[at - 1 : at + 1].isdigit()]
    return [notation[:at] for at in ends if notation[:at] in known][-1:]


def _references(notes: list[str]) -> Iterator[tuple[str, str, str]]:
    """The Basisklassifikation has them in its notes: `Glasmalerei siehe: 21.12 <Glasmalerei>`."""
    for found in filter(None, map(_REFERENCE.match, notes)):
        for name in re.findall(r"(?<![\w.-])[0-9][\w.]*\w", re.sub("<[^>]*>", "", found[3])):
            yield "see_also" if " " in found[2] else "see", name, found[1]


@transaction.atomic
def load_mappings(mappings: Iterable[tuple[str, Mapping]], report: LoadReport) -> None:
    """Each comes with its place in the file."""
    report.what = _("Mappings")
    columns = "from_scheme_id", "from_notation", "to_scheme_id", "to_notation", "source"
    stored = {tuple(rest): pk for pk, *rest in Mapping.objects.values_list("pk", *columns)}
    usable = {}
    for place, mapping in mappings:
        try:
            mapping.clean()
        except ValidationError as problem:
            report.reject(place, problem.messages[0])
            continue
        mapping.set_bounds()
        report.loaded += 1
        usable[tuple(getattr(mapping, column) for column in columns)] = mapping
    Mapping.objects.filter(pk__among=[stored[key] for key in usable if key in stored]).delete()
    Mapping.objects.bulk_create(usable.values(), 500)
    refresh_subjects()


@transaction.atomic
def load_word_list(name: str, pairs: list[tuple[str, str]], report: LoadReport) -> None:
    report.what, report.loaded = _("Words"), len(pairs)
    store_translations(Scheme.named(name), pairs)
