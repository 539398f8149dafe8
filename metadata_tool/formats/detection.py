"""Find a file's format from its content; names and extensions are not to be trusted."""

import re

from ..schema.findings import gettext_noop as _
from .shared.limits import UnreadableFile
from .shared.source import Source
from .tables.markup import is_markup
from .tables.rows import is_workbook

_ISO_2709 = re.compile(rb"(?:\xef\xbb\xbf)?\s*[0-9 ]{5}[ -~]{7}[0-9]{5}[ -~]{7}[0-9A-Za-z]{3}[0-9]{9}")
_MAB = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:### ?)?[0-9]{5}[a-z]M2\.0")
_ELEMENT = r"<(?:[\w.-]+:)?(?:%s)[\s/>]"
_XML_FORMATS = (
    ("metalib", _ELEMENT % "varfield|fixfield|knowledge_unit|source_full_info|x_server_response"),
    ("mabxml", _ELEMENT % "datei|datensatz" + r"""|metadataPrefix\s*=\s*["'](?i:mab)"""),
    ("marcxml", _ELEMENT % "leader"),
    ("metalib", _ELEMENT % "file" + r"""|tag\s*=\s*["'](?:FIL|STA|594)["']"""),
    ("marcxml", _ELEMENT % "datafield|controlfield|collection|OAI-PMH|searchRetrieveResponse"),
)
_KOBV_LINE = re.compile(r"""^[ \t"]*(?:001|245)(?:[ \t]*:|\t(?![0-9A-Z.]{3,7}(?:\t|$)))""", re.MULTILINE)
_FIRST_LINES = 6
_BINARY = re.compile("[\x00-\x08\x0e-\x1f]")


def _xml_format(head: str) -> str:
    for name, pattern in _XML_FORMATS:
        if re.search(pattern, head):
            return name
    raise UnreadableFile(_("This XML is neither MetaLib XML nor MARCXML nor MABxml."))


def detect_format(source: Source) -> str:
    if is_workbook(source):
        return "xlsx"
    start = source.head()
    if _MAB.match(start):
        return "mab"
    if _ISO_2709.match(start):
        return "marc"
    head = next(source.chunks()).lstrip()
    if head.startswith("<"):
        return "csv" if is_markup(source) else _xml_format(head)
    if re.match(r"\[\s*[\]{]|\{\s*\"", head):
        return "json"
    if _MAB.match(head[:40].encode()):
        return "mab"
    lines = [line for line in head.split("\n") if line.strip()]
    if _KOBV_LINE.search("\n".join(lines[:_FIRST_LINES])):
        return "kobv-txt"
    if not head.startswith("%PDF") and len(_BINARY.findall(head)) <= 1 + len(head) // 50:
        return "csv"
    raise UnreadableFile(_("The format of the file was not recognised."))
