"""MAB2 as MABxml."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from .mab_fields import MabField, to_mab
from .outgoing import Export, Outgoing
from .xml_writing import declaration, element, escape, start_tag

NAMESPACE = "http://www.ddb.de/professionell/mabxml/mabxml-1.xsd"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"


def write(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    rest = iter(records)
    first = next(rest, None)
    if first is None:
        # The schema allows a file without records only as nil.
        empty = element("datei", "", ("xmlns", NAMESPACE), ("xmlns:xsi", _XSI), ("xsi:nil", "true"))
        yield f"{declaration()}{empty}\n".encode()
        return
    yield f"{declaration()}{start_tag('datei', ('xmlns', NAMESPACE))}\n".encode()
    for outgoing in chain([first], rest):
        yield record_xml(to_mab(outgoing, export, bafo=False)).encode()
    yield b"</datei>\n"


def _marked(field: MabField) -> str:
    text = escape(field.text)
    return re.sub("¬([^¬]*)¬", r"<ns>\1</ns>", text) if field.key == "chains" else text


def record_xml(fields: list[MabField]) -> str:
    parts = [start_tag("datensatz", ("typ", "h"), ("status", "n"), ("mabVersion", "M2.0")), "\n"]
    for field in fields:
        article = field.non_filing and element("ns", field.non_filing)
        text = element("uf", field.text, ("code", field.subfield)) if field.subfield else _marked(field)
        parts.append(f" {start_tag('feld', ('nr', field.tag), ('ind', field.indicator))}{article}{text}</feld>\n")
    return "".join([*parts, "</datensatz>\n"])
