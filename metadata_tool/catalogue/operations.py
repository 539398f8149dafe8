"""What a librarian does with one resource. Forms and the admin call these and nothing else."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from django.utils.translation import gettext_noop as _

from concordance.terms.vocabularies import load_captions, load_vocabulary

from ..formats.shared.limits import size_errors
from ..libraries.actors import Actor
from ..libraries.models import Library
from ..released.particulars import Particulars, with_particulars
from ..schema.checks import cleaned, typing_errors
from ..schema.findings import Finding, error
from ..schema.record import Record, ResourceRecord
from .changes import changing
from .errors import Invalid, StaleVersion
from .history import revision_for
from .models import Action, Entry, Holding, Kind, Level, State
from .rights import Standing, present_identifier, require, standing
from .subjects.checks import subject_errors, with_resolved_chains

Cause = Action.Cause
_Row = TypeVar("_Row", Entry, Holding)


def create(actor: Actor, record: Record, particulars: Particulars | None = None, *, publish: bool = False) -> Entry:
    with changing(actor, Cause.CREATE) as changes:
        record = _typed(with_particulars(record, particulars), None)
        holding = changes.create(record, State.PUBLISHED if publish else State.DRAFT)
    return holding.entry


def edit(
    actor: Actor,
    identifier: str,
    version: int | None,
    record: Record,
    *,
    publish: bool = False,
    holding_version: int | None = None,
    particulars: Particulars | None = None,
    local: bool = False,
) -> Entry:
    """Change the shared description. With `local`, also the record's local fields."""
    with changing(actor, Cause.PUBLISH if publish else Cause.EDIT) as changes:
        now = standing(actor, identifier)
        now.require(now.may_edit)
        _started_from(now.entry, version)
        record = _typed(with_particulars(record, particulars), with_local_fields(now)).following(now.entry.record)
        changes.revise(now.entry, record, state=State.PUBLISHED if publish else None)
        if local or particulars is not None:
            holding = own_holding(now, holding_version)
            overrides = {key: holding.data[key] for key in holding.overridden}
            changes.set_own(holding, overrides | record.to_json(record.TABLE.local))
    return now.entry


def with_local_fields(now: Standing) -> Record:
    """The shared description, without overrides, but with the library's local fields."""
    return now.entry.record.changed(now.holding.record.to_json(now.entry.table.local) if now.holding else {})


def adopt(actor: Actor, identifier: str) -> Holding:
    """Adopting twice gives the same holding. Of an entry that has been merged, the kept one is adopted."""
    with changing(actor, Cause.ADOPT) as changes:
        changes.lock_library()
        now = standing(actor, present_identifier(identifier))
        now.require(now.may_adopt or now.may_adapt)
        return now.holding or changes.hold(now)


def adapt(
    actor: Actor,
    identifier: str,
    version: int | None,
    holding_version: int | None,
    record: Record,
    particulars: Particulars | None = None,
) -> Holding:
    """Set the library's own view. The description's version counts too: overrides are differences from it."""
    with changing(actor, Cause.ADAPT) as changes:
        now = standing(actor, identifier)
        holding = own_holding(now, holding_version)
        _started_from(now.entry, version)
        changes.adapt(holding, _typed(with_particulars(record, particulars), holding.record, now.entry.record))
    return holding


def give_up(actor: Actor, identifier: str, holding_version: int | None) -> None:
    with changing(actor, Cause.GIVE_UP) as changes:
        changes.end(own_holding(standing(actor, identifier), holding_version))


def copy(actor: Actor, identifier: str) -> Entry:
    with changing(actor, Cause.COPY) as changes:
        now = standing(actor, identifier)
        require(now.may_copy)
        # A copy is the start of another resource. Under the same numbers, deliveries would take it for this one.
        emptied = {"updated": "", "identifiers": ()} if now.entry.kind == Kind.RESOURCE else {"updated": ""}
        return changes.create(now.entry.record.changed(emptied), origin=now.entry).entry


def publish(actor: Actor, identifier: str, version: int | None) -> None:
    with changing(actor, Cause.PUBLISH) as changes:
        now = standing(actor, identifier)
        require(now.may_publish)
        changes.revise(_started_from(now.entry, version), state=State.PUBLISHED)


def withdraw(actor: Actor, identifier: str, version: int | None) -> None:
    with changing(actor, Cause.WITHDRAW) as changes:
        now = standing(actor, identifier)
        require(now.may_withdraw)
        changes.revise(_started_from(now.entry, version), state=State.WITHDRAWN)


def delete_draft(actor: Actor, identifier: str, version: int | None) -> None:
    """Only a draft can go: what was once published is withdrawn."""
    with changing(actor, Cause.EDIT) as changes:
        now = standing(actor, identifier)
        require(now.may_delete)
        entry = _started_from(Entry.objects.select_for_update().get(pk=now.entry.pk), version)
        if entry.holdings.filter(active=True).exclude(library=entry.owner).exists():
            raise Invalid([error("", _("Another library holds this draft, so it cannot be deleted."))])
        changes.delete_drafts([entry])


def set_rights(actor: Actor, identifier: str, version: int | None, general: int, named: Mapping[Library, int]) -> None:
    with changing(actor, Cause.RIGHTS) as changes:
        now = standing(actor, identifier)
        require(now.may_manage)
        levels = Level(max(general, Level.READ)), {library: Level(level) for library, level in named.items()}
        changes.set_rights(_started_from(now.entry, version), now.entry.owner, *levels)


def hand_over(actor: Actor, identifier: str, version: int | None, library: Library) -> None:
    """The identifier and all holdings stay as they are."""
    with changing(actor, Cause.HAND_OVER) as changes:
        now = standing(actor, identifier)
        require(now.may_manage)
        entry = _started_from(now.entry, version)
        changes.set_rights(entry, library, entry.general_level, named_levels(entry))


def named_levels(entry: Entry) -> dict[Library, int]:
    return {grant.library: grant.level for grant in entry.grants.select_related("library")}


def restore(actor: Actor, identifier: str, revision_id: int, version: int | None) -> None:
    """Bring back a revision's values as a new revision. State and rights stay as they are."""
    with changing(actor, Cause.RESTORE) as changes:
        now = standing(actor, identifier)
        revision = revision_for(now, revision_id)
        if revision.holding_id:
            changes.set_own(own_holding(now, version), revision.after["data"])
        else:
            now.require(now.may_edit)
            earlier = now.entry.record_type.from_json({**revision.after["data"], "updated": ""})
            changes.revise(_started_from(now.entry, version), earlier)


def acknowledge(actor: Actor, identifier: str, version: int) -> None:
    """Note that the library has seen the description up to this version."""
    now = standing(actor, identifier)
    now.require(now.may_adapt)
    seen = min(version, now.entry.version)
    now.entry.holdings.filter(library=actor.library, seen_version__lt=seen).update(seen_version=seen)


def own_holding(now: Standing, version: int | None) -> Holding:
    """If the actor may change it, and it is still at the version that the form had."""
    now.require(now.may_adapt)
    assert now.holding is not None
    return _started_from(now.holding, version)


def _started_from(row: _Row, version: int | None) -> _Row:
    if version != row.version:
        raise StaleVersion
    return row


def _typed(record: Record, stored: Record | None, shared: Record | None = None) -> Record:
    record = as_entered(record.upon(stored) if stored else record, stored)
    record = with_resolved_chains(record, stored, shared).changed({"updated": ""})
    if found := errors_of(record, stored, shared):
        raise Invalid(found, record.KIND)
    return record


def as_entered(record: Record, stored: Record | None) -> Record:
    """In its stored form, with the type that its content gives and the DBIS numbers of its new links."""
    record = cleaned(record)
    if not isinstance(record, ResourceRecord):
        return record
    if record.content_types and not record.type:
        record = record.changed({"type": load_vocabulary().type_of(record.content_types)})
    known = {*record.identifiers, *(stored.references if stored else ())}
    found = [number for number in record.references if number not in known]
    return record.changed({"identifiers": (*record.identifiers, *found)})


def errors_of(record: Record, stored: Record | None, shared: Record | None = None) -> list[Finding]:
    """What is wrong with typed values. Going back to a `shared` value is no typing."""
    if too_large := size_errors(record, stored):
        return too_large
    typed = [field for field in record.TABLE.entered if shared is None or record[field.key] != shared[field.key]]
    return [
        *typing_errors(record, stored, typed),
        *_unknown_terms(record, stored),
        *subject_errors(record, stored, shared),
    ]


def _unknown_terms(record: Record, stored: Record | None) -> Iterable[Finding]:
    captions = load_captions()
    for field in record.TABLE.terms:
        for term in record.values(field.key):
            if term not in captions[field.element] and not (stored and term in stored.values(field.key)):
                yield error(field.key, _("“%(term)s” is no term of the portal."), term=term)
