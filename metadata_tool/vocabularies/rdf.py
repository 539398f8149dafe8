"""Turtle and RDF/XML as a stream of subjects."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import pyoxigraph
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from concordance.reports import LoadReport

from ..formats.shared.limits import UnreadableFile
from ..formats.shared.source import Source
from ..schema.text import clean_line

_MOST_ERRORS = 200


class Value(NamedTuple):
    text: str
    language: str = ""


Statements = dict[str, list[Value]]  # by the predicate's last word


def last_word(uri: str) -> str:
    return uri.rstrip("/").rpartition("#" if "#" in uri else "/")[2]


def subjects(source: Source, is_xml: bool, report: LoadReport, window: int | None) -> Iterator[tuple[str, Statements]]:
    """With a `window`, a subject's statements must lie within so many subjects, and memory stays small."""
    pending: dict[str, Statements] = {}
    for triple in _triples(source, report, is_xml=is_xml):
        subject, value = triple.subject, triple.object
        if not isinstance(subject, pyoxigraph.NamedNode) or isinstance(value, pyoxigraph.Triple):
            continue
        if (statements := pending.get(subject.value)) is None:
            if window and len(pending) >= window:
                oldest = next(iter(pending))
                yield oldest, pending.pop(oldest)
            statements = pending[subject.value] = defaultdict(list)
        language = value.language if isinstance(value, pyoxigraph.Literal) else ""
        statements[last_word(triple.predicate.value)].append(Value(value.value, language or ""))
    yield from pending.items()


def _triples(source: Source, report: LoadReport, *, is_xml: bool) -> Iterator[pyoxigraph.Quad]:
    if is_xml and any("<!ENTITY" in a + b for a, b in pairwise(chain([""], source.chunks()))):
        raise UnreadableFile(gettext_noop("XML that declares entities is not read."))
    source.file.seek(0)
    source.file.seek(3 if source.file.read(3) == b"\xef\xbb\xbf" else 0)
    syntax = pyoxigraph.RdfFormat.RDF_XML if is_xml else pyoxigraph.RdfFormat.TURTLE
    triples = pyoxigraph.parse(source.file, syntax, base_iri="urn:file:/", lenient=True)
    errors, last_line = 0, None
    while True:
        try:
            triple = next(triples, None)
        except SyntaxError as problem:
            errors += 1
            # The Turtle parser goes on with the next statement; after broken XML nothing can be trusted.
            if is_xml or errors > _MOST_ERRORS:
                damaged = gettext_noop("The RDF is damaged: %(cause)s")
                raise UnreadableFile(damaged, problem.lineno, cause=str(problem.msg)) from None
            if problem.lineno != last_line:
                last_line = problem.lineno
                report.reject(_("Line %s") % problem.lineno, clean_line(str(problem.msg))[:200])
            continue
        if triple is None:
            return
        yield triple
