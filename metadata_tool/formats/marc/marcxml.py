"""MARC 21 as XML, alone or inside an OAI-PMH or SRU response."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..shared.incoming import Incoming
from ..shared.oai_reading import Header, with_headers
from ..shared.outgoing import Export, Outgoing
from ..shared.source import Source
from ..shared.xml_reading import Element, local_name, text_of
from ..shared.xml_writing import declaration, element, escape, start_tag
from .fields import DataField, MarcRecord
from .reading import read_marc
from .writing import to_marc

NAMESPACE = "http://www.loc.gov/MARC21/slim"
_DATAFIELD = f"{{{NAMESPACE}}}datafield"


def write(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    yield f"{declaration()}{start_tag('collection', ('xmlns', NAMESPACE))}\n".encode()
    for outgoing in records:
        yield record_xml(to_marc(outgoing, export)).encode()
    yield b"</collection>\n"


@lru_cache(maxsize=4096)
def _opening(tag: str, indicators: str) -> str:
    return " " + start_tag("datafield", ("tag", tag), ("ind1", indicators[0]), ("ind2", indicators[1]))


@lru_cache(maxsize=256)
def _subfield(code: str) -> str:
    return start_tag("subfield", ("code", code))


def record_xml(marc: MarcRecord, *attributes: tuple[str, str]) -> str:
    parts = [f"{start_tag('record', *attributes)}\n <leader>{escape(marc.leader)}</leader>\n"]
    parts += [f" {element('controlfield', value, ('tag', tag))}\n" for tag, value in marc.control]
    for tag, indicators, subfields, _line in marc.data:
        parts.append(_opening(tag, indicators))
        for code, text in subfields:
            parts.append(f"{_subfield(code)}{escape(text)}</subfield>")
        parts.append("</datafield>\n")
    parts.append("</record>\n")
    return "".join(parts)


def read(source: Source) -> Iterator[Incoming]:
    found = with_headers(source, "record")
    return read_marc((header.deletion() if node is None else _record(node, header) for node, header in found), source)


def parse(source: Source) -> Iterator[MarcRecord]:
    return (_record(node, header) for node, header in with_headers(source, "record") if node is not None)


def _record(node: Element, header: Header) -> MarcRecord:
    marc = MarcRecord(line=node.sourceline, oai_identifier=header.identifier)
    for child in node:
        name = "datafield" if child.tag == _DATAFIELD else local_name(child)
        if name == "datafield":
            indicators = (child.get("ind1") or " ")[0] + (child.get("ind2") or " ")[0]
            subfields = [(sub.get("code", ""), text_of(sub) if len(sub) else sub.text or "") for sub in child]
            marc.data.append(DataField(child.get("tag", ""), indicators, subfields, child.sourceline))
        elif name == "controlfield":
            marc.control.append((child.get("tag", ""), text_of(child)))
        elif name == "leader":
            marc.leader = text_of(child)
    return marc
