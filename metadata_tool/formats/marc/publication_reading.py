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
    if tag == "020" and not field.first("ac"):
        return ""
    if tag == "024":
        return tag if (field.indicators[0], system) in NUMBERS.values() else ""
    if tag in ("082", "084"):
        return "082" if "sdnb" in system else tag if tag == "084" and system not in ("", "local") else ""
    if tag in ("100", "700", "110", "710"):
        return "" if field.first("t") else "100"
    if tag == "773":
        return (
            "numbering"
            if field.first("7")[3:4] == "s"
            else "journal"
            if field.indicators[1] == "8" and journal_link(field)
            else ""
        )
    if tag in ("260", "264"):
        return "264" if tag == "260" or field.indicators[1] == "1" else ""
    if (tag == "856" and field.indicators[1] == "2") or (tag == "776" and not field.first("z")):
        return ""
    return tag if tag in GROUPS and (tag != "506" or _access(field)) else ""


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
    return FREE if "open access" in said else LICENSED if "closed access" in said else ""


def type_of(marc: MarcRecord) -> str:
    control, tags = dict(reversed(marc.control)), {field.tag for field in marc.data}
    codes, carrier = marc.leader[6:8], control.get("007", "")[:2]
    if codes == "ab" or (codes == "aa" and "773" in tags and carrier in ("cr", "")):
        return types.ISSUE if codes == "ab" else types.ARTICLE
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
            marc.data += [DataField(tag, re.sub("[^0-9a-z]", " ", rest[:2]), subfields)] * bool(subfields)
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
    def bare(text: str) -> str:
        return without_isbd(_NON_FILING.sub(r"\1", text), punctuated=punctuated)

    if group in SIMPLE:
        keys = SIMPLE[group][1] | ({"a": "thesis_type"} if group == "502" else {})
        plain = group in ("500", "520", "856", "540")
        found = [(keys[code], text if plain else bare(text)) for code, text in field.subfields if code in keys]
        return [(key, text.partition(" (")[0] if key == "isbn" else text) for key, text in found]
    if group == "024":
        return [
            (key, field.first("a"))
            for key, found in NUMBERS.items()
            if found == (field.indicators[0], field.first("2"))
        ]
    if group == "082":
        return [("subject_groups", text) for text in field.all("a") if re.fullmatch(r"[0-9]{3}[.0-9]*|[BKS]", text)]
    if group == "084":
        return [("classes", value) for value in read_classes([field])]
    if group == "100":
        return [("persons" if field.tag[1:] == "00" else "bodies", agent_of(field, punctuated=punctuated))]
    if group == "245":
        is_volume = len(field.all("np")) == len(field.all("n")) == 1 and kind not in types.OF_JOURNALS
        name, marked = ". ".join(map(bare, field.all("a" if is_volume else "anp"))), _NON_FILING.match(field.first("a"))
        skipped = (
            marked[1] if marked else name[: int(field.indicators[1])] if field.indicators[1] in "123456789" else ""
        )
        unusual = skipped.strip() if skipped.strip() != leading_article(name).strip() else ""
        return [
            ("name", name),
            ("volume", bare(field.first("n")) if is_volume else ""),
            ("non_filing", unusual),
            ("subtitle", bare(field.first("b"))),
            ("responsibility", bare(field.first("c"))),
        ]
    if group == "490":
        return [("series", PUBLICATION_FIELD["series"].join(title=bare(field.first("a")), number=field.first("v")))]
    if group == "numbering":
        pairs = [text.partition(":") for text in field.all("g")]
        others = ", ".join("".join(pair) for pair in pairs if pair[0] not in NUMBERING)
        return [
            *((NUMBERING[name], value) for name, _colon, value in pairs if name in NUMBERING),
            ("numbering", others),
        ]
    return {"journal": [("journal", journal_link(field))], "506": [("access", _access(field))]}.get(group, [])


def unknown_lines(record: PublicationRecord) -> list[str]:
    """The kept fields that the form has no place for, to be shown."""
    fields = [field for group, field in grouped(kept_record(record.marc_fields).data) if not group]
    lines = [
        f"{x.tag} {x.indicators.replace(' ', '_')} " + " ".join(f"${c} {text}" for c, text in x.subfields)
        for x in fields
    ]
    foreign = [line.replace(SUBFIELD, " $") for line in record.marc_fields.split("\n")[1:] if not line[:3].isdigit()]
    return [line.translate(AS_SIGNS) for line in lines] + foreign
