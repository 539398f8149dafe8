"""The index of chains, the pages of headings, and the way from a word to a class."""

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from concordance.classes.catchwords import among_classes, find_classes
from concordance.classes.crosswalk import Counterpart
from concordance.classes.notations import NAMES, is_well_formed
from concordance.classes.surroundings import ClassView
from concordance.headings.authority import type_ahead
from concordance.models import Concept, ConceptLink, Heading, Mapping, Relation, Scheme
from concordance.words.spelling import fold
from metadata_tool.search.index.keys import FIRST_LOCAL
from metadata_tool.search.models import ChainEntry
from metadata_tool.search.names import LONGEST_QUERY
from metadata_tool.search.thesaurus import heading_probe

from .rows import rows_for
from .search.restrictions import class_probes, in_any
from .search.results import typed_query
from .site import Site, public_view

_SHOWN = 10


@public_view
def chains(site: Site) -> HttpResponse:
    text = typed_query(site)[:LONGEST_QUERY]
    entries = ChainEntry.objects.filter(filed__gte=fold(text))
    if site.library:
        entries = entries.filter(card__among=list(site.all_cards.keys))
    else:
        entries = entries.filter(card__lt=FIRST_LOCAL)
    lines = (
        entries.values("filed", "printed", "chain")
        .annotate(count=Count("card", distinct=True))
        .order_by("filed", "chain")
    )
    page = Paginator(lines, 60).get_page(site.request.GET.get("page"))
    return site.render(
        "chains",
        {"q": text, "page": page, "names": [name for name in type_ahead(text) if not name.heading.proposed_by]},
    )


@public_view
def heading(site: Site, pk: int) -> HttpResponse:
    found = get_object_or_404(Heading, pk=pk)
    groups = _relatives(found)
    count, first = in_any(site.all_cards, [heading_probe([found.link])], _SHOWN)
    if found.proposed_by and not count:
        raise Http404  # it may come from a draft
    context = {
        "heading": found,
        "synonyms": found.names.filter(preferred=False),
        "groups": [(label, others) for label, others in groups.items() if others],
        "has_narrower": bool(groups[_("Narrower terms")]),
        "concepts": Concept.objects.filter(among_classes(found.classes)).select_related("scheme"),
        "count": count,
        "rows": rows_for(site, first),
    }
    return site.render("heading", context)


def _relatives(found: Heading) -> dict[str, list[Heading | None]]:
    """By what they are to this heading, in the order of the page."""
    # For each kind of relation, what its target is called, and what its source.
    labels: dict[str, tuple[str, str]] = {
        Relation.Kind.BROADER: (_("Broader terms"), _("Narrower terms")),
        Relation.Kind.RELATED: (_("Related terms"), _("Related terms")),
        Relation.Kind.EARLIER: (_("Earlier name"), _("Later name")),
        Relation.Kind.COMBINE: (_("Use the combination of"), _("In combination for")),
    }
    groups: dict[str, list[Heading | None]] = {label: [] for pair in labels.values() for label in pair}
    for relation in found.relations.exclude(target=None).select_related("target"):
        as_target, _as_source = labels[relation.kind]
        groups[as_target].append(relation.target)
    for relation in found.inverse.select_related("source").order_by("source__text")[:500]:
        _as_target, as_source = labels[relation.kind]
        groups[as_source].append(relation.source)
    return {label: list(dict.fromkeys(others)) for label, others in groups.items()}


@public_view
def classes(site: Site) -> HttpResponse:
    text = typed_query(site)[:LONGEST_QUERY]
    if text:
        abk = ClassView(text if text.lower().startswith("abk ") else f"abk {text}")
        return site.render("classes", {"q": text, "found": find_classes(text), "abk": abk if abk.parsed else None})
    tops = (
        Concept.objects.exclude(links__kind=ConceptLink.Kind.BROADER)
        .select_related("scheme")
        .order_by("scheme__name", "notation")
    )
    return site.render("classes", {"tops": tops[:400]})


@public_view
def one_class(site: Site, scheme: str, notation: str) -> HttpResponse:
    view = ClassView(f"{scheme} {notation}".replace("\0", ""))
    concept, names = view.concept, NAMES | dict(Scheme.objects.values_list("code", "name"))
    if not (
        concept
        or view.parsed
        or (view.code in names and view.code != "abk" and is_well_formed(view.code, view.notation))
    ):
        raise Http404
    links = list(concept.links.select_related("target__scheme")) if concept else []
    below = Concept.objects.filter(links__target=concept.pk if concept else 0, links__kind=ConceptLink.Kind.BROADER)
    counterparts = _counterparts(view)
    subjects = dict.fromkeys(key for subject in view.subjects for key in site.shown_subjects(subject))
    count, first = in_any(site.all_cards, class_probes(view), _SHOWN)
    context = {
        "view": view,
        "scheme_name": names[view.code],
        "broader": [link.target for link in links if link.kind == ConceptLink.Kind.BROADER],
        "above": [x for x in view.parsed.found_under() if x != view.notation] if view.parsed and not links else [],
        "references": [link for link in links if link.kind != ConceptLink.Kind.BROADER],
        "narrower": below.select_related("scheme"),
        "counterparts": counterparts,
        "subjects": [(key, site.subject_name(key)) for key in subjects],
        "count": count,
        "rows": rows_for(site, first),
    }
    return site.render("class", context)


def _counterparts(view: ClassView) -> list[tuple[Counterpart, str, str]]:
    """Each with its label, where its classification is loaded, and the kind of the match."""
    values = [f"{found.scheme} {found.notation}" for found in view.counterparts]
    concepts = Concept.objects.filter(among_classes(values)).select_related("scheme")
    labels = {concept.value: concept.label for concept in concepts}
    return [
        (found, labels.get(value, ""), str(Mapping.Kind(found.kind).label))
        for found, value in zip(view.counterparts, values, strict=True)
    ]
