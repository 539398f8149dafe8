"""A publication as MAB2 records. Fields that it came with are written again while they are true."""

import re
from collections.abc import Iterator

from concordance.headings.chains.syntax import parse
from metadata_tool.schema.dates import stamp
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.publication_fields import BOOK, ONLINE

from ..shared import keeping
from ..shared.outgoing import Export, Outgoing
from .fields import MabField
from .parsing import MabRecord
from .publication_reading import (
    CARRIED,
    CARRIERS,
    COPY_FIELDS,
    GROUPS,
    NEXT_FIELD,
    NUMBERS,
    OUR_OWN,
    PARALLEL,
    ROLES,
    SEPARATORS,
    SIMPLE,
    Grouped,
    parse_kept,
    read_publication,
    values_of,
    with_groups,
)
from .writing import bafo_chain, chain_fields, online_carrier, url_field


def _to_write(text: str, key: str, identifier: str, export: Export) -> MabRecord:
    """Kept fields can come from JSON or a table too, and so with any tag."""
    fields = parse_kept(text).fields
    keeping.note_reserved({field.tag for field in fields}.intersection(OUR_OWN), key, identifier, export)
    return MabRecord(None, [field for field in fields if field.tag not in OUR_OWN])


def publication_to_mab(
    given: PublicationRecord, outgoing: Outgoing, export: Export, *, bafo: bool
) -> list[list[MabField]]:
    """BAFO has one record for each copy."""
    record, kept = keeping.with_codes(given, export), _to_write(given.mab_fields, "mab_fields", given.id, export)
    fields = _kept_or_made(record, kept, export, bafo=bafo)
    keeping.note_left_out(record, {*CARRIED, "copies", "local_fields"}, export)
    usual = [MabField("002", "a", outgoing.created or record.updated), MabField("070", "a", outgoing.institution.sigil)]
    fields += [field for field in usual if not kept.texts(field.tag)]
    fields += [MabField("003", " ", record.updated), MabField("004", " ", stamp(export.today))]
    fields += _to_write(record.local_fields, "local_fields", record.id, export).fields
    written = []
    for number, copy in enumerate(record.parts("copies") or [{}], 1):
        own = MabField("001", " ", record.id if number == 1 else f"{record.id}-{number}")
        local = _copy_fields(copy, record.id, export)
        written.append(sorted((field for field in (own, *fields, *local) if field.text), key=lambda field: field.tag))
    return written


def _kept_or_made(record: PublicationRecord, kept: MabRecord, export: Export, *, bafo: bool) -> list[MabField]:
    """The kept fields that still say what the record says, and new ones for the other groups."""
    original = read_publication(kept).record
    assert isinstance(original, PublicationRecord)
    unchanged = keeping.unchanged_groups(record, original, GROUPS, export) if kept.fields else set()
    grouped = with_groups(kept)
    fields = [field for group, field in grouped if not group or group in unchanged]
    # In a group that has changed, a value that has not keeps its spelling.
    spelled = {(field.tag, *values_of(group, field)): field for group, field in grouped if group not in ("", "902")}
    for group, field in _made(record, export, bafo=bafo):
        if group in unchanged:
            continue
        if spelled and group != "340":
            field = spelled.get((field.tag, *values_of(group, field)), field)
        fields.append(field)
    return fields


def _copy_fields(copy: dict[str, str], identifier: str, export: Export) -> list[MabField]:
    fields = [
        MabField(code[:3], code[3], "|".join(copy.get(key, "") for key in keys.split()).rstrip("|"), "copies")
        for code, keys in COPY_FIELDS.items()
    ]
    further = copy.get("further", "").replace(NEXT_FIELD, "\n").replace("¦", "|")
    return fields + _to_write(further, "copies", identifier, export).fields


def _field(code: str, text: str, key: str) -> MabField:
    """`code` is the tag and the indicator."""
    return MabField(code[:3], code[3], " ".join(text.replace("¬", "-").split()), key)


def _made(record: PublicationRecord, export: Export, *, bafo: bool) -> Iterator[Grouped]:
    yield from _simple_fields(record)
    yield "050", _carrier_field(record, bafo=bafo)
    yield from _agent_fields(record, export, bafo=bafo)
    skipped = record.non_filing_part.rstrip()
    rest = record.name[len(skipped) :].replace("¬", "-")
    yield "331", MabField("331", " ", f"¬{skipped}¬{rest}" if skipped else rest, "name")
    for start, title in zip((340, 344), record.parts("parallel_titles"), strict=False):
        for at, key in enumerate(PARALLEL):
            yield "340", _field(f"{start + at} ", title[key], "parallel_titles")
    for tag, series in zip(("451", "461", "471"), record.parts("series"), strict=False):
        yield "451", _field(f"{tag} ", " ; ".join(filter(None, series.values())), "series")
    yield from _number_fields(record)
    yield "655", url_field(record.url, bafo=bafo)
    if bafo:
        yield from (("902", MabField("710", " ", bafo_chain(parse(text)), "chains")) for text in record.chains)
    else:
        yield from (("902", found) for found in chain_fields(export.chains(record)))


def _simple_fields(record: PublicationRecord) -> Iterator[Grouped]:
    for code, key in SIMPLE.items():
        values = record.values(key)
        if key in SEPARATORS:
            values = (SEPARATORS[key].join(values).replace(".. - ", ". - "),)
        for text in values:
            yield code, _field(code, text.replace(";", ",") if key == "keywords" else text, key)


def _carrier_field(record: PublicationRecord, *, bafo: bool) -> MabField:
    if record.type in ONLINE:
        at, code = 8, online_carrier(bafo=bafo)
    else:
        at, code = CARRIERS.get(record.type, CARRIERS[BOOK])
    issues = record.issues_a_year.zfill(3) if record.issues_a_year else "|||"
    return _field("050 ", ("|" * at + code).ljust(11, "|") + issues, "type")


def _agent_fields(record: PublicationRecord, export: Export, *, bafo: bool) -> Iterator[Grouped]:
    most = 10 if bafo else 25
    for key, start in (("persons", 100), ("bodies", 200)):
        agents = record.parts(key)
        for at, agent in enumerate(agents[:most]):
            tag, role = start + 4 * at, agent["role"] or "aut"
            # BAFO has three authors; further ones are other persons.
            if key == "bodies" or (role == "aut" and (at < 3 or not bafo)):
                field = _field(f"{tag} ", agent["name"], key)
            else:
                field = _with_role(_field(f"{tag}b", agent["name"], key), role)
            yield str(start), field
        if left_out := [agent["name"] for agent in agents[most:]]:
            note = _("The format takes %(limit)s values; left out: %(values)s")
            export.report.note(record.id, key, note, limit=most, values=" | ".join(left_out))


def _with_role(field: MabField, role: str) -> MabField:
    """A relator code for which BAFO has no word is left out."""
    if role not in ROLES and re.fullmatch("[a-z]{3}", role):
        return field
    return field._replace(text=f"{field.text} ¬[{ROLES.get(role, role)}]¬")


def _number_fields(record: PublicationRecord) -> Iterator[Grouped]:
    """The price follows the first standard number, or stands alone where there is none."""
    price = record.price
    for tag, (key, label) in NUMBERS.items():
        for number in record.values(key):
            yield "540", _field(f"{tag}a", f"{label} {number} {price}", key)
            price = ""
    yield "540", _field("540z", price, "price")
