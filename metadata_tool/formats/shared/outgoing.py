"""A record as a writer gets it, and the report of what an export could not carry."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date

from concordance.headings.chains.syntax import Chain
from concordance.terms.translator import Translator
from metadata_tool.schema.fields import Field
from metadata_tool.schema.findings import Finding, warning
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.record import Record, ResourceRecord, Value

from .chains import writable


@dataclass(frozen=True, slots=True)
class Institution:
    code: str = ""
    isil: str = ""
    short_name: str = ""
    name: str = ""
    address: str = ""

    @property
    def sigil(self) -> str:
        return self.isil or self.code


@dataclass(frozen=True, slots=True)
class Outgoing:
    record: Record  # in the portal's terms
    institution: Institution = Institution()  # the holding library, or else the owner
    created: str = ""  # YYYYMMDD
    cd_rom_server: str = ""

    @property
    def resource(self) -> ResourceRecord:
        assert isinstance(self.record, ResourceRecord)
        return self.record

    @property
    def on_cd_rom(self) -> bool:
        return self.record.on_cd_rom(self.cd_rom_server)


@dataclass
class Report:
    """Everything shortened, left out, transliterated or unmapped."""

    records: int = 0
    notes: list[tuple[str, Finding]] = field(default_factory=list)
    unmapped: Counter[tuple[str, str]] = field(default_factory=Counter)
    without_equivalent: Counter[tuple[str, str]] = field(default_factory=Counter)
    without_place: Counter[str] = field(default_factory=Counter)  # fields that the format lacks

    def note(self, identifier: str, key: str, template: str, /, **values: str | int) -> None:
        self.notes.append((identifier, warning(key, template, **values)))

    def count_without_place(self, record: Record, keys: Iterable[str]) -> None:
        for key in keys:
            if getattr(record, key):
                self.without_place[key] += 1

    def __iter__(self) -> Iterator[tuple[str, Finding]]:
        """Identifier and finding. A field or a term concerns many records, so it stands once and has no identifier."""
        for key, count in self.without_place.items():
            yield "", warning(key, _("This field is not written in this format (records: %(count)s)."), count=count)
        unmapped = _("“%(term)s” is not mapped yet and stays as the portal has it (records: %(count)s).")
        dropped = _("“%(term)s” has no equivalent and was left out (records: %(count)s).")
        for template, counts in ((unmapped, self.unmapped), (dropped, self.without_equivalent)):
            for (key, term), count in counts.most_common():
                yield "", warning(key, template, term=term, count=count)
        yield from self.notes


@dataclass(slots=True)
class Wording:
    """A record's terms for its recipient, by field."""

    terms: dict[str, tuple[str, ...]]  # the library's terms; the portal's labels where it has none
    own: dict[str, tuple[str, ...]]  # the library's terms alone


# The terms, the library's own among them, and what the report counts.
_Worded = tuple[tuple[str, ...], tuple[str, ...], list[tuple[Counter[tuple[str, str]], str]]]


@dataclass
class Export:
    """What all records of one export share."""

    translator: Translator
    today: date
    derived: bool = False  # write 590, ICN and AF3
    report: Report = field(default_factory=Report)
    kind: type[Record] = ResourceRecord  # for a table's header
    _worded: dict[tuple[str, Value], _Worded] = field(default_factory=dict, init=False)

    def wording(self, record: Record) -> Wording:
        """Apply the outward concordances. Call it once a record: it counts for the report."""
        self.report.records += 1
        wording = Wording({}, {})
        for target in record.TABLE.terms:
            asked = target.key, record[target.key]
            if asked not in self._worded:
                if len(self._worded) > 20_000:
                    self._worded.clear()
                self._worded[asked] = self._word(target, record.values(target.key))
            wording.terms[target.key], wording.own[target.key], gaps = self._worded[asked]
            for counts, term in gaps:
                counts[target.key, term] += 1
        if isinstance(record, ResourceRecord) and record.own_subjects:
            # Mapped back, the portal's subject would give all of the library's names for it.
            wording.own["subjects"] = record.own_subjects
        return wording

    def _word(self, target: Field, keys: tuple[str, ...]) -> _Worded:
        vocabulary, terms, own, gaps = self.translator.vocabulary, list[str](), list[str](), []
        for key in keys:
            match = self.translator.to_library(target.element, key)
            if match is None or not match.known:
                terms.append(vocabulary.label(target.element, key))
            else:
                terms += match.targets
                own += match.targets
            if match is not None and not match.targets:
                counts = self.report.without_equivalent if match.known else self.report.unmapped
                gaps.append((counts, vocabulary.caption(target.element, key)))
        most = None if target.repeatable else 1
        return tuple(dict.fromkeys(terms))[:most], tuple(dict.fromkeys(own))[:most], gaps

    def chains(self, record: Record) -> list[Chain]:
        """Those that MARC and MAB have room for."""
        fitting, others = writable(record.chains)
        for text in others:
            self.report.note(
                record.id, "chains", _("Left out, as it is faulty or more than the tenth: %(chain)s"), chain=text
            )
        return fitting

    def language_codes(self, record: Record) -> list[str]:
        """ISO 639-2/B. Only a converted record can name a language that the portal lacks."""
        known = self.translator.vocabulary.terms["language"]
        for name in record.languages:
            if name not in known:
                self.report.note(record.id, "languages", _("“%(term)s” has no code and was left out."), term=name)
        return [known[name].code for name in record.languages if name in known]

    def split_subjects(self, record: Record, wording: Wording) -> tuple[list[str], list[str]]:
        """The portal's notations for a coded field, and the terms that go beside them."""
        known = self.translator.vocabulary.terms["subject"]
        foreign = [term for term in record.subjects if term not in known]
        return [key for key in record.subjects if key in known], [*wording.own["subjects"], *foreign]
