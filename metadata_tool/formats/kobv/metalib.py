"""MetaLib XML: the standard's shape (KOBV schema, chapter 3.2), and for reading also MetaLib 4's."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from metadata_tool.schema.fields import KOBV_FIELDS, Field, Shape
from metadata_tool.schema.findings import gettext_noop as _
from metadata_tool.schema.findings import obstacle
from metadata_tool.schema.text import clean_line, link_as_text

from ..shared.incoming import Collector, Incoming
from ..shared.outgoing import Export, Outgoing
from ..shared.source import Source
from ..shared.xml_reading import Element, elements, local_name, text_of
from ..shared.xml_writing import declaration, element, escape, start_tag
from .fields import DERIVED_TAGS, derived_fields, fitted_fields

# MetaLib accepts no double quote anywhere in a file.
_QUOTE = "'"
# The standard allows 15 keywords in its section on TXT, but 10 in XML.
_MOST = {"keywords": 10}
_BY_TAG = {field.metalib[:3]: field for field in KOBV_FIELDS if not field.tag.startswith("856")}
_BY_TAG |= {f"856/{field.metalib[4]}": field for field in KOBV_FIELDS if field.tag.startswith("856")}
_BY_TAG |= {"650": _BY_TAG["FIL"], "856/": _BY_TAG["856/1"], "856/0": _BY_TAG["856/1"]}
_TYPOGRAPHIC = re.compile(r"""(\s[\w.:-]+\s*=\s*)[‘’‚“”„]([^<>‘’‚“”„"']*)[‘’‚“”„"']""")
_TAG_WITH_TYPOGRAPHIC = re.compile(r"<[^<>‘’‚“”„]*+[‘’‚“”„][^<>]*+>")
_LINK = re.compile(r"@@U([^@]*(?:@[^@]+)*?)@@D(.*?)@@E")


def is_connection_tag(tag: str) -> bool:
    """Whether a field holds MetaLib's connection settings or credentials, which are never kept or shown."""
    return tag.upper() == "TAR" or tag.upper().startswith("Z")


def write(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    yield f"{declaration(_QUOTE)}{start_tag('file', ('name', 'file'), quote=_QUOTE)}\n".encode()
    for number, outgoing in enumerate(records, 1):
        record = outgoing.record
        parts = [f"<record no.='{number:09}'>\n"]
        for field, values in fitted_fields(outgoing, export, _encoded, _MOST):
            if '"' in "".join(record.values(field.key)) and field.shape is not Shape.URL:
                export.report.note(record.id, field.key, _("Double quotes were written as single ones."))
            if field.shape is Shape.IDENTIFIER:
                parts.append(f" {element('fixfield', values[0], ('id', '001'), quote=_QUOTE)}\n")
            else:
                parts += (_varfield(field.metalib, value) for value in values)
        for tag, values in derived_fields(outgoing, export):
            parts += (_varfield(f"{tag}  a", value.replace('"', "'")) for value in values)
        yield "".join([*parts, "</record>\n"]).encode()
    yield b"</file>\n"


def _encoded(field: Field, value: str) -> str:
    if field.shape is Shape.URL:
        return value.replace('"', "%22")
    return value.replace('"', "'").replace("#\n", "# \n").replace("\n", "##")


@lru_cache
def _opening(spec: str) -> str:
    field = start_tag("varfield", ("id", spec[:3]), ("i1", spec[3]), ("i2", spec[4]), quote=_QUOTE)
    return f" {field}{start_tag('subfield', ('label', spec[5]), quote=_QUOTE)}"


def _varfield(spec: str, value: str) -> str:
    return f"{_opening(spec)}{escape(value)}</subfield></varfield>\n"


def read(source: Source) -> Iterator[Incoming]:
    unused: set[str] = set()
    for unit in units(source):
        record = unit if local_name(unit) == "record" else unit.find("{*}record")
        collector = Collector((unit if record is None else record).sourceline)
        if record is not None:
            for child in record:
                _take(child, collector, unused)
        for category in unit.iter("{*}category"):
            _take_categories(category, collector)
        yield collector.finish()
    source.note_unused(unused)


def units(source: Source) -> Iterator[Element]:
    return elements(source, ["record"], straighten_quotes, within=["knowledge_unit", "source_full_info"])


def straighten_quotes(text: str) -> str:
    """The standard prints its attributes in typographic quotes, and files made from it have them too."""
    return _TAG_WITH_TYPOGRAPHIC.sub(lambda tag: _TYPOGRAPHIC.sub(r"\1'\2'", tag[0]), text)


def _take(node: Element, collector: Collector, unused: set[str]) -> None:
    tag = (node.get("id") or node.get("tag") or "").strip().upper()
    if not tag or tag in DERIVED_TAGS or is_connection_tag(tag):
        return
    if tag == "856":
        tag += "/" + (node.get("i2") or node.get("ind2") or "").strip()
    if tag == "STA":
        status = clean_line(text_of(node))
        if status.upper() not in ("ACTIVE", ""):
            note = _("MetaLib's status is “%(status)s”, not ACTIVE.")
            collector.incoming.findings.append(obstacle("", note, status=status))
    elif field := _BY_TAG.get(tag):
        for text in _texts(node, field):
            collector.add(field.key, _decoded(field, text), node.sourceline)
    else:
        unused.add(tag[:10])


def _texts(node: Element, field: Field) -> list[str]:
    subfields = [(sub.get("label") or sub.get("code"), text_of(sub)) for sub in node]
    if not subfields:
        return [text_of(node)]
    texts = [text for code, text in subfields if code == field.metalib[5:]]
    # Systems differ on the subfield, but CAT $a is the cataloguer's login.
    if texts or field.shape is Shape.DATE:
        return texts
    return [text for code, text in subfields if code in ("a", "u")]


def _decoded(field: Field, text: str) -> str:
    if field.shape is Shape.URL:
        return re.sub(r"\s*\n\s*", "", _LINK.sub(r"\1", text))
    # Line breaks in the XML are layout; MetaLib's own line break is ##.
    text = _LINK.sub(lambda link: link_as_text(link[1], link[2]), " ".join(text.split()))
    return text.replace("##", "\n")


def _take_categories(category: Element, collector: Collector) -> None:
    pairs: list[list[str]] = []
    for node in category:
        if local_name(node) == "main":
            pairs.append([clean_line(text_of(node))])
        elif local_name(node) == "sub":
            if not pairs or len(pairs[-1]) > 1:
                pairs.append([pairs[-1][0] if pairs else ""])
            pairs[-1].append(clean_line(text_of(node)))
    for pair in pairs:
        parts = [part for part in pair if part]
        term = " / ".join(parts)
        collector.add("subjects", term, category.sourceline)
        collector.incoming.fallbacks[term] = tuple(reversed(parts))
