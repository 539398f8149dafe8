"""The step in which a delivery's unknown terms are mapped."""

from typing import Any

from django.core.paginator import Paginator
from django.http import QueryDict

from concordance.terms.vocabularies import load_captions
from metadata_tool.exchange.incoming.choices import map_terms, suggested_mappings
from metadata_tool.exchange.incoming.mappings import Mappings
from metadata_tool.exchange.models import Delivery, Options
from metadata_tool.exchange.wording import field_label
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.fields import TERM_FIELDS

from ..concordances.forms import TERMS_A_PAGE, checked, chosen_forms, open_forms, posted_mappings, posted_terms


def terms_context(delivery: Delivery, page_number: str | None) -> dict[str, Any]:
    captions, chosen = load_captions(), delivery.options.terms
    page = Paginator(delivery.summary.get("unmapped", []), TERMS_A_PAGE).get_page(page_number)
    groups, mapped = [], []
    for field in TERM_FIELDS:
        known = captions[field.element]
        if unmapped := [(term, count) for key, term, count in page if key == field.key]:
            groups.append((field_label(field.key), open_forms(unmapped, field.element, known, inward=True)))
        mapped += chosen_forms(chosen.get(field.element, {}), field.element, known)
    has_suggestions = any(form.suggestions for _label, forms in groups for form in forms)
    return {"page": page, "groups": groups, "mapped": mapped, "has_suggestions": has_suggestions}


def with_posted_terms(actor: Actor, delivery: Delivery, data: QueryDict) -> Options:
    options, captions = delivery.options, load_captions()
    for field in TERM_FIELDS:
        element, known = field.element, captions[field.element]
        earlier = options.terms.get(element, {})
        posted = dict(posted_mappings(data, element, known, inward=True))
        # A mapping whose box has been emptied is taken back.
        posted |= {term: None for term in posted_terms(data, element) if term in earlier and term not in posted}
        if "accept_all" in data:
            unmapped = [term for key, term, _count in delivery.summary.get("unmapped", ()) if key == field.key]
            posted = {**checked(suggested_mappings(unmapped, element), known, inward=True), **posted}
        if changed := _changed(posted, earlier):
            map_terms(actor, options, element, changed)
    return options


def _changed(posted: Mappings, earlier: dict[str, list[str]]) -> Mappings:
    return {
        term: keys
        for term, keys in posted.items()
        if keys is None or term not in earlier or set(keys) != set(earlier[term])
    }
