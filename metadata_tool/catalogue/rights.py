"""What an actor may do with one entry. Pages ask it to show buttons, and operations to refuse."""

from dataclasses import dataclass
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ..libraries.actors import Actor
from ..libraries.models import Library
from ..schema.identifiers import IDENTIFIER
from ..schema.record import Record
from .errors import Http404
from .models import Entry, Holding, Kind, Level, Phase, State


@dataclass(frozen=True)
class Standing:
    """An entry from `allowing`, and the actor's library's holding of it, active or given up."""

    actor: Actor
    entry: Entry
    any_holding: Holding | None = None

    @property
    def holding(self) -> Holding | None:
        return self.any_holding if self.any_holding and self.any_holding.active else None

    @property
    def phase(self) -> Phase | None:
        """Of the holding's licence, today."""
        return self.holding.term.phase(timezone.localdate()) if self.holding else None

    @property
    def is_out_of_term(self) -> bool:
        return self.phase not in (None, Phase.RUNNING)

    @property
    def record(self) -> Record:
        """The description as the actor's library has it."""
        return self.holding.record if self.holding else self.entry.record

    @property
    def changed_at(self) -> datetime:
        return max(row.changed_at for row in (self.entry, self.holding) if row)

    @property
    def host(self) -> Library:
        """The library whose CD-ROM server counts."""
        return self.holding.library if self.holding else self.entry.owner

    @property
    def owns(self) -> bool:
        return self.actor.central or self.entry.owner == self.actor.library

    @property
    def may_edit(self) -> bool:
        return self.actor.edits and self.entry.level >= Level.WRITE

    @property
    def may_propose(self) -> bool:
        """A correction, where it may not make one itself."""
        return self.actor.edits and not self.may_edit and self.entry.state != State.WITHDRAWN

    @property
    def may_copy(self) -> bool:
        return self.actor.edits and self.actor.library is not None and self.entry.level >= Level.COPY

    @property
    def may_adopt(self) -> bool:
        return self.may_copy and not self.holding and self.entry.state != State.WITHDRAWN

    @property
    def may_adapt(self) -> bool:
        return self.actor.edits and self.holding is not None

    @property
    def may_publish(self) -> bool:
        return self.actor.edits and self.owns and self.entry.state != State.PUBLISHED

    @property
    def may_withdraw(self) -> bool:
        return self.actor.edits and self.owns and self.entry.state == State.PUBLISHED

    @property
    def may_delete(self) -> bool:
        return self.actor.edits and self.owns and self.entry.state == State.DRAFT and not self.entry.published_at

    @property
    def may_manage(self) -> bool:
        return self.actor.manages and self.owns

    @property
    def may_renew(self) -> bool:
        return self.may_adapt and bool(self.holding and (self.holding.licence_end or self.holding.cancel_by))

    @property
    def may_license(self) -> bool:
        """For other libraries too."""
        return self.actor.central and self.entry.kind == Kind.RESOURCE and self.entry.state == State.PUBLISHED

    def require(self, allowed: bool) -> None:
        """Refuse with the facts that usually explain why."""
        if not allowed and self.actor.edits:
            facts = _(
                "This is not possible. The owner is %(owner)s, the state is “%(state)s”, "
                "and your library may: %(level)s."
            )
            values = {
                "owner": self.entry.owner,
                "state": State(self.entry.state).label,
                "level": Level(self.entry.level).label,
            }
            raise PermissionDenied(facts % values + ("" if self.holding else " " + _("It is not among your holdings.")))
        require(allowed)


def standing(actor: Actor, identifier: str) -> Standing:
    """Fetch and authorise in one step. An entry that the actor may not read does not exist."""
    entries = Entry.objects.allowing(actor).select_related("owner")
    entry = entries.filter(identifier=identifier).first() if IDENTIFIER.fullmatch(identifier) else None
    if entry is None:
        raise Http404
    holding = entry.holdings.select_related("library").filter(library=actor.library).first()
    return Standing(actor, entry, holding)


def successor(actor: Actor, identifier: str) -> Entry | None:
    """The entry that this one was merged into."""
    merged = Entry.objects.allowing(actor).filter(absorbed__identifier=identifier)
    return merged.first() if IDENTIFIER.fullmatch(identifier) else None


def present_identifier(identifier: str) -> str:
    """That of the entry which this one was merged into, or else itself."""
    if not IDENTIFIER.fullmatch(identifier):
        return identifier
    merged = Entry.objects.filter(identifier=identifier).values_list("merged_into__identifier", flat=True)
    return merged.first() or identifier


def standings(actor: Actor, entries: QuerySet[Entry]) -> dict[int, Standing]:
    """For entries from `allowing`, by key, in two queries."""
    found = {entry.pk: entry for entry in entries.select_related("owner")}
    holdings = {holding.entry_id: holding for holding in Holding.objects.filter(library=actor.library, entry__in=found)}
    for pk, holding in holdings.items():
        holding.entry, holding.library = found[pk], actor.own_library
    return {pk: Standing(actor, entry, holdings.get(pk)) for pk, entry in found.items()}


def require(allowed: bool) -> None:
    if not allowed:
        raise PermissionDenied(_("Your library's rights, your role or the state of the resource do not allow this."))
