"""Stream records out of XML. No entity is expanded and nothing is fetched."""

import re
from collections.abc import Callable, Iterable, Iterator
from html.entities import name2codepoint
from itertools import chain

from lxml import etree

from metadata_tool.schema.findings import gettext_noop as _

from .limits import DEEPEST_XML, LARGEST_RECORD, UnreadableFile, record_too_large
from .source import Source

Element = etree._Element

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CONTROL_REFERENCE = re.compile("&#(?:0*(?:[0-8]|1[124-9]|2[0-9]|3[01])|x0*(?:[0-8bcefBCEF]|1[0-9a-fA-F]));")
_HTML_ENTITY = re.compile(r"&(?!amp;|lt;|gt;|quot;|apos;)([A-Za-z][A-Za-z0-9]{1,7});")
_PROLOG = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->|(<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>))*+", re.DOTALL)
_ROOT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)")
_TOO_DEEP = "boolean(" + "/*" * (DEEPEST_XML + 1) + ")"


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def text_of(element: Element) -> str:
    return "".join(map(str, element.itertext())) if len(element) else element.text or ""


def elements(
    source: Source, names: Iterable[str], repair: Callable[[str], str] = str, within: Iterable[str] = ()
) -> Iterator[Element]:
    """Each complete element with one of these names, in any namespace; it is emptied after use.

    An element inside one named in `within` comes only as a part of that one.
    """
    wanted, outer = {*names, *within}, [f"{{*}}{name}" for name in within]
    pieces = map(repair, _pieces(source))
    first, root_name = _without_prolog(next(pieces, ""))
    parser = etree.XMLPullParser(
        ("start", "end"),
        tag=[f"{{*}}{name}" for name in {*wanted, root_name}],
        encoding="utf-8",
        # The DOCTYPE is gone, so there is none to resolve. With False, lxml would hide an undefined one.
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    root, line, pending = None, None, 0
    for piece in chain([first], pieces, [None]):
        _feed(parser, piece)
        events = list(parser.read_events())
        if root is None and events:
            root = events[0][1]
        if root is not None and root.xpath(_TOO_DEEP):
            raise _too_deep(line)
        pending += len(piece or "")
        if pending > LARGEST_RECORD + 2 * len(piece or ""):
            raise record_too_large(line)
        for event, element in events:
            line = element.sourceline
            if event == "start" or local_name(element) not in wanted:
                continue
            if outer and next(element.iterancestors(*outer), None) is not None:
                continue
            yield element
            pending = 0
            element.clear()
            while element.getprevious() is not None and (parent := element.getparent()) is not None:
                del parent[0]


def _pieces(source: Source) -> Iterator[str]:
    """The text, cut only after a `>`, so that no repair misses a tag that lies across two chunks."""
    rest = ""
    for chunk in source.chunks():
        whole, end, rest = (rest + chunk).rpartition(">")
        if len(rest) > LARGEST_RECORD:
            raise record_too_large(None)
        if end:
            yield _HTML_ENTITY.sub(_as_character_references, _CONTROL_REFERENCE.sub("", _CONTROL.sub("", whole + end)))
    if rest := _CONTROL.sub("", rest):
        yield rest


def _as_character_references(entity: re.Match[str]) -> str:
    """Old systems write `&auml;` into XML, which knows no such entity."""
    return f"&#{name2codepoint[entity[1]]};" if entity[1] in name2codepoint else entity[0]


def _without_prolog(text: str) -> tuple[str, str]:
    """Take off everything before the root element, but keep the line numbers. Also give the root's name."""
    prolog = _PROLOG.match(text)
    end = prolog.end() if prolog else 0
    if "<!ENTITY" in text[:end] or text.startswith("<!DOCTYPE", end):
        raise UnreadableFile(_("XML that declares entities is not read."))
    root = _ROOT.match(text, end)
    if not root:
        raise UnreadableFile(_("The file is not XML."), text.count("\n", 0, end) + 1)
    return "\n" * text.count("\n", 0, end) + text[end:], root[1]


def _feed(parser: etree.XMLPullParser, piece: str | None) -> None:
    try:
        if piece is None:
            parser.close()
        else:
            parser.feed(piece.encode())
    except etree.XMLSyntaxError as problem:
        if "depth" in str(problem.msg):
            raise _too_deep(problem.lineno) from None
        broken = _("The file breaks off: %(cause)s") if piece is None else _("The XML is damaged: %(cause)s")
        raise UnreadableFile(broken, problem.lineno or None, cause=str(problem.msg)) from None


def _too_deep(line: int | None) -> UnreadableFile:
    return UnreadableFile(_("The XML is nested deeper than %(limit)s levels."), line, limit=DEEPEST_XML)
