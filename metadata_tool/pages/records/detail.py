"""One resource, as the librarian's library has it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from concordance.terms.vocabularies import load_captions
from metadata_tool.catalogue import rights
from metadata_tool.catalogue.models import Entry, Kind, Level, Particulars
from metadata_tool.catalogue.operations import named_levels
from metadata_tool.catalogue.rights import Standing, successor
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library

from ..access import member_view
from .display import Shown, flat_values, texts_of
from .groups import GROUPS


def description_context(now: Standing) -> dict[str, Any]:
    actor, entry, holding, captions = now.actor, now.entry, now.holding, load_captions()
    record = holding.exported_record if holding else entry.record
    values, usual = flat_values(record, holding.particulars if holding else None), vars(Particulars())
    overridden = holding.overridden if holding else []

    def row(key: str) -> tuple[Shown, Shown | None]:
        shared = Shown.of(entry.record, key, captions) if key in overridden else None
        return Shown(key, texts_of(key, values[key], captions, entry.kind), entry.kind), shared

    def worth_showing(key: str) -> bool:
        if key in overridden:
            return True
        if key == "name" or key not in values:
            return False
        return values[key] not in ("", (), usual.get(key))

    # A reader of this page wants to know first what the resource is.
    first = ("names", "content") if entry.kind == Kind.RESOURCE else ()
    ordered = sorted(GROUPS[entry.kind], key=lambda group: group.anchor not in first)
    groups = [(group.heading, [row(key) for key in group.keys if worth_showing(key)]) for group in ordered]
    return {
        "now": now,
        "record": record,
        "captions": captions,
        "groups": [(heading, rows) for heading, rows in groups if rows],
        "holders": Library.objects.filter(holdings__entry=entry, holdings__active=True),
        "origin": Entry.objects.allowing(actor).filter(pk=entry.origin_id or 0).first(),
        "level": Level(entry.level).label,
        "grants": [(library, Level(level).label) for library, level in named_levels(entry).items() if now.owns],
    }


@member_view()
def detail(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    if moved := successor(actor, identifier):
        return redirect(moved, permanent=True)
    standing = rights.standing(actor, identifier)
    if standing.entry.kind != Kind.RESOURCE:
        return redirect(standing.entry)
    return render(request, "pages/records/detail.html", description_context(standing))
