"""Decide what each record of a delivery does to the catalogue. Nothing is written here."""

import hashlib
from collections.abc import Container, Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext_noop as _

from concordance.words import fold

from ..catalogue.models import Entry, Holding, State
from ..catalogue.rights import Standing
from ..formats import Format
from ..formats.incoming import Incoming
from ..libraries.actors import Actor
from ..schema.checks import NO_NAME, excesses, obstacles, with_short_name
from ..schema.fields import ENTERED_FIELDS
from ..schema.findings import Finding, error, has_error, warning
from ..schema.record import ResourceRecord, Value
from ..schema.urls import url_key
from .matching import HoldingIndex
from .models import Outcome
from .terms import Translated, translate
from .updating import Update

NOT_A_RESOURCE = _("This MARC record describes a single title (leader/07 is not “i”), not a resource.")


@dataclass(slots=True)
class Step:
    incoming: Incoming
    outcome: str
    findings: list[Finding]
    record: ResourceRecord = field(default_factory=ResourceRecord)  # the library's view afterwards
    state: str = ""  # of the entry afterwards, where the library owns it
    holding: Holding | None = None


class Planner:
    def __init__(
        self,
        actor: Actor,
        file_format: Format,
        defaults: Mapping[str, Value],
        delivered_ids: Container[str],
        any_marc: bool = False,
    ) -> None:
        self.actor, self.library = actor, actor.own_library
        self.format, self.defaults, self.any_marc = file_format, defaults, any_marc
        self.translator = self.library.translator()
        self.index = HoldingIndex(self.library, delivered_ids)
        self._first_with_id: dict[str, int] = {}
        self._first_with_content: dict[bytes, int] = {}

    def plan(self, batch: list[Incoming]) -> list[Step]:
        refused = {incoming.number: step for incoming in batch if (step := self._screen(incoming))}
        matches = {i.number: self.index.claim(i.record) for i in batch if i.number not in refused}
        holdings = self._load([pk for pk in matches.values() if pk])
        return [refused.get(i.number) or self._plan(i, holdings.get(matches[i.number] or 0)) for i in batch]

    def _load(self, pks: list[int]) -> dict[int, Holding]:
        holdings = Holding.objects.filter(pk__in=pks).in_bulk()
        entries = Entry.objects.allowing(self.actor, 0).select_related("owner")
        by_pk = entries.in_bulk([holding.entry_id for holding in holdings.values()])
        for holding in holdings.values():
            holding.entry, holding.library = by_pk[holding.entry_id], self.library
        return holdings

    def _screen(self, incoming: Incoming) -> Step | None:
        """Settle what needs no look at the catalogue: damaged records, and repeats within the file."""
        record = incoming.record
        if has_error(incoming.findings):
            return Step(incoming, Outcome.REJECTED, incoming.findings)
        if not (incoming.integrating or self.any_marc):
            return _rejected(incoming, error("", NOT_A_RESOURCE))
        if not record.name and ("name" in incoming.carried or not record.id):
            return _rejected(incoming, error("name", NO_NAME))
        digest = hashlib.blake2b(repr((record, incoming.guesses)).encode(), digest_size=12).digest()
        if (first := self._first_with_content.setdefault(digest, incoming.number)) != incoming.number:
            return Step(incoming, Outcome.UNCHANGED, [warning("", _("This repeats record %(number)s."), number=first)])
        if record.id and (first := self._first_with_id.setdefault(record.id, incoming.number)) != incoming.number:
            note = _("Record %(number)s has the identifier “%(id)s” too, with other content.")
            return _rejected(incoming, error("id", note, number=first, id=record.id))
        return None

    def _plan(self, incoming: Incoming, holding: Holding | None) -> Step:
        translated = translate(incoming, self.translator)
        step = self._update(incoming, translated, holding) if holding else self._create(incoming, translated)
        if has_error(step.findings):
            return Step(incoming, Outcome.REJECTED, [f for f in step.findings if has_error([f])])
        return step

    def _create(self, incoming: Incoming, translated: Translated) -> Step:
        if not incoming.record.name:
            return _rejected(incoming, error("name", NO_NAME))
        record = filled(translated, self.defaults)
        findings = translated.findings + shortcomings(record, translated.findings)
        state = State.DRAFT if any(finding.blocking for finding in findings) else State.PUBLISHED
        return Step(incoming, Outcome.CREATED, findings + self._remarks(record, findings), record, state)

    def _update(self, incoming: Incoming, translated: Translated, holding: Holding) -> Step:
        entry, stored = holding.entry, holding.record
        if not holding.from_delivery and _is_another_resource(incoming.record, stored):
            note = _("“%(id)s” is the identifier of “%(name)s”, which was entered by form with another URL.")
            return _rejected(incoming, error("id", note, id=holding.identifier, name=stored.name))
        if not holding.active and not Standing(self.actor, entry, holding).may_copy:
            return _rejected(incoming, error("", _("Your library gave this holding up and may not adopt it again.")))
        update = Update(holding, incoming, translated, self.format, self.translator, self.defaults)
        record, findings = update.merged()
        state, changed = "", record != stored
        if entry.owner == self.library:
            state = entry.state
        if state == State.DRAFT:
            findings += shortcomings(record, findings)
            # Only a draft that a delivery held back is published by one, and never by our own export of it.
            if entry.findings and (changed or incoming.record != update.echo.record):
                blocking = [finding.to_json() for finding in findings if finding.blocking]
                state = State.DRAFT if blocking else State.PUBLISHED
                changed = changed or blocking != entry.findings
        elif missing := [f for f in obstacles(record) if f not in obstacles(stored)]:
            return _rejected(incoming, *(error(f.field, f.message.template) for f in missing))
        outcome = Outcome.LINKED if not holding.active else Outcome.UPDATED if changed else Outcome.UNCHANGED
        remarks = self._remarks(record, findings, stored) if changed else []
        record = record.changed({"updated": incoming.record.updated})
        return Step(incoming, outcome, findings + remarks, record, state, holding)

    def _remarks(
        self, record: ResourceRecord, found: list[Finding], stored: ResourceRecord | None = None
    ) -> list[Finding]:
        remarks = [
            Finding(text, target.key)
            for target in ENTERED_FIELDS
            if record[target.key] and not (stored and stored[target.key] == record[target.key])
            for text in excesses(target, record.values(target.key))
        ]
        server = self.library.cd_rom_server_url
        news = record.on_cd_rom(server) and not (stored and stored.on_cd_rom(server))
        if news and not any(finding.field == "url" for finding in found):
            remarks.append(warning("url", _("This counts as a CD-ROM: it has no URL, or one on your CD-ROM server.")))
        return remarks


def filled(translated: Translated, defaults: Mapping[str, Value]) -> ResourceRecord:
    """Guesses and defaults fill what the file lacks, but not a value that waits for its mapping."""
    record = translated.record
    waiting = {finding.field for finding in translated.findings if finding.blocking}
    fillers = {**defaults, **translated.guessed}
    return with_short_name(record.changed({k: v for k, v in fillers.items() if not record[k] and k not in waiting}))


def shortcomings(record: ResourceRecord, found: list[Finding]) -> list[Finding]:
    """What publishing needs, apart from fields that already have their reason."""
    explained = {finding.field for finding in found if finding.blocking}
    return [finding for finding in obstacles(record) if finding.field not in explained]


def _rejected(incoming: Incoming, *findings: Finding) -> Step:
    return Step(incoming, Outcome.REJECTED, list(findings))


def _is_another_resource(delivered: ResourceRecord, stored: ResourceRecord) -> bool:
    same_url = bool(stored.url) and url_key(delivered.url) == url_key(stored.url)
    # Our own export may have shortened the name.
    same_name = fold(delivered.name)[:80] == fold(stored.name)[:80]
    return bool(delivered.name) and not same_name and not same_url
