"""Licences that fall due, renewing one, and those that the central office enters for many libraries."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_noop as _

from ..libraries.actors import Actor
from ..libraries.models import Library
from ..schema.checks import cleaned, typing_errors
from ..schema.days import a_year_later, clean_day, stored_day
from ..schema.fields import FIELD
from ..schema.findings import error
from ..schema.licences import LICENCE_KEYS, with_licence
from ..schema.record import ResourceRecord
from .changes import changing
from .errors import Invalid
from .indexing import lock_entries
from .locks import lock_all_libraries
from .lookups import readable_holdings
from .models import Action, Entry, Holding, Phase, Revision, in_phase, term_in
from .operations import own_holding
from .rights import Standing, require, standing

AHEAD, JUST_ENDED = timedelta(days=90), timedelta(days=30)
CENTRAL_KINDS = ("consortium", "national", "fid")
CENTRAL_KEYS = (*LICENCE_KEYS, "reach")
_RENEWED_KEYS = ("licence_end", "cancel_by")


def ending_soon(today: date) -> Q:
    return Q(licence_end__range=(today, today + AHEAD))


def to_cancel_soon(today: date) -> Q:
    return Q(cancel_by__range=(today, today + AHEAD))


class Due(NamedTuple):
    holding: Holding
    day: date  # the one that needs attention first
    has_ended: bool


def falling_due(actor: Actor) -> list[Due]:
    """The library's licences that have just ended, or end or must be cancelled soon. The earliest comes first."""
    today, found = timezone.localdate(), []
    just_ended = Q(licence_end__range=(today - JUST_ENDED, today))
    to_cancel = to_cancel_soon(today) & ~in_phase(Phase.ENDED, today)
    for holding in readable_holdings(actor).select_related("entry").filter(just_ended | ending_soon(today) | to_cancel):
        cancel_by = holding.cancel_by if holding.cancel_by and holding.cancel_by >= today else None
        day = min(filter(None, [holding.licence_end, cancel_by]))
        found.append(Due(holding, day, has_ended=day < today))
    return sorted(found, key=lambda due: (due.day, due.holding.entry.sort_key))


def renew(actor: Actor, identifier: str, holding_version: int | None) -> Holding:
    """Its end and its day of cancellation move by a year."""
    with changing(actor, Action.Cause.RENEW) as changes:
        holding = own_holding(standing(actor, identifier), holding_version)
        days = {key: day for key in _RENEWED_KEYS if (day := stored_day(clean_day(holding.data.get(key, ""))))}
        if not days:
            raise Invalid([error("licence_end", _("The licence has no end, so there is nothing to renew."))])
        changes.set_own(holding, holding.data | {key: a_year_later(day).isoformat() for key, day in days.items()})
    return holding


def license_for(actor: Actor, identifier: str, libraries: Iterable[Library], values: Mapping[str, str]) -> int:
    """Each library holds the resource under this licence, in place of its own. Gives for how many that is a change."""
    require(actor.central)
    licence = _checked(values)
    with changing(actor, Action.Cause.LICENSE) as changes:
        lock_all_libraries()
        lock_entries([standing(actor, identifier).entry.pk])
        entry = standing(actor, identifier).entry
        require(Standing(actor, entry).may_license)
        holdings = {holding.library_id: holding for holding in entry.holdings.select_related("library")}
        ticked = [Standing(replace(actor, library=library), entry, holdings.get(library.pk)) for library in libraries]
        _refuse_gaps(ticked, licence)
        count = 0
        for theirs in ticked:
            data = _under_licence(theirs, licence)
            if theirs.holding is None or data != theirs.holding.data:
                holding = theirs.holding or changes.hold(theirs)
                changes.set_own(holding, data)
                changes.note_licence(holding, licence)
                count += 1
    return count


def _checked(values: Mapping[str, str]) -> dict[str, Any]:
    fields = [FIELD[key] for key in CENTRAL_KEYS]
    record = cleaned(ResourceRecord.from_json({key: values.get(key, "") for key in CENTRAL_KEYS}))
    errors = typing_errors(record, fields=fields)
    if record.licence_kind not in CENTRAL_KINDS:
        errors.append(error("licence_kind", _("The central office enters consortium, national and FID licences.")))
    if errors:
        raise Invalid(errors)
    return record.to_json(fields)


def _under_licence(theirs: Standing, licence: dict[str, Any]) -> dict[str, Any]:
    """The holding's values. Its own reach stays unless the licence states one."""
    own = theirs.any_holding.data if theirs.any_holding else {}
    data = with_licence(own, licence) | licence
    today, new, old = timezone.localdate(), term_in(licence), term_in(own)
    # A holding has one term. A licence that begins later must not take from readers what they have today.
    if theirs.phase == Phase.RUNNING and new.phase(today) == Phase.UPCOMING:
        del data["licence_start"]
        if old.start:
            data["licence_start"] = own["licence_start"]
    return data


def _refuse_gaps(standings: list[Standing], licence: dict[str, Any]) -> None:
    """One term cannot tell of two licences with days between them."""
    start = term_in(licence).start
    running = [one.holding for one in standings if one.holding and one.phase == Phase.RUNNING]
    gapped = [x.library.code for x in running if start and x.term.end and (start - x.term.end).days > 1]
    if gapped:
        note = _(
            "The present licence of %(libraries)s runs out before this one begins, and a holding has only one term. "
            "Leave them out for now, and enter this one for them once theirs has ended."
        )
        raise Invalid([error("licence_start", note, libraries=", ".join(gapped))])


def last_licence(entry: Entry) -> tuple[dict[str, Any], list[Library]]:
    """What the central office last entered for it, and the libraries that hold it so, as a start for the next year."""
    revisions = entry.revisions.filter(action__cause=Action.Cause.LICENSE)
    last = revisions.order_by("pk").last()
    if last is None:
        return {}, []
    licence = last.after["licence"]
    holdings = entry.holdings.filter(active=True, licence_kind=licence["licence_kind"], revisions__in=revisions)
    return licence, list(Library.objects.filter(pk__in=holdings.values("library")))


def licence_news(actor: Actor) -> list[tuple[Holding, Revision | None]]:
    """The library's holdings for which the central office has entered a licence that nobody has seen yet."""
    unseen = readable_holdings(actor).filter(has_licence_news=True)
    holdings = list(unseen.select_related("entry").order_by("entry__sort_key"))
    revisions = Revision.objects.filter(holding__in=holdings, action__cause=Action.Cause.LICENSE)
    last = {revision.holding_id: revision for revision in revisions.select_related("action").order_by("pk")}
    return [(holding, last.get(holding.pk)) for holding in holdings]


def acknowledge_licence(actor: Actor, identifier: str, holding_version: int | None) -> None:
    """A licence that has been entered since that version stays news."""
    held = standing(actor, identifier)
    held.require(held.may_adapt)
    later = Revision.objects.filter(action__cause=Action.Cause.LICENSE, version__gt=holding_version or 0)
    held.entry.holdings.filter(library=actor.library).exclude(revisions__in=later).update(has_licence_news=False)
