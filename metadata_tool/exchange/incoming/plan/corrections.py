"""Corrections that a library's file does not know of yet. An outdated value must not undo them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.db.models import Q

from metadata_tool.catalogue.models import Action, Holding, Revision
from metadata_tool.catalogue.rights import Standing
from metadata_tool.libraries.models import Library
from metadata_tool.schema.record import Record

_FROM_FILES = (Action.Cause.DELIVERY, Action.Cause.UNDO, Action.Cause.MAPPING)


def _may_have_corrections(standing: Standing) -> bool:
    holding = standing.any_holding
    return bool(holding and (max(standing.entry.version, holding.version) > 1 or holding.licence_kind))


def load_corrections(library: Library, found: Iterable[Standing]) -> dict[int, list[Revision]]:
    """By entry and newest first: the changes that did not come from this library's own files."""
    changed = [one.entry.pk for one in found if _may_have_corrections(one)]
    # The central office's licence counts even where it has made the holding.
    later = Q(version__gt=1) | Q(action__cause=Action.Cause.LICENSE)
    revisions = Revision.objects.filter(Q(holding=None) | Q(holding__library=library), later, entry__in=changed)
    corrections = defaultdict(list)
    for revision in revisions.exclude(action__library=library, action__cause__in=_FROM_FILES).order_by("-pk"):
        corrections[revision.entry_id].append(revision)
    return corrections


def earlier_records(holding: Holding, key: str, corrections: list[Revision]) -> Iterator[Record]:
    """The holding's record with each value that the field had before the corrections that led to the present one."""
    record = holding.record
    yield from _before_corrections(record, key, [one for one in corrections if one.holding_id], holding.entry.data)
    if key not in holding.data:
        yield from _before_corrections(record, key, [one for one in corrections if not one.holding_id], {})


def _before_corrections(
    record: Record, key: str, corrections: list[Revision], underneath: Mapping[str, Any]
) -> Iterator[Record]:
    """`underneath` has the values that count where a revision has none."""
    value, otherwise = record[key], underneath.get(key, type(record)()[key])
    for revision in corrections:
        earlier = revision.before["data"] if revision.before else {}
        before = record.changed({key: earlier.get(key, otherwise)})
        after = record.changed({key: revision.after["data"].get(key, otherwise)})
        if after[key] == value != before[key]:
            value = before[key]
            yield before
