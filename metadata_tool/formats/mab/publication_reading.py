"""Which MAB2 fields a publication's form knows, and reading them: those of BAFO's chapter 2. The others are kept."""

import re
from dataclasses import replace

from concordance.headings.chains.permuting import patterns_of
from concordance.headings.chains.syntax import INDICATORS, Chain, Link, parse_pattern
from metadata_tool.schema.filing import leading_article
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.publication_fields import BOOK, COPIES, MONOGRAPH, PERIODICAL, PUBLICATION_FIELD

from ..shared import keeping
from ..shared.incoming import Collector, Incoming
from .fields import MabField
from .parsing import MabRecord, subfields

Grouped = tuple[str, MabField]
# Tag and indicator -> key. A repeatable key has a field for each value, unless it has a separator.
SIMPLE = {
    "037b": "languages", "088 ": "minimum_age", "089 ": "volume", "304 ": "uniform_title", "310 ": "filing_title",
    "333 ": "title_bodies", "335 ": "subtitle", "359 ": "responsibility", "370a": "alternative_names",
    "403 ": "edition", "410 ": "places", "412 ": "publisher", "425 ": "year", "425p": "phonogram_year",
    "433 ": "extent", "434 ": "illustrations", "435 ": "dimensions", "437 ": "accompanying", "501 ": "notes",
    "517 ": "bible_passages", "551 ": "order_number", "552a": "doi", "552b": "urn", "552c": "handle",
    "599b": "union_number", "700 ": "notations", "700s": "interests", "700t": "age", "710 ": "keywords",
    "750c": "description", "750f": "review", "750p": "game_contents", "750z": "issue_contents", "760 ": "suitability",
}  # fmt: skip
_ALSO = {"750 ": "750c", "750b": "750c", "425a": "425 ", "551a": "551 "}
SEPARATORS = {"places": " ; ", "notes": ". - "}
NUMBERS = {"540": ("isbn", "ISBN"), "541": ("ismn", "ISMN"), "542": ("issn", "ISSN")}
PARALLEL = ("filing", "title", "bodies", "addition")
GROUPS = SIMPLE | {
    "050": "type issues_a_year",
    "100": "persons",
    "200": "bodies",
    "331": "name non_filing",
    "340": "parallel_titles",
    "451": "series",
    "540": "isbn ismn issn price",
    "655": "url",
    "902": "chains",
}
_GROUP_BY_NUMBER = {
    50: "050",
    331: "331",
    **dict.fromkeys(range(340, 348), "340"),
    **dict.fromkeys((451, 461, 471), "451"),
    **dict.fromkeys((540, 541, 542), "540"),
    655: "655",
}
COPY_FIELDS = {
    "081 ": "accession issue ident barcode", "082 ": "location", "082a": "topic_location", "083 ": "colour",
    "084 ": "owner owner_name owner_country", "085 ": "supplier_number supplier invoiced supply_note supplier_country",
    "086 ": "note_codes note category", "087 ": "lent due block", "544 ": "shelf_mark", "544a": "reference_mark",
}  # fmt: skip
CARRIED = frozenset([*" ".join(GROUPS.values()).split(), "id", "updated", "mab_fields"])
# 050: place and code.
CARRIERS = {PERIODICAL: (0, "z"), "cd": (5, "aa"), "cassette": (5, "ad"), "video": (5, "ca"), "cd-rom": (8, "d"),
             "dvd": (8, "h"), "game": (9, "a"), MONOGRAPH: (8, "a"), BOOK: (0, "a")}  # fmt: skip
ROLES = {"edt": "Hrsg.", "ill": "Ill.", "trl": "Übers.", "ctb": "Mitarb.", "cmp": "Komp.", "arr": "Musik. Bearb.",
          "lyr": "Text", "nrt": "Sprecher", "drt": "Regie", "aut": "Verf."}  # fmt: skip
NEXT_FIELD = "␞"
OUR_OWN = ("001", "003", "004")


def _is_local(field: MabField) -> bool:
    return "076" <= field.tag <= "087" or field.tag == "544" or field.tag[0] == "B"


def _group_of(field: MabField) -> str:
    code, number = field.tag + field.indicator, int(field.tag) if re.fullmatch("[0-9]{3}", field.tag) else 0
    # Outside BAFO, 088 and 700 hold other things.
    if field.tag == "088" and not re.fullmatch(r"\D{0,8}[0-9]{1,2}\D{0,8}", field.text):
        return ""
    if field.tag == "700" and field.text[:1] == "|":
        return ""
    if (code := _ALSO.get(code, code)) in SIMPLE:
        return code
    if 100 <= number < 300 and number % 4 == 0:
        return f"{field.tag[0]}00"
    if number in range(902, 949) and number % 5 in (2, 3):
        return "902"
    return _GROUP_BY_NUMBER.get(number, "")


def with_groups(mab: MabRecord) -> list[Grouped]:
    """Chains without indicators are only kept, and so is a second field where the form has room for one."""
    has_chains, found, seen = bool(read_chains(mab)), [], set()
    for field in mab.fields:
        group = _group_of(field)
        found.append(("" if group in seen or (group == "902" and not has_chains) else group, field))
        if group in ("655", "331", "050") or (group in SIMPLE and not PUBLICATION_FIELD[SIMPLE[group]].repeatable):
            seen.add(group)
    return found


def url_in(text: str) -> str:
    return next((value for code, value in subfields(text) if code in ("", "u")), "")


def read_chains(mab: MabRecord) -> list[str]:
    found = []
    for tag in range(902, 948, 5):
        if links := _links(mab, str(tag)):
            chain = Chain(tuple(links))
            patterns = tuple(filter(None, map(parse_pattern, mab.texts(str(tag + 1)))))
            if patterns and patterns != patterns_of(chain):
                chain = replace(chain, patterns=patterns)
            found.append(chain.stored)
    return found


def _links(mab: MabRecord, tag: str) -> list[Link]:
    """The headings of one chain, which has a field for each part of a heading."""
    links: list[Link] = []
    for field in mab.fields:
        if field.tag != tag:
            continue
        numbered = re.fullmatch(r" *([0-9]{1,10}-?[0-9X]) {2,}(.*)", field.text)
        gnd, text = numbered.groups() if numbered else ("", field.text)
        text = " ".join(text.replace(";", ",").split())
        if links and (field.indicator == " " or (field.indicator == "t" and links[-1].indicator in "pkc")):
            later_parts = Link.of(field.indicator.strip(), text).parts
            links[-1] = replace(links[-1], parts=links[-1].parts + later_parts)
        elif field.indicator in INDICATORS:
            links.append(Link.of(field.indicator, text, gnd))
        else:
            break
    return links


def _lines(fields: list[MabField]) -> str:
    return "\n".join(f"{field.tag}{field.indicator}{field.text}".translate(keeping.AS_SIGNS) for field in fields)


def parse_kept(text: str) -> MabRecord:
    lines = keeping.lines_of(text.replace(keeping.SUBFIELD, "\x1f"))
    return MabRecord(
        None, [MabField(line[:3], line[3], line[4:]) for line in lines if re.match("[0-9A-Z]{3}[ 0-9a-zA-Z].", line)]
    )


def read_publication(mab: MabRecord) -> Incoming:
    collector = Collector(mab.line, PublicationRecord)
    add = collector.add
    add("id", mab.first("001"))
    add("updated", mab.first("003")[:8])
    add("mab_fields", _lines([x for x in mab.fields if x.tag not in OUR_OWN and not _is_local(x)]))
    for group, field in with_groups(mab):
        for key, text in values_of(group, field):
            if PUBLICATION_FIELD[key].repeatable or not collector.has(key):
                add(key, text)
    for start in (340, 344):
        parts = {key: mab.first(str(start + at)).replace("¬", "") for at, key in enumerate(PARALLEL)}
        add("parallel_titles", PUBLICATION_FIELD["parallel_titles"].join(**parts))
    for chain in read_chains(mab):
        add("chains", chain)
    if not collector.has("type"):
        add("type", PERIODICAL if mab.first("052") else BOOK)
    copy, others = _read_copy(mab)
    if any(copy.values()):
        add("copies", COPIES.join(**copy, further=_lines(others).replace("\n", NEXT_FIELD)))
    else:
        add("local_fields", _lines(others))
    incoming = collector.finish()
    incoming.carried = CARRIED | {key for key in ("copies", "local_fields") if collector.has(key)}
    incoming.foreign_terms = incoming.weak_id = True
    return incoming


def _read_copy(mab: MabRecord) -> tuple[dict[str, str], list[MabField]]:
    """The parts of the record's copy, and the other local fields."""
    copy, others = dict[str, str](), []
    for field in filter(_is_local, mab.fields):
        keys = COPY_FIELDS.get(field.tag + field.indicator, "").split()
        if keys and keys[0] not in copy:
            texts = field.text.split("|", len(keys) - 1)
            # The standard's own example leaves out the empty parts before the barcode.
            if field.tag == "081" and 1 < len(texts) < 4 and re.fullmatch(r"\$.*%", texts[-1].strip()):
                texts[-1:-1] = [""] * (4 - len(texts))
            copy |= dict(zip(keys, texts, strict=False))
        else:
            others.append(field)
    return copy, others


def values_of(group: str, field: MabField) -> list[tuple[str, str]]:
    if group == "655":
        return [("url", url_in(field.text))]
    text = " ".join(value for _code, value in subfields(field.text.replace("‡", " ")))
    bare = text.replace("¬", "")
    if group in SIMPLE:
        return _simple_values(SIMPLE[group], bare)
    if group == "050":
        return [("type", _type_of(text)), ("issues_a_year", text[11:14].strip("| ").lstrip("0"))]
    if group in ("100", "200"):
        return [("persons" if group == "100" else "bodies", _agent(bare, field.indicator))]
    if group == "331":
        marked = re.match("¬([^¬]{1,9})¬", text)
        unusual = marked[1].strip() if marked and marked[1].strip() != leading_article(bare).strip() else ""
        return [("name", bare), ("non_filing", unusual)]
    if group == "451":
        title, number = bare.rsplit("; ", 1) if "; " in bare else (bare, "")
        return [("series", PUBLICATION_FIELD["series"].join(title=title, number=number))]
    if group == "540":
        return _number_and_price(field, bare)
    return []


def _simple_values(key: str, text: str) -> list[tuple[str, str]]:
    separator = ";" if key == "keywords" else SEPARATORS.get(key)
    if not separator:
        return [(key, text)]
    # The full stop before the dash may end an abbreviation, so it stays.
    return [(key, part) for part in re.split(separator.replace(".", r"(?<=\.)"), text)]


def _type_of(codes: str) -> str:
    """By the carrier in 050."""
    codes = codes.replace("g", "a")
    for name, (at, code) in CARRIERS.items():
        if name != BOOK and codes[at:].startswith(code):
            return name
    return ""


def _agent(text: str, indicator: str) -> str:
    name, word = re.fullmatch(r"(.*?)(?: ?\[([^\[\]]*)\])? *", text, re.DOTALL).groups("")  # type: ignore[union-attr]
    if word:
        role = next((code for code, known in ROLES.items() if known == word), word)
    elif indicator in " a":
        role = "aut"
    else:
        role = "oth"
    return PUBLICATION_FIELD["persons"].join(name=name, role=role)


def _number_and_price(field: MabField, text: str) -> list[tuple[str, str]]:
    found = re.match(r" *(?:IS[BMS]N:? ?)?([0-9M][0-9Xx-]{6,})(.*)", text)
    if field.indicator == "z" or not found:
        return [("price", text)]
    key, _label = NUMBERS[field.tag]
    return [(key, found[1]), ("price", found[2].partition("= ")[0])]


def unknown_lines(record: PublicationRecord) -> list[str]:
    """The kept fields that the form has no place for, to be shown."""
    fields = [field for group, field in with_groups(parse_kept(record.mab_fields)) if not group]
    return [f"{field.tag}{field.indicator.replace(' ', '_')} {field.text}".replace("\x1f", " $") for field in fields]
