"""Which MARC 21 fields a publication's form knows, and reading them. The others are kept."""

import re
from collections.abc import Iterable, Iterator

from concordance.terms.translator import FREE, LICENSED
from metadata_tool.schema import publication_fields as types
from metadata_tool.schema.filing import leading_article
from metadata_tool.schema.numbers import agent_numbers
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.publication_fields import PUBLICATION_FIELD

from ..shared.incoming import Collector, Incoming
from ..shared.keeping import AS_SIGNS, FROM_SIGNS, SUBFIELD, lines_of
from .chains import read_chains, read_classes
from .fields import DataField, MarcRecord, without_isbd

TRANSFER = "Transfer-URL"
PUNCTUATED = ("a", "i", " ")  # leader/18
# Tag -> its indicators as we write them, and the key for each subfield.
SIMPLE = {
    "020": ("  ", {"a": "isbn", "c": "price"}),
    "022": ("  ", {"a": "issn"}),
    "041": ("  ", {"a": "languages"}),
    "093": ("  ", {"b": "archive_access"}),
    "246": ("3 ", {"a": "alternative_names"}),
    "250": ("  ", {"a": "edition"}),
    "251": ("  ", {"a": "text_version"}),
    "264": (" 1", {"a": "places", "b": "publisher", "c": "year"}),
    "300": ("  ", {"a": "extent", "b": "illustrations", "c": "dimensions", "e": "accompanying"}),
    "500": ("  ", {"a": "notes"}),
    "502": ("  ", {"b": "thesis_type", "c": "thesis_place", "d": "thesis_year"}),
    "520": ("3 ", {"a": "description"}),
    "521": ("  ", {"a": "age"}),
    "540": ("  ", {"a": "licence", "f": "licence_code", "u": "licence_url"}),
    "653": ("  ", {"a": "keywords"}),
    "730": ("0 ", {"a": "uniform_title"}),
    "776": ("1 ", {"z": "print_isbn"}),
    "856": ("4 ", {"q": "file_format", "s": "file_size", "u": "url"}),
}
NUMBERS = {
    "doi": ("7", "doi"),
    "urn": ("7", "urn"),
    "handle": ("7", "hdl"),
    "ismn": ("2", ""),
    "order_number": ("8", ""),
}
NUMBERING = {"volume": "volume", "number": "number", "day": "issue_day", "month": "issue_month", "year": "issue_year",
             "pages": "pages", "total number of pages": "page_count"}  # fmt: skip
JOURNAL_LINKS = {"issn": ("x", ""), "zdb": ("w", "(DE-600)"), "idn": ("w", "(DE-101)"), "own": ("o", "")}
# Leader/06-07 and the beginning of 007.
TYPE_CODES = {
    types.MONOGRAPH: ("am", "cr"), types.PART: ("aa", "cr"), types.THESIS: ("am", "cr"), types.MUSIC: ("cm", "cr"),
    types.ISSUE: ("ab", "cr"), types.ARTICLE: ("aa", "cr"), types.BOOK: ("am", "tu"), types.PERIODICAL: ("as", "tu"),
    "cd": ("im", "sd"), "cassette": ("im", "ss"), "video": ("gm", "vf"), "dvd": ("gm", "vd"), "cd-rom": ("mm", "co"),
    "game": ("rm", "zu"),
}  # fmt: skip
GROUPS = {tag: " ".join(keys.values()) for tag, (_indicators, keys) in SIMPLE.items()} | {
    "024": " ".join(NUMBERS),
    "082": "subject_groups",
    "084": "classes",
    "100": "persons bodies",
    "245": "name non_filing subtitle responsibility volume",
    "490": "series",
    "506": "access",
    "689": "chains",
    "journal": "journal",
    "numbering": " ".join([*NUMBERING.values(), "numbering"]),
}
CARRIED = frozenset([*" ".join(GROUPS.values()).split(), "id", "updated", "type", "marc_fields"])
_ONCE = {tag for tag in (*SIMPLE, "245", "506") if tag not in ("020", "041", "246", "500", "520", "653")}
_LOCAL = ("541", "852", "876", "877", "878")  # acquisition, location and items
OUR_OWN = ("001", "003", "005")
_NON_FILING = re.compile("(?:\x98|<<|¬)([^\x9c>¬]*)(?:\x9c|>>|¬)")


def is_transfer(field: DataField) -> bool:
    return field.tag == "856" and any(re.search("transfer.?url", text.lower()) for text in field.all("x"))


def _group_of(field: DataField) -> str:
    tag, system = field.tag, field.first("2")
    if tag == "024":
        return tag if (field.indicators[0], system) in NUMBERS.values() else ""
    if tag in ("082", "084") and "sdnb" in system:
        return "082"
    if tag in ("100", "700", "110", "710"):
        return "" if field.first("t") else "100"
    if tag == "773":
        return _host_group(field)
    if tag in ("260", "264"):
        return "264" if tag == "260" or field.indicators[1] == "1" else ""
    is_only_kept = (
        (tag == "020" and not field.first("ac"))
        or tag == "082"
        or (tag == "084" and system in ("", "local"))
        or (tag == "506" and not _access(field))
        or (tag == "776" and not field.first("z"))
        or (tag == "856" and field.indicators[1] == "2")
    )
    return tag if tag in GROUPS and not is_only_kept else ""


def _host_group(field: DataField) -> str:
    """The DNB's profile has one 773 for the numbering, and one for the link to the journal."""
    if field.first("7")[3:4] == "s":
        return "numbering"
    if field.indicators[1] == "8" and journal_link(field):
        return "journal"
    return ""


def grouped(fields: Iterable[DataField]) -> list[tuple[str, DataField]]:
    """Each with its group, or with none if it is only kept. The form has room for one 264, one 856, and so on."""
    listed = list(fields)
    chained = {field.first("a") for field in listed if field.tag == "689"}
    found, seen = [], set()
    for field in listed:
        group = _group_of(field)
        if field.tag[:1] == "6" and field.first("a") in chained and field.first("2") in ("gnd", "rswk"):
            group = "689"
        place = f"024{field.indicators[0]}{field.first('2')}" if group == "024" else group
        found.append(("" if place in seen else group, field))
        if group in (*_ONCE, "024", "journal", "numbering"):
            seen.add(place)
    return found


def journal_link(field: DataField) -> str:
    for system, (code, prefix) in JOURNAL_LINKS.items():
        for text in field.all(code):
            if text.startswith(prefix):
                return f"{system} {text.removeprefix(prefix)}"
    return ""


def _access(field: DataField) -> str:
    said = " ".join(field.all("af")).lower().replace("-", " ")
    if "open access" in said:
        return FREE
    if "closed access" in said:
        return LICENSED
    return ""


def type_of(marc: MarcRecord) -> str:
    control, tags = dict(reversed(marc.control)), {field.tag for field in marc.data}
    codes, carrier = marc.leader[6:8], control.get("007", "")[:2]
    if codes == "ab":
        return types.ISSUE
    if codes == "aa" and "773" in tags and carrier in ("cr", ""):
        return types.ARTICLE
    if codes[1:] in ("s", "i"):
        return types.PERIODICAL
    # Nothing in a DNB record tells a thesis from its edition by a publisher, but that one has an ISBN.
    examined = any(field.first("4") in ("dgs", "dgg") for field in marc.data if field.tag in ("700", "710"))
    is_thesis = examined or "502" in tags or "m" in control.get("008", "")[24:28]
    if (codes, carrier) == ("am", "cr") and "020" not in tags and is_thesis:
        return types.THESIS
    codes = codes.replace("j", "i")
    exact = (name for name, found in TYPE_CODES.items() if found == (codes, carrier))
    return next(exact, types.MONOGRAPH if carrier == "cr" else types.BOOK)


def agent_of(field: DataField, punctuated: bool = False) -> str:
    parts = field.all("a" if field.tag[1:] == "00" else "ab")
    name = " / ".join(without_isbd(text, punctuated=punctuated) for text in parts)
    numbers = " ".join(
        number for text in field.all("0") for system, number in agent_numbers(text) if system or "orcid" in text
    )
    role = field.first("4")[:3] or ("aut" if field.tag[0] == "1" else "oth")
    return PUBLICATION_FIELD["persons"].join(name=_NON_FILING.sub(r"\1", name), role=role, numbers=numbers)


def _lines(fields: Iterable[DataField]) -> Iterator[str]:
    for tag, indicators, subfields, _line in fields:
        yield f"{tag} {indicators}" + "".join(f"\x1f{code[:1] or '?'}{text}" for code, text in subfields)


def kept_text(marc: MarcRecord) -> str:
    lines = [f"LDR {marc.leader[5:10]}{marc.leader[17:20]}"]
    lines += (f"{tag} {value}" for tag, value in marc.control if tag not in OUR_OWN)
    lines += _lines(field for field in marc.data if not is_transfer(field) and field.tag not in _LOCAL)
    return "\n".join(line.translate(AS_SIGNS) for line in lines)


def kept_record(text: str) -> MarcRecord:
    """What is not valid MARC 21, such as a system's own alphabetic tags, stays in the text and is not written."""
    marc = MarcRecord()
    for line in lines_of(text.translate(FROM_SIGNS)):
        tag, rest = line[:3], line[4:]
        if tag == "LDR":
            marc.leader = f"00000{rest[:4]:<4}a2200000{rest[5:8]:<3}4500"
        elif re.fullmatch("00[1-9]", tag):
            marc.control.append((tag, rest))
        elif re.fullmatch("(?!00)[0-9]{3}", tag) and SUBFIELD in rest:
            subfields = [(part[0], part[1:]) for part in rest.split(SUBFIELD)[1:] if re.match("[0-9A-Za-z]", part)]
            if subfields:
                marc.data.append(DataField(tag, re.sub("[^0-9a-z]", " ", rest[:2]), subfields))
    return marc


def read_publication(marc: MarcRecord) -> Incoming:
    collector, control = Collector(marc.line, PublicationRecord), dict(reversed(marc.control))
    punctuated, add = marc.leader[18:19] in PUNCTUATED, collector.add
    add("id", control.get("001", ""))
    add("updated", control.get("005", "").strip()[:8])
    add("type", kind := type_of(marc))
    for line in _lines(field for field in marc.data if field.tag in _LOCAL):
        add("local_marc_fields", line.translate(AS_SIGNS))
    add("marc_fields", kept_text(marc))
    for field in filter(is_transfer, marc.data):
        add("transfer_url", field.first("u"), field.line)
    groups = grouped(field for field in marc.data if not is_transfer(field))
    for group, field in groups:
        for key, text in values_of(group, field, punctuated=punctuated, kind=kind):
            # The kept field has the further ones.
            if PUBLICATION_FIELD[key].repeatable or key == "description" or not collector.has(key):
                add(key, " ".join(text.split()), field.line)
    for chain in read_chains(field for field in marc.data if field.tag == "689"):
        add("chains", chain)
    fixed = control.get("008", "")
    if not collector.has("languages") and re.fullmatch("(?!und|zxx|mul)[a-z]{3}", fixed[35:38]):
        add("languages", fixed[35:38])
    incoming = collector.finish()
    incoming.carried = CARRIED | set(filter(collector.has, ("transfer_url", "local_marc_fields")))
    incoming.foreign_terms = True
    return incoming


def values_of(group: str, field: DataField, punctuated: bool, kind: str) -> list[tuple[str, str]]:
    if group in SIMPLE:
        return _simple_values(group, field, punctuated=punctuated)
    if group == "024":
        system = field.indicators[0], field.first("2")
        return [(key, field.first("a")) for key, found in NUMBERS.items() if found == system]
    if group == "082":
        return [("subject_groups", text) for text in field.all("a") if re.fullmatch(r"[0-9]{3}[.0-9]*|[BKS]", text)]
    if group == "084":
        return [("classes", value) for value in read_classes([field])]
    if group == "100":
        return [("persons" if field.tag[1:] == "00" else "bodies", agent_of(field, punctuated=punctuated))]
    if group == "245":
        return _title_values(field, kind, punctuated=punctuated)
    if group == "490":
        title = _bare(field.first("a"), punctuated=punctuated)
        return [("series", PUBLICATION_FIELD["series"].join(title=title, number=field.first("v")))]
    if group == "506":
        return [("access", _access(field))]
    if group == "numbering":
        return _numbering_values(field)
    return [("journal", journal_link(field))] if group == "journal" else []


def _bare(text: str, *, punctuated: bool) -> str:
    return without_isbd(_NON_FILING.sub(r"\1", text), punctuated=punctuated)


def _simple_values(group: str, field: DataField, *, punctuated: bool) -> list[tuple[str, str]]:
    keys = SIMPLE[group][1]
    if group == "502":
        keys = keys | {"a": "thesis_type"}
    found = []
    for code, text in field.subfields:
        if code not in keys:
            continue
        if group not in ("500", "520", "856", "540"):
            text = _bare(text, punctuated=punctuated)
        if keys[code] == "isbn":
            text = text.partition(" (")[0]
        found.append((keys[code], text))
    return found


def _title_values(field: DataField, kind: str, *, punctuated: bool) -> list[tuple[str, str]]:
    is_volume = len(field.all("np")) == len(field.all("n")) == 1 and kind not in types.OF_JOURNALS
    name = ". ".join(_bare(text, punctuated=punctuated) for text in field.all("a" if is_volume else "anp"))
    if marked := _NON_FILING.match(field.first("a")):
        skipped = marked[1].strip()
    elif field.indicators[1] in "123456789":
        skipped = name[: int(field.indicators[1])].strip()
    else:
        skipped = ""
    return [
        ("name", name),
        ("volume", _bare(field.first("n"), punctuated=punctuated) if is_volume else ""),
        ("non_filing", "" if skipped == leading_article(name).strip() else skipped),
        ("subtitle", _bare(field.first("b"), punctuated=punctuated)),
        ("responsibility", _bare(field.first("c"), punctuated=punctuated)),
    ]


def _numbering_values(field: DataField) -> list[tuple[str, str]]:
    found, others = [], []
    for text in field.all("g"):
        name, _colon, value = text.partition(":")
        if name in NUMBERING:
            found.append((NUMBERING[name], value))
        else:
            others.append(text)
    return [*found, ("numbering", ", ".join(others))]


def unknown_lines(record: PublicationRecord) -> list[str]:
    """The kept fields that the form has no place for, to be shown."""
    fields = [field for group, field in grouped(kept_record(record.marc_fields).data) if not group]
    lines = [
        f"{x.tag} {x.indicators.replace(' ', '_')} " + " ".join(f"${c} {text}" for c, text in x.subfields)
        for x in fields
    ]
    foreign = [line.replace(SUBFIELD, " $") for line in record.marc_fields.split("\n")[1:] if not line[:3].isdigit()]
    return [line.translate(AS_SIGNS) for line in lines] + foreign
