"""Which records an export holds, and under which identifier."""

import hashlib
import heapq
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property

from django.db.models import Count, Exists, Max, OuterRef, Q, QuerySet, Sum, Value
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext_lazy, gettext_noop

from concordance.terms.translator import LICENSED
from metadata_tool.catalogue.changes import BATCH
from metadata_tool.catalogue.models import (
    Entry,
    Holding,
    Kind,
    Level,
    Phase,
    State,
    day_of,
    held_record,
    in_phase,
    with_opening_hours,
)
from metadata_tool.formats import Format
from metadata_tool.formats.shared.outgoing import Institution, Outgoing, Report
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Rewording, Stamp
from metadata_tool.schema.fields import FIELDS, INTERNAL_KEYS
from metadata_tool.schema.publication import KINDS

from .changed import Changed

OWN, PORTAL = "own", "portal"
SCOPES = ((OWN, gettext_lazy("Our holdings")), (PORTAL, gettext_lazy("The whole portal")))
_OUT_OF_TERM = {
    Phase.ENDED: gettext_noop("Left out: your holding of “%(name)s”, as its licence has ended."),
    Phase.UPCOMING: gettext_noop("Left out: your holding of “%(name)s”, as its licence has not begun."),
}
_Host = tuple[Library, Institution]
_PRIVATE = {field.key for field in FIELDS if field.private}


@dataclass(frozen=True)
class Selection:
    actor: Actor
    scope: str = OWN
    since: datetime | None = None
    drafts: bool = False
    kind: str = Kind.RESOURCE
    only: list[str] | None = None  # identifiers of entries
    any_term: bool = False  # also the library's own holdings whose licence has ended or not begun

    def for_format(self, file_format: Format) -> "Selection":
        return replace(self, any_term=file_format.has_licences)

    def records(self, report: Report, *, per_holder: bool = False) -> Iterator[Outgoing]:
        """In the order of the identifiers. With `per_holder`, a licensed resource once for each holding."""
        holdings, entries = self._rows(per_holder)
        if per_holder:
            unheld = self._unheld().filter(~Exists(self._held.filter(entry=OuterRef("pk"))), access=LICENSED)
            self._note(report, unheld, gettext_noop("Left out: “%(name)s” is licensed, and no library holds it."))
        self._note_closed(report)
        hosts = {library.pk: (library, library.institution) for library in Library.objects.all()}
        streams = self._holdings(holdings, hosts), self._entries(entries, hosts)
        return heapq.merge(*streams, key=lambda outgoing: outgoing.record.id)

    def fingerprint(self, *, per_holder: bool = False) -> str:
        """It changes whenever the records do. Stamps only rise, so their sums tell."""
        holdings, entries = self._rows(per_holder)
        sums = {"count": Count("pk"), "keys": Sum("pk"), "stamps": Sum("stamp")}
        state = [
            holdings.aggregate(**sums, shared=Sum("entry__stamp")),
            entries.aggregate(**sums),
            Rewording.concerning(self.actor.library).aggregate(**sums),
        ]
        return hashlib.blake2b(repr(state).encode(), digest_size=12).hexdigest()

    def last_change(self) -> datetime | None:
        """Of anything that the selection may have gained or lost."""
        stamps, holdings = Stamp.objects.all(), Holding.objects.all()
        if self.scope == OWN:
            own = holdings = holdings.filter(library=self.actor.own_library)
            reworded = Rewording.concerning(self.actor.library).values("stamp")
            stamps = stamps.filter(
                Q(pk__in=own.values("stamp")) | Q(pk__in=own.values("entry__stamp")) | Q(pk__in=reworded)
            )
        latest: datetime | None = stamps.aggregate(latest=Max(Coalesce("at", Value(timezone.now()))))["latest"]
        return max(filter(None, [latest, holdings.last_turn(self._today)]), default=None)

    @cached_property
    def _today(self) -> date:
        return timezone.localdate()

    @property
    def _held(self) -> QuerySet[Holding]:
        return Holding.objects.in_term(self._today)

    @property
    def _ours(self) -> QuerySet[Holding]:
        holdings = Holding.objects.filter(active=True) if self.any_term else self._held
        return holdings.filter(library=self.actor.library)

    @property
    def _states(self) -> list[str]:
        return [State.PUBLISHED, State.DRAFT] if self.drafts else [State.PUBLISHED]

    @cached_property
    def _changed(self) -> Changed | None:
        return Changed(self.actor.library, self.since) if self.since else None

    def _receivable(self) -> QuerySet[Entry]:
        entries = Entry.objects.allowing(self.actor, Level.COPY).filter(state__in=self._states, kind=self.kind)
        return entries if self.only is None else entries.filter(identifier__in=self.only)

    def _unheld(self) -> QuerySet[Entry]:
        if self.scope != PORTAL:
            return Entry.objects.none()
        return self._receivable().filter(~Exists(self._ours.filter(entry=OuterRef("pk"))))

    def _rows(self, per_holder: bool) -> tuple[QuerySet[Holding], QuerySet[Entry]]:
        entries = self._unheld()
        written = Q(library=self.actor.library, entry__in=self._reachable().filter(state__in=self._states))
        holdings = self._held if per_holder else self._ours
        if per_holder:
            written |= Q(entry__in=self._receivable()) & (Q(entry__access=LICENSED) | Q(access=LICENSED))
            twin = self._held.filter(identifier=OuterRef("identifier"), access=LICENSED)
            entries = entries.filter(~Exists(twin)).exclude(access=LICENSED)
        return holdings.filter(written, self._changed.holdings() if self._changed else Q()), self._recent(entries)

    def _reachable(self) -> QuerySet[Entry]:
        entries = Entry.objects.allowing(self.actor, Level.COPY, or_held=True).filter(kind=self.kind)
        return entries.filter(held=True) if self.scope == OWN else entries  # type: ignore[misc]

    def _note_closed(self, report: Report) -> None:
        ours = self._reachable().filter(held=True)  # type: ignore[misc]
        self._note(report, ours.filter(state=State.WITHDRAWN), gettext_noop("Left out: “%(name)s” is withdrawn."))
        if not self.drafts:
            self._note(report, ours.filter(state=State.DRAFT), gettext_noop("Left out: “%(name)s” is a draft."))
        if not self.any_term:
            for phase, template in _OUT_OF_TERM.items():
                outside = Holding.objects.filter(in_phase(phase, self._today), library=self.actor.library)
                self._note(report, ours.filter(state__in=self._states, pk__in=outside.values("entry")), template)

    def _note(self, report: Report, entries: QuerySet[Entry], template: str) -> None:
        for identifier, name in self._recent(entries).values_list("identifier", "data__name"):
            report.note(identifier, "", template, name=str(name))

    def _recent(self, entries: QuerySet[Entry]) -> QuerySet[Entry]:
        return (entries.filter(self._changed.entries()) if self._changed else entries).order_by("identifier")

    def _holdings(self, holdings: QuerySet[Holding], hosts: dict[int, _Host]) -> Iterator[Outgoing]:
        """As plain rows: a model for each would take a third of the time."""
        columns = "identifier", "library", "entry__created_at", "entry__data", "data"
        for identifier, library, created, shared, own in (
            holdings.order_by("identifier").values_list(*columns).iterator(BATCH)
        ):
            host, institution = hosts[library]
            for key in own.keys() & (INTERNAL_KEYS if host == self.actor.library else _PRIVATE):
                del own[key]
            record = with_opening_hours(held_record(self.kind, identifier, shared, own), host)
            yield Outgoing(record, institution, day_of(created), host.cd_rom_server_url)

    def _entries(self, entries: QuerySet[Entry], hosts: dict[int, _Host]) -> Iterator[Outgoing]:
        make = KINDS[self.kind].from_json
        for identifier, owner, created, data in entries.values_list(
            "identifier", "owner", "created_at", "data"
        ).iterator(BATCH):
            host, institution = hosts[owner]
            data["id"] = identifier
            yield Outgoing(make(data), institution, day_of(created), host.cd_rom_server_url)
