"""The index of chains, the pages of headings, and the way from a word to a class."""

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from concordance.classes.catchwords import among_classes, find_classes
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
    entries = (
        entries.filter(card__among=list(site.all_cards.keys)) if site.library else entries.filter(card__lt=FIRST_LOCAL)
    )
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
    labels = {
        (Relation.Kind.BROADER, True): _("Broader terms"),
        (Relation.Kind.BROADER, False): _("Narrower terms"),
        (Relation.Kind.RELATED, True): _("Related terms"),
        (Relation.Kind.RELATED, False): _("Related terms"),
        (Relation.Kind.EARLIER, True): _("Earlier name"),
        (Relation.Kind.EARLIER, False): _("Later name"),
        (Relation.Kind.COMBINE, True): _("Use the combination of"),
        (Relation.Kind.COMBINE, False): _("In combination for"),
    }
    sides = [(x.kind, True, x.target) for x in found.relations.exclude(target=None).select_related("target")]
    sides += [(x.kind, False, x.source) for x in found.inverse.select_related("source").order_by("source__text")[:500]]
    groups: dict[str, dict[Heading | None, None]] = {label: {} for label in labels.values()}
    for kind, outward, other in sides:
        groups[labels[Relation.Kind(kind), outward]][other] = None
    count, first = in_any(site.all_cards, [heading_probe([found.link])], _SHOWN)
    if found.proposed_by and not count:
        raise Http404  # it may come from a draft
    context = {
        "heading": found,
        "synonyms": found.names.filter(preferred=False),
        "groups": [(label, list(others)) for label, others in groups.items() if others],
        "has_narrower": bool(groups[_("Narrower terms")]),
        "concepts": Concept.objects.filter(among_classes(found.classes)).select_related("scheme"),
        "count": count,
        "rows": rows_for(site, first),
    }
    return site.render("heading", context)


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
    values = [f"{found.scheme} {found.notation}" for found in view.counterparts]
    labels = {x.value: x.label for x in Concept.objects.filter(among_classes(values)).select_related("scheme")}
    count, first = in_any(site.all_cards, class_probes(view), _SHOWN)
    context = {
        "view": view,
        "scheme_name": names[view.code],
        "broader": [link.target for link in links if link.kind == ConceptLink.Kind.BROADER],
        "above": [x for x in view.parsed.found_under() if x != view.notation] if view.parsed and not links else [],
        "references": [link for link in links if link.kind != ConceptLink.Kind.BROADER],
        "narrower": below.select_related("scheme"),
        "counterparts": [
            (x, labels.get(v, ""), Mapping.Kind(x.kind).label) for x, v in zip(view.counterparts, values, strict=True)
        ],
        "subjects": [
            (k, site.subject_name(k)) for k in dict.fromkeys(k for n in view.subjects for k in site.shown_subjects(n))
        ],
        "count": count,
        "rows": rows_for(site, first),
    }
    return site.render("class", context)
