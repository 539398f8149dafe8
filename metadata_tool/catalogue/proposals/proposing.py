"""Making a proposal, from an edited description or from a holding's overrides."""

from collections.abc import Collection
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_noop as _

from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.fields import Shape
from metadata_tool.schema.findings import Finding, error
from metadata_tool.schema.record import Record, plain
from metadata_tool.schema.text import clean_text

from ..errors import Invalid, StaleVersion
from ..history import revisions_for
from ..indexing import lock_entries
from ..models import Proposal
from ..operations import as_entered, own_holding
from ..own_urls import is_own_url
from ..rights import Standing, standing
from ..subjects.checks import with_resolved_chains
from .comparing import Comparison

LONGEST_REMARK = 2000
_EMPTY = _("Nothing differs from the shared description, so there is nothing to propose.")
_OWN_URL = _("This address works only for your library. Propose the provider's, and keep yours under “Adapt locally”.")
_TOO_LONG = _("The message has %(length)s characters; it may have %(limit)s.")


def description_at(seen: Standing, version: int | None) -> Record:
    """The shared description as a form had it that was opened at this version."""
    entry = seen.entry
    if version == entry.version:
        return entry.record
    revision = revisions_for(seen).filter(entry=entry, holding=None, version=version or 0).first()
    if revision is None:
        raise StaleVersion
    return entry.record_type.from_json(revision.after["data"])


@transaction.atomic
def propose(actor: Actor, identifier: str, version: int | None, record: Record, remark: str = "") -> Proposal:
    """`record` is the description at `version`, as the library would have it."""
    seen = _locked(actor, identifier)
    start = description_at(seen, version)
    typed = with_resolved_chains(as_entered(record.upon(start), start), start)
    # A form tidies every value, also those that nobody has touched.
    tidied = as_entered(start, start)
    keys = [field.key for field in start.TABLE.shared if typed[field.key] not in (start[field.key], tidied[field.key])]
    return _store(seen, start, {key: plain(typed[key]) for key in keys}, remark)


def proposable_overrides(seen: Standing) -> list[str]:
    """Those that differ from the description and would be true for other libraries too."""
    if not (seen.may_propose and seen.holding):
        return []
    own, shared = seen.holding.record, seen.entry.record
    private = {finding.field for finding in _own_urls(seen, own, seen.holding.overridden)}
    if not own.url:  # the library has it on CD-ROM
        private.add("url")
    return [key for key in seen.holding.overridden if own[key] != shared[key] and key not in private]


@transaction.atomic
def propose_overrides(
    actor: Actor, identifier: str, holding_version: int | None, keys: Collection[str], remark: str = ""
) -> Proposal:
    """As they stand. They stay in force until the owner accepts."""
    seen = _locked(actor, identifier)
    own = own_holding(seen, holding_version).record
    if not keys:
        raise Invalid([error("", _("Tick at least one field."))])
    values = {key: plain(own[key]) for key in proposable_overrides(seen) if key in keys}
    return _store(seen, seen.entry.record, values, remark)


def checked_remark(text: str) -> str:
    text = clean_text(text)
    if len(text) > LONGEST_REMARK:
        raise Invalid([error("", _TOO_LONG, length=len(text), limit=LONGEST_REMARK)])
    return text


def _locked(actor: Actor, identifier: str) -> Standing:
    """Until the proposal is stored, nobody deletes, undoes or merges its entry."""
    lock_entries([standing(actor, identifier).entry.pk])
    seen = standing(actor, identifier)
    seen.require(seen.may_propose)
    return seen


def _own_urls(seen: Standing, record: Record, keys: Collection[str]) -> list[Finding]:
    urls = [field.key for field in record.TABLE.shared if field.shape is Shape.URL and field.key in keys]
    return [error(key, _OWN_URL) for key in urls if is_own_url(record, key, seen.actor.own_library)]


def _store(seen: Standing, start: Record, values: dict[str, Any], remark: str) -> Proposal:
    actor, entry = seen.actor, seen.entry
    values = {key: value for key, value in values.items() if value != plain(entry.record[key])}
    if not values:
        raise Invalid([error("", _EMPTY)])
    proposal = Proposal(
        entry=entry,
        kind=entry.kind,
        name=entry.record.name,
        before={key: plain(start[key]) for key in values},
        values=values,
        library=actor.own_library,
        username=actor.user.username if actor.user else "",
        remark=checked_remark(remark),
        created_at=timezone.now(),
    )
    comparison = Comparison(proposal, entry)
    if errors := [*_own_urls(seen, comparison.outcome, values), *comparison.errors]:
        raise Invalid(errors, entry.kind)
    # The same again, as from a second click, is no second proposal.
    for waiting in entry.proposals.filter(library=actor.library, status=Proposal.Status.OPEN):
        if waiting.values == values:
            waiting.remark = proposal.remark or waiting.remark
            waiting.save(update_fields=["remark"])
            return waiting
    proposal.save()
    return proposal
