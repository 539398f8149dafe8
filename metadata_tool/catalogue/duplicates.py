"""The central office's work on duplicates: finding likely pairs, and merging two entries."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from django.db.models import Count, Q
from django.utils.translation import gettext_noop as _

from concordance.terms import DATABASE

from ..libraries.actors import Actor
from ..schema.findings import error
from ..schema.record import Value
from ..schema.urls import url_key
from ..search.likeness import same_name, similar_name
from .changes import Changes, changing, undated
from .errors import Invalid, StaleVersion
from .models import Action, Distinction, Entry, Holding, Kind, Particulars, State
from .rights import require, standing

# Among more entries than this, a common URL or name is a portal's or a series', and says nothing.
_LARGEST_GROUP = 30


@dataclass(frozen=True)
class Pair:
    first: int
    second: int
    same_url: bool
    alike: bool


def likely_duplicates(actor: Actor) -> list[Pair]:
    """Published entries with one URL and a similar name first, then with one name, then with only one URL."""
    entries = Entry.objects.allowing(actor).filter(state=State.PUBLISHED, kind=Kind.RESOURCE)
    repeated = {
        column: entries.exclude(**{column: ""}).values(column).annotate(n=Count("pk")).filter(n__gt=1).values(column)
        for column in ("url_key", "name_key")
    }
    rows = entries.filter(Q(url_key__in=repeated["url_key"]) | Q(name_key__in=repeated["name_key"])).order_by("pk")
    groups: dict[tuple[str, str], list[tuple[int, str, str]]] = defaultdict(list)
    for pk, names, url, key in rows.values_list("pk", "names", "url_key", "name_key"):
        for group in (("url", url), ("name", key)):
            groups[group].append((pk, names.partition("\n")[0], url))
    distinct = set(Distinction.objects.values_list("first", "second"))
    pairs = {(p.first, p.second): p for group, members in groups.items() if group[1] for p in _pairs(group[0], members)}
    found = [pair for key, pair in pairs.items() if key not in distinct]
    return sorted(found, key=lambda pair: (not pair.alike, not pair.same_url, pair.first, pair.second))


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
        gaps = dropped.record.to_json(kept.table.shared) | kept.record.to_json(kept.table.shared)
        changes.revise(kept, kept.record.changed(gaps | {"updated": "", "url": kept.record.url}))
        changes.revise(dropped, state=State.MERGED)
        dropped.merged_into = kept
        dropped.absorbed.update(merged_into=kept)
        staying = {holding.library_id: holding for holding in kept.holdings.all()}
        for holding in dropped.holdings.all():
            if twin := staying.get(holding.library_id):
                _unite(changes, twin, holding)
            else:
                theirs = holding.record
                changes.move(holding, kept)
                # A library's way into the resource is its own, and its next delivery is matched by it.
                local: dict[str, Value] = {"access": theirs.access}
                if url_key(theirs.url) != url_key(kept.record.url) and (theirs.url or holding.record.type == DATABASE):
                    local["url"] = theirs.url
                changes.adapt(holding, holding.record.changed(local))
    return kept


def _unite(changes: Changes, twin: Holding, holding: Holding) -> None:
    """A library has one holding of an entry. The other ends, and hands on what the first lacks."""
    if holding.active:
        usual = vars(Particulars())
        own = {key: value for key, value in vars(twin.particulars).items() if value != usual[key] and twin.active}
        notes = "\n".join(dict.fromkeys(filter(None, [twin.internal_note, holding.internal_note])))
        particulars = replace(holding.particulars, **own | {"internal_note": notes})
        changes.set_local(twin, undated(holding.data) | (undated(twin.data) if twin.active else {}), particulars)
        twin.active = True
    changes.end(holding)
