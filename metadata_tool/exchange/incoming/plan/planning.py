"""Decide what each record of a file does to the catalogue. Nothing is written here."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_noop as _

from concordance.headings.authority import Authority
from concordance.headings.chains.rules import check
from concordance.headings.chains.syntax import parse
from concordance.terms.translator import Translator
from concordance.words.spelling import fold, term_key
from metadata_tool.catalogue.changes import BATCH
from metadata_tool.catalogue.models import DELIVERED_ID_LENGTH, Entry, Holding, Journal, Level, Revision, State
from metadata_tool.catalogue.rights import Standing, standings
from metadata_tool.catalogue.subjects.checks import chain_finding
from metadata_tool.catalogue.subjects.suggesting import SubjectSuggester
from metadata_tool.exchange.models import NEW, SKIP, Options, Outcome
from metadata_tool.formats import Format
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.formats.shared.limits import UnreadableFile, size_errors
from metadata_tool.libraries.actors import Actor
from metadata_tool.schema.checks import NO_NAME, NO_TITLE, excesses, obstacles
from metadata_tool.schema.findings import Finding, Severity, error, has_error, warning
from metadata_tool.schema.identifiers import is_identifier_of
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.record import Record, Value

from ..match.delivered import Naming, was_delivered_as
from ..match.duplicate_check import Match, Matcher, is_another_resource
from ..match.survey import Survey
from .corrections import load_corrections
from .defaults import parse_defaults
from .deletions import Deletions
from .steps import Step
from .terms import Translated, translate
from .updating import Update

_GIVEN_UP = _("Your library gave this holding up and may not adopt it again.")


class Planner:
    def __init__(self, actor: Actor, survey: Survey, file_format: Format, options: Options) -> None:
        self.actor, self.library = actor, actor.own_library
        self.survey, self.format, self.options = survey, file_format, options
        self.translator = with_terms(self.library.translator(), options.terms)
        self.defaults = parse_defaults(options.defaults, self.translator, options.kind)
        self._journals = Journal.titles(self.library) if "publication" in survey.kinds else {}
        self.matcher = Matcher(actor, survey)
        self._suggester = SubjectSuggester(self.matcher.newest) if options.suggest else None
        self._corrections: dict[int, list[Revision]] = {}
        self._first: dict[object, int] = {}  # the first record with an identifier, a content or a name
        self._spared: set[int] = set()  # entries that a record of a complete list may have meant
        self._rejections = 0

    def batches(self) -> Iterator[list[Step]]:
        for records in self.survey.batches():
            batch = [incoming for incoming in records if not incoming.deleted]
            self._resolve_chains(batch)
            self.matcher.load([self._keys(incoming) for incoming in batch])
            lasting = {pk: found for pk, found in self._corrections.items() if pk in self.matcher.look_alikes.lasting}
            self._corrections = lasting | load_corrections(self.library, self.matcher.loaded())
            yield [self._placed(incoming, self._plan(incoming)) for incoming in batch]
        if self.survey.deleted:
            yield from self._deletions()
        if self.options.complete:
            yield from self._endings()

    def _deletions(self) -> Iterator[list[Step]]:
        for records in self.survey.batches():
            if batch := [incoming for incoming in records if incoming.deleted]:
                deletions = Deletions(self.matcher, self._spared, batch, self.format.name)
                yield [self._placed(one, self._overtaken(one) or deletions.step(one)) for one in batch]

    def _overtaken(self, incoming: Incoming) -> Step | None:
        if later := self.survey.overtaking(incoming):
            note = _("Record %(number)s has the same identifier and comes later, so it counts.")
            return _left(incoming, warning("", note, number=later))
        return None

    def _resolve_chains(self, batch: list[Incoming]) -> None:
        """A delivered chain is kept whatever the rules say of it."""
        authority = Authority(parse(text) for incoming in batch for text in incoming.record.chains)
        for incoming in (incoming for incoming in batch if incoming.record.chains):
            chains = [authority.resolve(parse(text)) for text in incoming.record.chains]
            incoming.resolved["chains"] = tuple(dict.fromkeys(chain.stored for chain in chains))
            faults = [remark for chain in chains for remark in check(chain) if remark.is_error]
            faults += [remark for chain in chains for remark in authority.misnumbered(chain)]
            incoming.findings += [chain_finding(remark, Severity.WARNING) for remark in faults]

    def _keys(self, incoming: Incoming) -> Record:
        record, url = incoming.record, self.defaults.get("url")
        if isinstance(record, PublicationRecord):
            if title := self._journals.get(record.journal):
                incoming.resolved["journal_title"] = title
            return record.changed({"journal_title": title or record.journal_title}).completed()
        return record.changed({"url": url}) if url and not record.url else record

    def _placed(self, incoming: Incoming, step: Step) -> Step:
        if has_error(step.findings):
            errors = [finding for finding in step.findings if finding.level is Severity.ERROR]
            self._rejections += 1
            step = Step(Outcome.REJECTED, errors, incoming.record, step.target, candidates=step.candidates)
        step.number, step.line, step.lines = incoming.number, incoming.line, incoming.lines
        return step

    def _earlier(self, key: object, incoming: Incoming) -> int | None:
        first = self._first.setdefault(key, incoming.number)
        return first if first != incoming.number else None

    def _plan(self, incoming: Incoming) -> Step:
        if step := self._overtaken(incoming):
            return step
        keys = self._keys(incoming)
        match = self.matcher.match(keys)
        if self.options.answers.get(str(incoming.number), SKIP) == SKIP:
            self._spared.update(
                standing.entry.pk for standing in (match.sure, match.foreign, *match.doubtful) if standing
            )
        if step := self._screen(incoming):
            return step
        if match.sure and match.united:
            return self._update_united(incoming, keys, match.sure)
        if match.foreign:
            return self._offer(incoming, match.foreign)
        step = self._update(incoming, match.sure, match.by_identifier) if match.sure else self._settle(incoming, match)
        step.naming = Naming.of(incoming, keys)
        return step

    def _screen(self, incoming: Incoming) -> Step | None:
        """Settle what needs no look at the catalogue: damaged records, and repeats within the file."""
        record = incoming.record
        if has_error(incoming.findings):
            return _left(incoming, *incoming.findings)
        if not record.completed().name and ("name" in incoming.carried or not record.id):
            return _left(incoming, nameless(record))
        if len(record.id) > DELIVERED_ID_LENGTH:
            return _left(
                incoming, error("id", _("The term is longer than %(limit)s characters."), limit=DELIVERED_ID_LENGTH)
            )
        digest = hashlib.blake2b(repr((record, incoming.guesses)).encode(), digest_size=12).digest()
        if first := self._earlier(digest, incoming):
            return _left(incoming, warning("", _("This repeats record %(number)s."), number=first))
        twin = self.survey.twins.get(incoming.number)
        if twin and isinstance(record, PublicationRecord) and record.copies:
            return _left(incoming, warning("", _("This is a further copy of record %(number)s."), number=twin))
        if record.id and (first := self._earlier(("id", record.id), incoming)):
            note = _("Record %(number)s has the identifier “%(id)s” too, with other content.")
            return _left(incoming, error("id", note, number=first, id=record.id))
        if twin and self.options.answers.get(str(incoming.number)) != NEW:
            note = _("Record %(number)s has the same name and URL. It gets this row's subjects and keywords too.")
            return replace(_left(incoming, warning("", note, number=twin)), candidates=[])
        return None

    def _settle(self, incoming: Incoming, match: Match) -> Step:
        """A record that may be a duplicate is created, unless the user has answered otherwise."""
        answer = self.options.answers.get(str(incoming.number), "")
        chosen = next((standing for standing in match.doubtful if standing.entry.identifier == answer), None)
        if answer == SKIP:
            step = _left(incoming, warning("", _("Left out, as you chose.")))
        else:
            step = self._update(incoming, chosen) if chosen else self._create(incoming)
        similar = next(iter(match.doubtful), match.closed)
        if similar and not (chosen or answer in (NEW, SKIP)):
            note = _("This may be the same as “%(name)s” (%(id)s), but is created as a record of its own.")
            step.findings.append(warning("", note, name=similar.record.name, id=similar.entry.identifier))
        if match.doubtful or answer in (NEW, SKIP):
            step.candidates = [_described(standing, incoming) for standing in match.doubtful]
        return step

    def _offer(self, incoming: Incoming, standing: Standing) -> Step:
        """A record from a portal download shows a resource; it does not say that the library has it."""
        step = replace(_left(incoming), target=standing)
        if standing.holding or standing.entry.pk in self.matcher.claimed:
            return step
        if standing.may_adopt and self.options.answers.get(str(incoming.number)) == standing.entry.identifier:
            self.matcher.claimed.add(standing.entry.pk)
            step.outcome, step.record = Outcome.LINKED, (standing.any_holding or standing.entry).record
        else:
            note = _("%(id)s is in the shared catalogue but not among your holdings. It was not adopted.")
            step.findings.append(warning("id", note, id=incoming.record.id))
        step.candidates = [_described(standing, incoming) | {"offered": True}] if standing.may_adopt else None
        return step

    def _create(self, incoming: Incoming) -> Step:
        if not incoming.record.completed().name:
            return _left(incoming, nameless(incoming.record))
        translated = translate(incoming, self.translator)
        self._suggest(translated)
        record = filled(translated, self.defaults)
        findings = translated.findings + shortcomings(record, translated.findings)
        state = State.DRAFT if any(finding.blocking for finding in findings) else State.PUBLISHED
        findings += self._remarks(record, findings) + size_errors(record)
        if not record.address and (first := self._earlier(("name", fold(record.match_name)), incoming)):
            findings.append(warning("name", _("Record %(number)s has the same name."), number=first))
        if revived := self.matcher.revivable(record):
            self.matcher.claimed.add(revived.entry.pk)
        return self._identified(Step(Outcome.CREATED, findings, record, revived, state), record.id)

    def _suggest(self, translated: Translated) -> None:
        """Only where the user has asked for it, and the record has no subject of its own."""
        record, waits = translated.record, any(f.field == "subjects" and f.blocking for f in translated.findings)
        if (
            self._suggester
            and record.KIND == "resource"
            and not (record.subjects or waits or "subjects" in translated.guessed)
        ):
            for best in self._suggester.subjects(record.name, " ".join([record.description, *record.keywords]))[:1]:
                translated.guessed["subjects"] = (best.value,)
                note = _("%(notation)s was suggested because of: %(words)s")
                translated.findings.append(warning("subjects", note, notation=best.value, words=", ".join(best.words)))

    def _identified(self, step: Step, delivered: str) -> Step:
        holding = step.target.any_holding if step.target else None
        if holding is None and is_identifier_of(self.library.code, delivered) and delivered not in self.matcher.taken:
            step.identifier = delivered
        elif holding is None or delivered != holding.identifier:
            step.delivered_id = delivered
            if holding is None and is_identifier_of(self.library.code, delivered):
                note = _("“%(id)s” has been given out before, so this record gets a new identifier.")
                step.findings.append(warning("id", note, id=delivered))
        return step

    def _update_united(self, incoming: Incoming, keys: Record, standing: Standing) -> Step:
        """The record of a holding that a merge has joined to another. That other's own record comes first."""
        if standing.any_holding and self.matcher.has_own_record(standing.any_holding, keys):
            note = _("The central office has merged this resource into %(id)s, for which the file has a record too.")
            return _left(incoming, warning("", note, id=standing.entry.identifier))
        # It describes the dropped resource, which must not take the place of the kept one.
        local = incoming.carried & {field.key for field in incoming.record.TABLE.local}
        step = self._update(replace(incoming, carried=local, guesses={}), standing)
        note = _(
            "The central office has merged this resource into %(id)s, so only its local details are taken over. "
            "To change more, deliver it under that identifier."
        )
        step.findings.append(warning("", note, id=(standing.any_holding or standing.entry).identifier))
        step.delivered_id = ""  # it stays with the ended holding, in case the merge is undone
        return step

    def _update(self, incoming: Incoming, standing: Standing, by_identifier: bool = False) -> Step:
        entry, holding = standing.entry, standing.any_holding
        if entry.pk in self.matcher.claimed:
            note = _("An earlier record of the file stands for the same resource, %(id)s.")
            return _left(incoming, warning("id", note, id=entry.identifier))
        if entry.level < Level.READ:  # before any finding that would name what the draft holds now
            return _left(incoming, error("", _GIVEN_UP))
        translated = translate(incoming, self.translator)
        if not standing.record.subjects:
            self._suggest(translated)
        update = Update(
            standing,
            incoming,
            translated,
            self.format,
            self.translator,
            defaults_for(incoming.record, self.defaults),
            self._corrections.get(entry.pk, []),
        )
        stored = update.stored
        if by_identifier and holding and not holding.from_delivery and _seems_another(incoming, holding):
            note = _("“%(id)s” is the identifier of “%(name)s”, which was entered by form with another URL.")
            return _left(incoming, error("id", note, id=incoming.record.id, name=stored.name))
        if (
            not standing.holding
            and incoming.record.id == entry.identifier
            and incoming.record.updated == entry.record.updated
        ):
            return self._offer(incoming, standing)
        self.matcher.claimed.add(entry.pk)
        if not standing.holding and not standing.may_copy:
            return _left(incoming, error("", _GIVEN_UP))
        record, findings = update.merged()
        state, changed = entry.state if update.owned else "", record != stored
        if state == State.DRAFT:
            findings += shortcomings(record, findings)
            # Only a draft that a delivery held back is published by one, and never by our own export of it.
            if entry.findings and (changed or incoming.record != update.echo):
                blocking = [finding.to_json() for finding in findings if finding.blocking]
                state = State.DRAFT if blocking else State.PUBLISHED
                changed = changed or blocking != entry.findings
        else:
            findings += [replace(f, level=Severity.ERROR) for f in obstacles(record) if f not in obstacles(stored)]
        if changed and by_identifier and holding and _seems_another(incoming, holding):
            findings.append(warning("id", _("Name and URL both change. Is it still “%(name)s”?"), name=stored.name))
        if entry.state == State.WITHDRAWN:
            findings.append(warning("", _("The resource is withdrawn, and stays so.")))
        outcome = Outcome.LINKED if not standing.holding else Outcome.UPDATED if changed else Outcome.UNCHANGED
        if changed:
            findings += self._remarks(record, findings, stored) + size_errors(record, stored)
        step = Step(outcome, findings, record.changed({"updated": incoming.record.updated}), standing, state)
        return self._identified(step, incoming.record.id)

    def _remarks(self, record: Record, found: list[Finding], stored: Record | None = None) -> list[Finding]:
        remarks = [
            Finding(text, target.key)
            for target in record.TABLE.entered
            if getattr(record, target.key) and not (stored and stored[target.key] == record[target.key])
            for text in excesses(target, record.values(target.key))
        ]
        server = self.library.cd_rom_server_url
        news = record.KIND == "resource" and record.on_cd_rom(server) and not (stored and stored.on_cd_rom(server))
        if news and not any(finding.field == "url" for finding in found):
            remarks.append(warning("url", _("This counts as a CD-ROM: it has no URL, or one on your CD-ROM server.")))
        return remarks

    def _endings(self) -> Iterator[list[Step]]:
        """The holdings that a complete list lacks. Drafts and withdrawn ones are in no library's list."""
        held = Entry.objects.allowing(self.actor).filter(
            state=State.PUBLISHED, kind__in=list(self.survey.kinds), held=True, pk__lte=self.matcher.newest
        )  # type: ignore[misc]
        listed = self.matcher.claimed | self._spared
        missing = [pk for pk in held.order_by("sort_key").values_list("pk", flat=True) if pk not in listed]
        if missing and self._rejections and self.options.unattended:
            raise UnreadableFile(_("The file has rejected records, so it is not taken as your complete list."))
        doubts = [warning("", _("The file has rejected records. Is this resource among them?"))][: self._rejections]
        for start in range(0, len(missing), BATCH):
            found = standings(self.actor, held.filter(pk__in=missing[start : start + BATCH]).order_by("sort_key"))
            yield [Step(Outcome.ENDED, doubts, standing.record, standing) for standing in found.values()]


def with_terms(translator: Translator, terms: Mapping[str, Mapping[str, list[str]]]) -> Translator:
    """With the mappings that an editor chose for this delivery alone."""
    inward = {element: dict(table) for element, table in translator.inward.items()}
    for element, chosen in terms.items():
        inward.setdefault(element, {}).update({term_key(term): tuple(targets) for term, targets in chosen.items()})
    return replace(translator, inward=inward)


def filled(translated: Translated, defaults: Mapping[str, Value]) -> Record:
    """Guesses and defaults fill what the file lacks, but not a value that waits for its mapping."""
    record = translated.record
    waiting = {finding.field for finding in translated.findings if finding.blocking}
    fillers = {**defaults_for(record, defaults), **translated.guessed}
    return record.changed({k: v for k, v in fillers.items() if not record[k] and k not in waiting}).completed()


def defaults_for(record: Record, defaults: Mapping[str, Value]) -> dict[str, Value]:
    """A MARC file can hold both kinds, and each has its own fields and types."""
    fields = record.TABLE.by_key
    return {
        k: v for k, v in defaults.items() if k in fields and (not fields[k].choices or v in dict(fields[k].choices))
    }


def nameless(record: Record) -> Finding:
    return error("name", NO_TITLE, id=record.id) if record.KIND == "publication" else error("name", NO_NAME)


def shortcomings(record: Record, found: list[Finding]) -> list[Finding]:
    """What publishing needs, apart from fields that already have their reason."""
    explained = {finding.field for finding in found if finding.blocking}
    return [finding for finding in obstacles(record) if finding.field not in explained]


def _seems_another(incoming: Incoming, holding: Holding) -> bool:
    return is_another_resource(incoming.record, holding.record) and not was_delivered_as(holding.pk, incoming.record)


def _left(incoming: Incoming, *findings: Finding) -> Step:
    """The record changes nothing. With an error among the findings, it counts as rejected."""
    return Step(Outcome.UNCHANGED, list(findings), incoming.record)


def _described(standing: Standing, incoming: Incoming) -> dict[str, Any]:
    record = standing.record
    return {
        "id": standing.entry.identifier,
        "name": record.match_name,
        "url": record.url,
        "owner": str(standing.entry.owner),
        "held": bool(standing.holding),
        "same_name": fold(record.match_name) == fold(incoming.record.match_name),
        "delivered_url": incoming.record.url,
    }
