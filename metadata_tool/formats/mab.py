"""MAB2 in BAFO's disk format (BAFO, chapter 2): CP850, one field a line."""

from collections.abc import Iterable, Iterator
from urllib.parse import quote

from anyascii import anyascii

from ..schema.findings import gettext_noop as _
from .mab_fields import MabField, to_mab
from .outgoing import Export, Outgoing

NON_FILING = "¬"
_CP850 = set(bytes(range(32, 256)).decode("cp850")) - {NON_FILING, "\x7f"}
# In these fields BAFO reads the character as a separator.
_SEPARATORS = {"700": ("|", "/"), "710": (";", ",")}
_SPELLINGS = {"„": '"', "‚": "'", NON_FILING: "-"}


def write(records: Iterable[Outgoing], export: Export) -> Iterator[bytes]:
    for number, outgoing in enumerate(records, 1):
        lines = [header(number)]
        for field in to_mab(outgoing, export, bafo=True):
            article = field.non_filing and NON_FILING + field.non_filing.replace("’", "'") + NON_FILING
            lines.append(f"{field.tag}{field.indicator}{article}{_in_cp850(field, outgoing.record.id, export)}")
        yield "\r\n".join([*lines, "", ""]).encode("cp850")


def header(number: int) -> str:
    return f"### {number % 100_000:05}nM2.01000024      h"


def _in_cp850(field: MabField, identifier: str, export: Export) -> str:
    if field.key == "url":
        # A transliterated address would lead nowhere.
        return "".join(c if c.isascii() else quote(c) for c in _with_ascii_host(field.text))
    changes = {c: _SPELLINGS.get(c) or anyascii(c) or "?" for c in field.text if c not in _CP850}
    separator, substitute = _SEPARATORS.get(field.tag, ("", ""))
    if separator and separator in field.text and field.key != "chains":
        changes[separator] = substitute
    if not changes:
        return field.text
    listed = ", ".join(f"{old} → {new}" for old, new in changes.items())
    export.report.note(
        identifier, field.key, _("Transliterated in %(tag)s: %(changes)s"), tag=field.tag, changes=listed
    )
    return "".join(changes.get(c, c) for c in field.text)


def _with_ascii_host(url: str) -> str:
    host = url.split("/")[2] if url.count("/") > 1 else ""
    try:
        return url if host.isascii() else url.replace(host, host.encode("idna").decode(), 1)
    except UnicodeError:
        return url
