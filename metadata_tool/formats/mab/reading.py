"""A MAB record is a publication, unless it is one that we wrote for a resource."""

import re
from collections.abc import Iterable, Iterator

from metadata_tool.schema.fields import FIELD, Shape
from metadata_tool.schema.record import SHORT_NAME_LENGTH

from ..shared.incoming import Collector, Incoming
from ..shared.source import Source
from .fields import FOOTNOTE_KEYS, MATERIAL
from .parsing import MabRecord, says_deleted
from .publication_reading import read_chains, read_publication, url_in

_LABELS = {FIELD[key].german: key for key in FOOTNOTE_KEYS}
_PART = re.compile(f"(?:^|(?<=\\.) - )({'|'.join(_LABELS)}): ")
_PLAIN = {"id": "001", "updated": "003", "creator": "200", "publisher": "412", "description": "750"}


def read_mab(records: Iterable[MabRecord], source: Source) -> Iterator[Incoming]:
    for mab in records:
        is_resource = source.kind == "resource" if source.kind else _is_our_resource(mab)
        incoming = _resource(mab) if is_resource else read_publication(mab)
        # Aleph repeats the header in a field of its own.
        incoming.deleted, incoming.oai_identifier = mab.deleted or says_deleted(mab.first("LDR")), mab.oai_identifier
        yield incoming


def _is_our_resource(mab: MabRecord) -> bool:
    return mab.first("331").endswith(MATERIAL) and _PART.match(mab.first("501")) is not None


def _resource(mab: MabRecord) -> Incoming:
    collector = Collector(mab.line)
    add = collector.add
    for key, tag in _PLAIN.items():
        add(key, mab.first(tag))
    add("name", mab.first("331").removesuffix(MATERIAL).replace("¬", ""))
    add("url", url_in(mab.first("655")))
    for at, name in enumerate(mab.texts("370")):
        add("short_name" if not at and len(name) <= SHORT_NAME_LENGTH else "alternative_names", name)
    for code in mab.texts("037"):
        add("languages", code)
    for text in mab.texts("700"):
        if key := _notation_key(text):
            add(key, text)
    for text in mab.texts("710"):
        for keyword in text.split(";"):
            add("keywords", keyword)
    for chain in read_chains(mab):
        add("chains", chain)
    for key, text in _footnote_values(mab.first("501")):
        add(key, text)
    incoming = collector.finish()
    incoming.carried |= {key for key in ("chains", "classes") if collector.has(key)}
    incoming.foreign_terms = True
    return incoming


def _notation_key(text: str) -> str:
    """700 holds DDC numbers, classes behind their scheme's code, and a library's own terms, which are not read."""
    if re.fullmatch("[0-9]{3}(?:\\.[0-9]+)?", text):
        return "subjects"
    if re.match("[a-z][a-z0-9-]* ", text):
        return "classes"
    return ""


def _footnote_values(footnote: str) -> Iterator[tuple[str, str]]:
    _before, *pieces = _PART.split(footnote)
    labels, texts = pieces[::2], pieces[1::2]
    for number, (label, text) in enumerate(zip(labels, texts, strict=True), 1):
        key = _LABELS[label]
        # The full stop before the dash is the footnote's, unless the value is prose.
        if number < len(labels) and FIELD[key].shape is not Shape.TEXT:
            text = text.removesuffix(".")
        yield key, text
