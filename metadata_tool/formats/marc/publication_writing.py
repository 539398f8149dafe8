"""A publication as a MARC 21 record in the DNB's delivery profile."""

import re
from collections.abc import Iterator

from concordance.terms.translator import FREE
from metadata_tool.schema.dates import stamp
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.numbers import agent_numbers, compact_isbn
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.publication_fields import BOOK, OF_JOURNALS, ONLINE, THESIS
from metadata_tool.schema.text import shorten

from ..shared import keeping
from ..shared.outgoing import Export, Outgoing
from .chains import chain_fields, class_fields
from .fields import DataField, MarcRecord
from .mending import Grouped, Mender
from .publication_reading import (
    CARRIED,
    GROUPS,
    JOURNAL_LINKS,
    NUMBERING,
    NUMBERS,
    OUR_OWN,
    PUNCTUATED,
    SIMPLE,
    TRANSFER,
    TYPE_CODES,
    grouped,
    kept_record,
    read_publication,
)

LONGEST_ABSTRACT = 999
_A_FIELD_EACH = ("isbn", "alternative_names", "notes", "keywords")
_MAIN_ROLES = ("aut", "cmp")


def publication_to_marc(given: PublicationRecord, outgoing: Outgoing, export: Export) -> MarcRecord:
    record, kept = keeping.with_codes(given, export), kept_record(given.marc_fields)
    # Kept fields can come from JSON or a table too, and so with any tag.
    keeping.note_reserved(dict(kept.control).keys() & OUR_OWN, "marc_fields", record.id, export)
    kept.control = [(tag, text) for tag, text in kept.control if tag not in OUR_OWN]
    original = read_publication(kept).record if given.marc_fields else PublicationRecord()
    assert isinstance(original, PublicationRecord)
    unchanged = keeping.unchanged_groups(record, original, GROUPS, export) if given.marc_fields else set()
    if record.type in ONLINE and len(record.description) > LONGEST_ABSTRACT:
        unchanged.discard("520")
    mender = Mender(punctuated=kept.leader[18:19] in PUNCTUATED, kind=record.type)
    data = mender.mended(grouped(kept.data), _made(record, outgoing, export), unchanged)
    if unchanged != GROUPS.keys():
        data.sort(key=lambda field: field.tag)
    transfer = [DataField("856", "40", [("u", record.transfer_url), ("x", TRANSFER)])] * bool(record.transfer_url)
    for local in (*kept_record(record.local_marc_fields).data, *transfer):
        data.insert(next((at for at, field in enumerate(data) if field.tag > local.tag), len(data)), local)
    keeping.note_left_out(record, {*CARRIED, "transfer_url", "local_marc_fields"}, export)
    leader, control = _head(record, outgoing, export)
    if record.type == original.type and kept.leader:
        leader, control = (
            kept.leader[:5] + kept.leader[5].replace("d", "c") + kept.leader[6:],  # what we write is not deleted
            [(tag, _fixed(tag, text, record, original, unchanged)) for tag, text in kept.control],
        )
    own = [("001", record.id), ("005", record.updated and f"{record.updated}000000.0")]
    return MarcRecord(leader, [(tag, text) for tag, text in own + control if text], data)


def _year(record: PublicationRecord) -> str:
    return next(iter(re.findall("[0-9]{4}", record.year)), "||||")


def _fixed(tag: str, text: str, record: PublicationRecord, original: PublicationRecord, unchanged: set[str]) -> str:
    if tag == "008" and record.year != original.year:
        text = text[:7] + _year(record) + text[11:]
    if tag == "008" and "041" not in unchanged:
        text = text[:35] + (record.languages or ("und",))[0] + text[38:]
    return text


def _head(record: PublicationRecord, outgoing: Outgoing, export: Export) -> tuple[str, list[tuple[str, str]]]:
    codes, carrier = TYPE_CODES.get(record.type, TYPE_CODES[BOOK])
    entered = outgoing.created or record.updated or stamp(export.today)
    form = ("o" if record.type in ONLINE else "|") + ("m" if record.type == THESIS else "|")
    fixed = f"{entered[2:]}s{_year(record)}    xx |||||{form}{'|' * 10}{(record.languages or ('und',))[0]}  "
    return f"00000n{codes} a2200000uc 4500", [("007", carrier + "|" * 12 * (carrier == "cr")), ("008", fixed)]


def _made(record: PublicationRecord, outgoing: Outgoing, export: Export) -> Iterator[Grouped]:
    def field(tag: str, indicators: str, *subfields: tuple[str, str], group: str = "") -> Iterator[Grouped]:
        if given := [(code, text) for code, text in subfields if text]:
            yield group or tag, DataField(tag, indicators, given)

    values = {key: record.values(key) for _indicators, keys in SIMPLE.values() for key in keys.values()}
    values |= {key: tuple(map(compact_isbn, values[key])) for key in ("isbn", "print_isbn")}
    values["description"] = (_abstract(record, export),)
    for tag, (indicators, keys) in SIMPLE.items():
        subfields = [(code, text) for code, key in keys.items() for text in values[key] if text]
        if tag == "776" and subfields:
            subfields.insert(0, ("i", "Erscheint auch als"))
        elif tag == "540" and record.licence_code.startswith("cc"):
            subfields.append(("2", "cc"))
        elif tag == "502" and len(subfields) == 1 and record.thesis_type:
            subfields = [("a", record.thesis_type)]
        for some in [[one] for one in subfields] if keys.get("a") in _A_FIELD_EACH else [subfields]:
            yield from field(tag, indicators, *some)
    for key, (first, system) in NUMBERS.items():
        for number in record.values(key):
            yield from field("024", f"{first} ", ("a", number), ("2", system))
    if record.subject_groups:
        yield from field("082", "74", *(("a", group) for group in record.subject_groups), ("2", "23sdnb"))
    yield from (("084", found) for found in class_fields(record.classes))
    agents = list(_agents(record))
    yield from (("100", agent) for agent in agents)
    if not record.is_untitled:
        indicators = f"{int(any(agent.tag[0] == '1' for agent in agents))}{min(len(record.non_filing_part), 9)}"
        volume = "" if record.type in OF_JOURNALS else record.volume
        yield from field(
            "245", indicators, ("a", record.name), ("n", volume), ("b", record.subtitle), ("c", record.responsibility)
        )
    for series in record.parts("series"):
        yield from field("490", "0 ", ("a", series["title"]), ("v", series["number"]))
    if record.access:
        is_open = record.access == FREE
        yield from field("506", "0 " if is_open else "1 ", ("a", "open-access" if is_open else "closed-access"))
    yield from (("689", found) for found in chain_fields(export.chains(record), outgoing.institution.sigil))
    if record.type in OF_JOURNALS:
        system, _space, identifier = record.journal.partition(" ")
        if system in JOURNAL_LINKS:
            code, prefix = JOURNAL_LINKS[system]
            yield from field("773", "18", (code, prefix + identifier), group="journal")
        counted = [("g", f"{name}:{record[key]}") for name, key in NUMBERING.items() if record[key]]
        yield from field("773", "1 ", *counted, ("g", record.numbering), ("7", "nnas"), group="numbering")


def _abstract(record: PublicationRecord, export: Export) -> str:
    text = " ".join(record.description.split())
    if record.type not in ONLINE or len(text) <= LONGEST_ABSTRACT:
        return text
    note = _("Shortened from %(length)s to %(limit)s characters.")
    export.report.note(record.id, "description", note, length=len(text), limit=LONGEST_ABSTRACT)
    return shorten(text, LONGEST_ABSTRACT)


def _agents(record: PublicationRecord) -> Iterator[DataField]:
    """The first author or composer has the main entry; without one, the first body that is the author."""
    has_main = False
    for key, ending in (("persons", "00"), ("bodies", "10")):
        for agent in record.parts(key):
            role = agent["role"] or "aut"
            is_main, has_main = role in _MAIN_ROLES and not has_main, has_main or role in _MAIN_ROLES
            name, *units = agent["name"].split(" / ") if key == "bodies" else [agent["name"]]
            subfields = [("a", name), *(("b", unit) for unit in units)]
            subfields += [("0", f"({system or 'orcid'}){number}") for system, number in agent_numbers(agent["numbers"])]
            subfields += [("4", role)] if re.fullmatch("[a-z]{3}", role) else [("e", role), ("4", "oth")]
            first = "2" if key == "bodies" else "1" if "," in name else "0"
            yield DataField(("1" if is_main else "7") + ending, f"{first} ", subfields)
