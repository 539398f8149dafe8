"""Making two entries one, so that no library loses anything of its own.

An attached file stays on the dropped entry: it is its owner's, and the kept entry may have another owner and file.
"""

from dataclasses import replace
from datetime import date
from itertools import islice
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext

from concordance.terms.translator import DATABASE
from metadata_tool.schema.fields import Field, Shape
from metadata_tool.schema.urls import url_key

from ..changes import BATCH, Changes, undated
from ..models import Entry, Holding, Kind, Merge, Particulars, State
from ..operations import named_levels

_LICENCE = ("licence_start", "licence_end", "trial")


def join(changes: Changes, kept: Entry, dropped: Entry) -> None:
    """Call it with both entries and all libraries locked."""
    earlier = list(dropped.absorbed.values_list("pk", "owner"))
    gaps = dropped.record.to_json(kept.table.shared) | kept.record.to_json(kept.table.shared)
    changes.revise(kept, kept.record.changed(gaps | {"updated": "", "url": kept.record.url}))
    changes.revise(dropped, state=State.MERGED)
    changes.note_merge(kept, dropped)
    dropped.merged_into = kept
    dropped.absorbed.update(merged_into=kept)
    _carry_grants(changes, kept, dropped)
    staying = {holding.library_id: holding for holding in kept.holdings.all()}
    for holding in dropped.holdings.all():
        if holding.library_id not in staying:
            is_theirs = holding.active or holding.library_id == dropped.owner_id
            values = _with_way_in(holding, kept) if is_theirs else undated(holding.data)
            changes.move(holding, kept)
            put(changes, holding, values, holding.particulars, active=holding.active)
        elif holding.active:
            _unite(changes, staying[holding.library_id], holding)
    changes.flush()
    if kept.kind == Kind.RESOURCE:
        _repoint_publications(changes, dropped.identifier, kept.identifier)
    Merge.objects.create(action=changes.action, kept=kept, dropped=dropped, earlier=earlier)


def put(changes: Changes, holding: Holding, values: dict[str, Any], particulars: Particulars, *, active: bool) -> None:
    """Without the checks of a form: these values are stored already, and refusing one would lose it."""
    data = holding.data if undated(values) == undated(holding.data) else {**values, "updated": changes.today}
    changes.put_back(holding, {"data": data, "active": active, "particulars": particulars.to_json()})


def _carry_grants(changes: Changes, kept: Entry, dropped: Entry) -> None:
    named = named_levels(kept)
    raised = {library: level for library, level in named_levels(dropped).items() if level > named.get(library, 0)}
    if raised:
        changes.set_rights(kept, kept.owner, kept.general_level, named | raised)


def _with_way_in(holding: Holding, kept: Entry) -> dict[str, Any]:
    """The holding's values. A library's way into the resource is its own, so its URL and access are among them."""
    values, theirs, shared = undated(holding.data), holding.record, kept.record
    if theirs.access and theirs.access != shared.access:
        values["access"] = theirs.access
    may_lack_url = values.get("type", shared.type) == DATABASE
    if url_key(theirs.url) != url_key(shared.url) and (theirs.url or may_lack_url):
        values["url"] = theirs.url
    return values


def _unite(changes: Changes, twin: Holding, holding: Holding) -> None:
    """A library has one holding of an entry. The other ends, and hands on all that it has."""
    kept, dropped = twin.entry, holding.entry
    notes = [twin.internal_note, holding.internal_note]
    if twin.active:
        # The dropped description's URL is the library's own only if it wrote that description.
        wrote_it = holding.library_id == dropped.owner_id != kept.owner_id
        theirs = _with_way_in(holding, kept) if wrote_it else undated(holding.data)
        values, spare_values = _both_values(undated(twin.data), theirs, kept)
        particulars, spare_licence = _both_particulars(twin.particulars, holding.particulars)
        notes += _as_notes(holding.identifier, spare_values + spare_licence)
    else:
        values, particulars = _with_way_in(holding, kept), holding.particulars
        # What the library had given up does not come back to life, but can still be read.
        dormant = [
            field for field in kept.table.entered if twin.data.get(field.key) not in (None, "", values.get(field.key))
        ]
        notes += _as_notes(twin.identifier, [(x.label, "; ".join(twin.record.values(x.key))) for x in dormant])
    note = "\n".join(dict.fromkeys(filter(None, notes)))
    put(changes, twin, values, replace(particulars, internal_note=note), active=True)
    changes.note_merge(twin, dropped)
    changes.end(holding)


def _both_values(
    ours: dict[str, Any], theirs: dict[str, Any], entry: Entry
) -> tuple[dict[str, Any], list[tuple[str, str]]]:
    """Also the labels and values for which a field has no room."""
    values, spare = theirs | ours, []
    for field in entry.table.entered:
        key = field.key
        if not theirs.get(key) or values[key] == theirs[key]:
            continue
        if field.repeatable:
            values[key] = list(dict.fromkeys([*ours[key], *theirs[key]]))
        elif _takes_more_lines(field):
            known = set(ours[key].split("\n"))
            values[key] = "\n".join([ours[key], *(line for line in theirs[key].split("\n") if line not in known)])
        else:
            spare.append((field.label, theirs[key]))
    return values, spare


def _takes_more_lines(field: Field) -> bool:
    return field.local and field.shape in (Shape.TEXT, Shape.KEPT)


def _both_particulars(ours: Particulars, theirs: Particulars) -> tuple[Particulars, list[tuple[str, Any]]]:
    """A licence stays whole: the days of one with the trial of another would be true of neither."""
    usual = vars(Particulars())
    chosen = {key: value for key, value in vars(ours).items() if value != usual[key]}
    spare = []
    if chosen.keys() & _LICENCE:
        for key in _LICENCE:
            chosen[key], value = vars(ours)[key], vars(theirs)[key]
            if value and value != chosen[key]:
                spare.append((getattr(Holding, key).field.verbose_name, value))
    return replace(theirs, **chosen), spare


def _as_notes(identifier: str, spare: list[tuple[str, Any]]) -> list[str]:
    def line(label: str, value: Any) -> str:
        text = date_format(value, "SHORT_DATE_FORMAT") if isinstance(value, date) else value
        return f"{identifier}, {gettext(str(label))}" + ("" if value is True else f": {text}")

    with translation.override(settings.LANGUAGE_CODE):
        return [line(label, value) for label, value in spare]


def _repoint_publications(changes: Changes, old: str, new: str) -> None:
    publications = Entry.objects.allowing(changes.actor).filter(kind=Kind.PUBLICATION, data__resource=old)
    holdings = Holding.objects.filter(entry__kind=Kind.PUBLICATION, data__resource=old)
    repoint(changes, publications, holdings, new)


def repoint(changes: Changes, publications: QuerySet[Entry], holdings: QuerySet[Holding], resource: str) -> None:
    """Make these publications, and these overrides of publications, name another resource."""
    keys = iter(publications.values_list("pk", flat=True))
    while batch := list(islice(keys, BATCH)):
        for entry in publications.filter(pk__among=batch).select_related("owner"):
            changes.repoint(entry, resource)
        changes.flush()
    for holding in holdings:
        values = undated(holding.data) | {"resource": resource}
        put(changes, holding, values, holding.particulars, active=holding.active)
