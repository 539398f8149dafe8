"""The central office's work on duplicates: finding likely pairs, merging two entries, and undoing that."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext_noop as _

from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.findings import error
from metadata_tool.search.likeness import fold_with_signs, same_name, similar_name

from ..changes import changing
from ..errors import Http404, Invalid, StaleVersion
from ..indexing import lock_entries
from ..locks import lock_all_libraries
from ..models import Action, Distinction, Entry, Kind, Merge, State
from ..rights import require, standing
from .merging import join
from .unmerging import separate

# Among more entries than this, a common URL or name is a portal's or a series', and says nothing.
_LARGEST_GROUP = 30


@dataclass(frozen=True)
class Pair:
    first: int
    second: int
    same_url: bool
    alike: bool
    reference: str = ""  # a number in another catalogue that both have


def likely_duplicates(actor: Actor) -> list[Pair]:
    """Published entries with one number elsewhere first, then one URL and a similar name, one name, or one URL."""
    entries = Entry.objects.allowing(actor).filter(state=State.PUBLISHED, kind=Kind.RESOURCE)
    repeated = {
        column: entries.exclude(**{column: ""}).values(column).annotate(n=Count("pk")).filter(n__gt=1).values(column)
        for column in ("url_key", "name_key")
    }
    rows = entries.filter(Q(url_key__in=repeated["url_key"]) | Q(name_key__in=repeated["name_key"])).order_by("pk")
    groups: dict[tuple[str, str], list[tuple[int, str, str]]] = defaultdict(list)
    for pk, data, url, key in rows.values_list("pk", "data", "url_key", "name_key"):
        for group in (("url", url), ("name", key)):
            groups[group].append((pk, fold_with_signs(data.get("name", "")), url))
    distinct = set(Distinction.objects.values_list("first", "second"))
    pairs = {(p.first, p.second): p for group, members in groups.items() if group[1] for p in _pairs(group[0], members)}
    for first, second, number in _with_one_number(entries):
        known = pairs.get((first, second), Pair(first, second, same_url=False, alike=False))
        pairs[first, second] = replace(known, reference=number)
    found = [pair for key, pair in pairs.items() if key not in distinct]
    return sorted(found, key=lambda x: (not x.reference, not x.alike, not x.same_url, x.first, x.second))


def _with_one_number(entries: QuerySet[Entry]) -> Iterator[tuple[int, int, str]]:
    groups = defaultdict(list)
    for pk, column in entries.exclude(references="").order_by("pk").values_list("pk", "references"):
        for number in filter(None, column.split("|")):
            groups[number].append(pk)
    for number, members in groups.items():
        for first, second in combinations(members[:_LARGEST_GROUP], 2):
            yield first, second, number


def _pairs(by: str, members: list[tuple[int, str, str]]) -> Iterator[Pair]:
    for (first, name, url), (second, other_name, other_url) in combinations(members[:_LARGEST_GROUP], 2):
        same_url = bool(url) and url == other_url
        if same_name(name, other_name):
            yield Pair(first, second, same_url, alike=True)
        elif by == "url" and len(members) == 2:
            yield Pair(first, second, same_url, similar_name(name, other_name))


def mark_distinct(actor: Actor, first: Entry, second: Entry) -> None:
    require(actor.central)
    Distinction.objects.get_or_create(first_id=min(first.pk, second.pk), second_id=max(first.pk, second.pk))


def merge(actor: Actor, keep: tuple[str, int | None], drop: tuple[str, int | None]) -> Entry:
    """Each is an identifier and its version. The dropped entry fills the kept one's empty fields."""
    require(actor.central)
    with changing(actor, Action.Cause.MERGE) as changes:
        lock_all_libraries()
        lock_entries([standing(actor, identifier).entry.pk for identifier, _version in (keep, drop)])
        kept, dropped = standing(actor, keep[0]).entry, standing(actor, drop[0]).entry
        if (
            kept == dropped
            or kept.kind != dropped.kind
            or kept.state != State.PUBLISHED
            or dropped.state == State.DRAFT
        ):
            raise Invalid(
                [error("", _("Merging takes two different resources: no draft, and a published one to keep."))]
            )
        if (kept.version, dropped.version) != (keep[1], drop[1]):
            raise StaleVersion
        join(changes, kept, dropped)
    return kept


def later_merge(merge: Merge) -> Merge | None:
    """The last one that has built on this merge, and must be undone before it."""
    later = Merge.objects.filter(pk__gt=merge.pk, undone_by=None)
    return later.filter(Q(kept=merge.kept_id) | Q(dropped=merge.kept_id)).first()


def undo_merge(actor: Actor, merge_id: int) -> Entry:
    """Gives the dropped entry, which stands by itself again. What has been changed since the merge stays."""
    require(actor.central)
    with changing(actor, Action.Cause.UNMERGE) as changes:
        lock_all_libraries()
        merge = Merge.objects.filter(pk=merge_id).first()
        if merge is None:
            raise Http404
        if merge.undone_by_id:
            raise Invalid([error("", _("This merge has been undone already."))])
        if later := later_merge(merge):
            raise Invalid(
                [error("", _("A later merge builds on this one. Undo it first: %(merge)s."), merge=str(later))]
            )
        lock_entries([merge.kept_id, merge.dropped_id])
        separate(changes, merge)
    return merge.dropped
