"""The values that a record leaves in the catalogue, once it is known which entry it means."""

from dataclasses import replace

from django.utils.translation import gettext_noop as _

from concordance.words.spelling import fold
from metadata_tool.catalogue.models import Holding, Revision, State, term_in
from metadata_tool.catalogue.rights import Standing
from metadata_tool.catalogue.subjects.suggesting import SubjectSuggester
from metadata_tool.exchange.models import Options, Outcome
from metadata_tool.formats import Format
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.schema.findings import warning
from metadata_tool.schema.identifiers import is_identifier_of

from ..match.duplicate_check import Matcher, may_stand_for
from .corrections import load_corrections
from .defaults import defaults_for, filled, parse_defaults
from .remarks import nameless, out_of_term, remarks, shortcomings, with_sound_term
from .screening import Screen
from .steps import Step, left_out
from .terms import Translated, translate, with_terms
from .updating import Update


class Composer:
    def __init__(self, matcher: Matcher, screen: Screen, file_format: Format, options: Options) -> None:
        self.matcher, self.library, self._screen = matcher, matcher.library, screen
        self.format, self.options = file_format, options
        self.translator = with_terms(self.library.translator(), options.terms)
        self.defaults = parse_defaults(options.defaults, self.translator, options.kind)
        self._suggester = SubjectSuggester(matcher.newest) if options.suggest else None
        self._corrections: dict[int, list[Revision]] = {}

    def load(self) -> None:
        """For the batch that the matcher has just loaded."""
        lasting = {pk: found for pk, found in self._corrections.items() if pk in self.matcher.look_alikes.lasting}
        self._corrections = lasting | load_corrections(self.library, self.matcher.loaded())

    def create(self, incoming: Incoming) -> Step:
        if not incoming.record.completed().name:
            return left_out(incoming, nameless(incoming.record))
        translated = translate(incoming, self.translator)
        self._suggest(translated)
        record, faults = with_sound_term(filled(translated, self.defaults))
        findings = translated.findings + faults + shortcomings(record, translated.findings)
        state = State.DRAFT if any(finding.blocking for finding in findings) else State.PUBLISHED
        findings += remarks(record, findings, self.library.cd_rom_server_url) + out_of_term(record)
        if not record.address and (first := self._screen.earlier(("name", fold(record.match_name)), incoming)):
            findings.append(warning("name", _("Record %(number)s has the same name."), number=first))
        if revived := self.matcher.revivable(record):
            self.matcher.claimed.add(revived.entry.pk)
        return self._identified(Step(Outcome.CREATED, findings, record, revived, state), record.id)

    def _suggest(self, translated: Translated) -> None:
        """Only where the user has asked for it, and the record has no subject of its own."""
        record = translated.record
        if not self._suggester or record.KIND != "resource" or record.subjects or "subjects" in translated.guessed:
            return
        if any(finding.field == "subjects" and finding.blocking for finding in translated.findings):
            return  # its own subject waits for a mapping
        if suggested := self._suggester.subjects(record.name, " ".join([record.description, *record.keywords])):
            best = suggested[0]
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

    def update(self, incoming: Incoming, standing: Standing, *, by_identifier: bool) -> Step:
        update = self._update_of(incoming, standing)
        record, findings = update.merged()
        findings += update.lacking(record, findings)
        state, changed = update.state_after(record, findings)
        if changed and by_identifier and seems_another(incoming, standing.any_holding):
            note = _("Name and URL both change. Is it still “%(name)s”?")
            findings.append(warning("id", note, name=update.stored.name))
        if standing.entry.state == State.WITHDRAWN:
            findings.append(warning("", _("The resource is withdrawn, and stays so.")))
        if changed:
            findings += remarks(record, findings, self.library.cd_rom_server_url, update.stored)
        # Days that the file repeats are known to the library. Where it has none, it may take the holding for running.
        if "licence_end" not in incoming.carried or term_in(vars(record)) != term_in(vars(update.stored)):
            findings += out_of_term(record)
        outcome = _outcome(standing, changed=changed)
        step = Step(outcome, findings, record.changed({"updated": incoming.record.updated}), standing, state)
        return self._identified(step, incoming.record.id)

    def _update_of(self, incoming: Incoming, standing: Standing) -> Update:
        if standing.is_out_of_term and not self.format.has_licences and is_the_shared_record(incoming, standing):
            # A portal download has the shared description in its place, which says nothing of the library's own values.
            own = standing.holding.data.keys() if standing.holding else set()
            incoming = replace(incoming, carried=incoming.carried - own)
        translated = translate(incoming, self.translator)
        if not standing.record.subjects:
            self._suggest(translated)
        defaults = defaults_for(incoming.record, self.defaults)
        corrections = self._corrections.get(standing.entry.pk, [])
        return Update(standing, incoming, translated, self.format, self.translator, defaults, corrections)


def is_the_shared_record(incoming: Incoming, standing: Standing) -> bool:
    """It has the shared description's identifier and date, as in a download of the portal."""
    record, entry = incoming.record, standing.entry
    return record.id == entry.identifier and record.updated == entry.record.updated


def _outcome(standing: Standing, *, changed: bool) -> str:
    if not standing.holding:
        return Outcome.LINKED
    return Outcome.UPDATED if changed else Outcome.UNCHANGED


def seems_another(incoming: Incoming, holding: Holding | None) -> bool:
    return holding is not None and not may_stand_for(incoming.record, holding.pk, holding.record)
