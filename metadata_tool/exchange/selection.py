"""Which records an export holds, and under which identifier."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy, gettext_noop

from concordance.terms import LICENSED

from ..catalogue.changes import BATCH
from ..catalogue.models import Entry, Holding, Kind, Level, State
from ..formats.outgoing import Outgoing, Report
from ..libraries.actors import Actor
from ..libraries.models import Library
from ..schema.dates import stamp

OWN, PORTAL = "own", "portal"
SCOPES = ((OWN, gettext_lazy("Our holdings")), (PORTAL, gettext_lazy("The whole portal")))


@dataclass(frozen=True)
class Selection:
    actor: Actor
    scope: str = OWN
    since: datetime | None = None
    drafts: bool = False
    kind: str = Kind.RESOURCE
    only: list[str] | None = None  # identifiers of entries

    def records(self, report: Report, *, per_holder: bool = False) -> Iterator[Outgoing]:
        """In the order of the identifiers. With `per_holder`, a licensed resource once for each holding."""
        states = [State.PUBLISHED, State.DRAFT] if self.drafts else [State.PUBLISHED]
        receivable = Entry.objects.allowing(self.actor, Level.COPY).filter(state__in=states, kind=self.kind)
        if self.only is not None:
            receivable = receivable.filter(identifier__in=self.only)
        active = Holding.objects.filter(active=True)
        written = Q(library=self.actor.library, entry__in=self._reachable().filter(state__in=states))
        entries = receivable.filter(held=False) if self.scope == PORTAL else receivable.none()  # type: ignore[misc]
        if per_holder:
            written |= Q(entry__in=receivable) & (Q(entry__access=LICENSED) | Q(access=LICENSED))
            unheld = entries.filter(~Exists(active.filter(entry=OuterRef("pk"))), access=LICENSED)
            self._note(report, unheld, gettext_noop("Left out: “%(name)s” is licensed, and no library holds it."))
            twin = active.filter(identifier=OuterRef("identifier"), access=LICENSED)
            entries = entries.filter(~Exists(twin)).exclude(access=LICENSED)
        self._note_closed(report)
        libraries = Library.objects.in_bulk()
        streams = self._holdings(active.filter(written), libraries), self._entries(entries, libraries)
        return heapq.merge(*streams, key=lambda outgoing: outgoing.record.id)

    def _reachable(self) -> QuerySet[Entry]:
        entries = Entry.objects.allowing(self.actor, Level.COPY, or_held=True).filter(kind=self.kind)
        return entries.filter(held=True) if self.scope == OWN else entries  # type: ignore[misc]

    def _note_closed(self, report: Report) -> None:
        ours = self._reachable().filter(held=True)  # type: ignore[misc]
        self._note(report, ours.filter(state=State.WITHDRAWN), gettext_noop("Left out: “%(name)s” is withdrawn."))
        if not self.drafts:
            self._note(report, ours.filter(state=State.DRAFT), gettext_noop("Left out: “%(name)s” is a draft."))

    def _note(self, report: Report, entries: QuerySet[Entry], template: str) -> None:
        for identifier, name in self._recent(entries).values_list("identifier", "data__name"):
            report.note(identifier, "", template, name=str(name))

    def _recent(self, entries: QuerySet[Entry]) -> QuerySet[Entry]:
        return (entries.filter(changed_at__gte=self.since) if self.since else entries).order_by("identifier")

    def _holdings(self, holdings: QuerySet[Holding], libraries: dict[int, Library]) -> Iterator[Outgoing]:
        if self.since:
            holdings = holdings.filter(Q(changed_at__gte=self.since) | Q(entry__changed_at__gte=self.since))
        for holding in holdings.select_related("entry").order_by("identifier").iterator(BATCH):
            library = holding.library = libraries[holding.library_id]
            created = stamp(timezone.localdate(holding.entry.created_at))
            yield Outgoing(holding.exported_record, library.institution, created, library.cd_rom_server_url)

    def _entries(self, entries: QuerySet[Entry], libraries: dict[int, Library]) -> Iterator[Outgoing]:
        for entry in self._recent(entries).iterator(BATCH):
            owner = libraries[entry.owner_id]
            created = stamp(timezone.localdate(entry.created_at))
            yield Outgoing(entry.record, owner.institution, created, owner.cd_rom_server_url)
