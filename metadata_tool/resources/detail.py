"""One resource, as the librarian's library has it."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from concordance.vocabularies import load_captions

from ..catalogue.models import Entry, Level, Particulars
from ..catalogue.operations import named_levels
from ..catalogue.rights import standing, successor
from ..libraries.access import member_view
from ..libraries.actors import Actor
from ..libraries.models import Library
from .display import GROUPS, Shown, flat_values, texts_of


@member_view()
def detail(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    if moved := successor(actor, identifier):
        return redirect(moved, permanent=True)
    now = standing(actor, identifier)
    entry, holding, captions = now.entry, now.holding, load_captions()
    record = holding.exported_record if holding else entry.record
    values, usual = flat_values(record, holding.particulars if holding else None), vars(Particulars())
    overridden = holding.overridden if holding else []

    def row(key: str) -> tuple[Shown, Shown | None]:
        shared = Shown(key, texts_of(key, entry.record[key], captions)) if key in overridden else None
        return Shown(key, texts_of(key, values[key], captions)), shared

    def worth_showing(key: str) -> bool:
        return key in overridden or (
            key in values and key != "name" and values[key] != usual.get(key) and values[key] not in ("", ())
        )

    # A reader of this page wants to know first what the resource is.
    ordered = sorted(GROUPS, key=lambda group: group[0] not in ("names", "content"))
    groups = [(heading, [row(key) for key in keys if worth_showing(key)]) for _anchor, heading, keys in ordered]
    context = {
        "now": now,
        "record": record,
        "captions": captions,
        "groups": [(heading, rows) for heading, rows in groups if rows],
        "holders": Library.objects.filter(holdings__entry=entry, holdings__active=True),
        "origin": Entry.objects.allowing(actor).filter(pk=entry.origin_id or 0).first(),
        "level": Level(entry.level).label,
        "grants": [(library, Level(level).label) for library, level in named_levels(entry).items() if now.owns],
    }
    return render(request, "resources/detail.html", context)
