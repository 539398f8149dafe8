"""A MAB record is a publication, unless it is one that we wrote for a resource."""

import re
from collections.abc import Iterable, Iterator

from metadata_tool.schema.fields import FIELD, Shape
from metadata_tool.schema.record import SHORT_NAME_LENGTH

from ..shared.incoming import Collector, Incoming
from ..shared.source import Source
from .fields import FOOTNOTE_KEYS, MATERIAL
from .parsing import MabRecord, says_deleted
from .publications import read_chains, read_publication, url_in

_LABELS = {FIELD[key].german: key for key in FOOTNOTE_KEYS}
_PART = re.compile(f"(?:^|(?<=\\.) - )({'|'.join(_LABELS)}): ")
_PLAIN = {"id": "001", "updated": "003", "creator": "200", "publisher": "412", "description": "750"}


def read_mab(records: Iterable[MabRecord], source: Source) -> Iterator[Incoming]:
    for mab in records:
        ours = mab.first("331").endswith(MATERIAL) and _PART.match(mab.first("501"))
        is_resource = source.kind == "resource" if source.kind else ours
        incoming = _resource(mab) if is_resource else read_publication(mab)
        # Aleph repeats the header in a field of its own.
        incoming.deleted, incoming.oai_identifier = mab.deleted or says_deleted(mab.first("LDR")), mab.oai_identifier
        yield incoming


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
        if re.fullmatch("[0-9]{3}(?:\\.[0-9]+)?", text):
            add("subjects", text)
        elif re.match("[a-z][a-z0-9-]* ", text):
            add("classes", text)
    for text in mab.texts("710"):
        for keyword in text.split(";"):
            add("keywords", keyword)
    for chain in read_chains(mab):
        add("chains", chain)
    _before, *pieces = _PART.split(mab.first("501"))
    for at, (label, text) in enumerate(zip(pieces[::2], pieces[1::2], strict=True), 1):
        # The full stop before the dash is the footnote's, unless the value is prose.
        is_last, key = 2 * at == len(pieces), _LABELS[label]
        add(key, text if is_last or FIELD[key].shape is Shape.TEXT else text.removesuffix("."))
    incoming = collector.finish()
    incoming.carried |= {key for key in ("chains", "classes") if collector.has(key)}
    incoming.foreign_terms = True
    return incoming
