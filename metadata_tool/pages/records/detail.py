"""One resource, as the librarian's library has it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from concordance.terms.vocabularies import Captions, load_captions
from metadata_tool.catalogue import lookups, rights
from metadata_tool.catalogue.models import Entry, Kind, Level
from metadata_tool.catalogue.operations import named_levels
from metadata_tool.catalogue.proposals.proposing import proposable_overrides
from metadata_tool.catalogue.proposals.reading import open_for
from metadata_tool.catalogue.rights import Standing, successor
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library
from metadata_tool.schema.checks import doubts
from metadata_tool.schema.record import Record
from metadata_tool.schema.text import shorten

from ..access import member_view
from .display import Shown, texts_of
from .groups import GROUPS


def description_context(now: Standing) -> dict[str, Any]:
    actor, entry, holding, captions = now.actor, now.entry, now.holding, load_captions()
    record = holding.exported_record if holding else entry.record
    overridden = holding.overridden if holding else []

    def row(key: str) -> tuple[Shown, Shown | None]:
        shared = Shown.of(entry.record, key, captions) if key in overridden else None
        return Shown.of(record, key, captions), shared

    def worth_showing(key: str) -> bool:
        return key in overridden or (key != "name" and bool(record[key]))

    # A reader of this page wants to know first what the resource is.
    first = ("names", "content") if entry.kind == Kind.RESOURCE else ()
    ordered = sorted(GROUPS[entry.kind], key=lambda group: group.anchor not in first)
    groups = [(group.heading, [row(key) for key in group.keys if worth_showing(key)]) for group in ordered]
    return {
        "now": now,
        "record": record,
        "captions": captions,
        "groups": [(heading, rows) for heading, rows in groups if rows],
        "holders": Library.objects.filter(pk__in=entry.holdings.in_term(timezone.localdate()).values("library")),
        "open_proposals": open_for(actor, entry),
        "proposable": proposable_overrides(now),
        "doubts": doubts(record),
        "same_number": lookups.with_one_number(actor, entry),
        "shortened": shortened_for_kobv(record, captions),
        "origin": Entry.objects.allowing(actor).filter(pk=entry.origin_id or 0).first(),
        "level": Level(entry.level).label,
        "grants": [(library, Level(level).label) for library, level in named_levels(entry).items() if now.owns],
    }


def shortened_for_kobv(record: Record, captions: Captions) -> list[Shown]:
    """What the KOBV formats get of each field for which the form takes more than they do."""
    found = []
    for field in (field for field in record.TABLE.entered if field.tag and (field.own_length or field.own_most)):
        values = record.values(field.key)
        fitted = tuple(shorten(value, field.length or len(value)) for value in values[: field.most])
        if fitted != values:
            found.append(Shown(field.key, texts_of(field.key, fitted, captions)))
    return found


@member_view()
def detail(request: HttpRequest, actor: Actor, identifier: str) -> HttpResponse:
    if moved := successor(actor, identifier):
        return redirect(moved, permanent=True)
    standing = rights.standing(actor, identifier)
    if standing.entry.kind != Kind.RESOURCE:
        return redirect(standing.entry)
    return render(request, "pages/records/detail.html", description_context(standing))
