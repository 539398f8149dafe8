"""The Deutsche Nationalbibliothek's rules for delivering online publications in MARCXML."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from ..schema import publication_fields as types
from ..schema.findings import Finding, error, warning
from ..schema.findings import gettext_noop as _
from ..schema.numbers import agent_numbers, is_valid_number, tidy_number
from ..schema.text import clean_line
from ..schema.urls import is_web_url
from .detection import detect_format
from .marc import marcxml
from .marc.fields import DataField, MarcRecord
from .marc.publication_reading import NUMBERING, NUMBERS, is_transfer, journal_link, type_of
from .marc.publication_writing import LONGEST_ABSTRACT
from .shared.limits import MOST_RECORDS, UnreadableFile, too_many_records
from .shared.source import Source

HOTFOLDER, OAI = "hotfolder", "oai"
_KINDS = ("am", "aa", "ab", "cm")


class Fault(StrEnum):
    """The template of each finding. `publications.dnb_checklist` words them again for the entry form."""

    NO_KIND = _("The kind of resource is missing: leader/06-07 must be am, aa, ab or cm.")
    NO_CARRIER = _("The kind of resource is missing: 007 must begin with cr.")
    NO_FIXED_YEAR = _("The date of publication is missing: 008/07-10 must be a year, or four fill characters.")
    NO_TITLE = _("The title is missing (245 $a).")
    NO_YEAR = _("The year of publication is missing (264 $c).")
    NOT_ONLY_YEAR = _("264 $c may hold only the year, not “%(value)s”.")
    NO_ARCHIVE_ACCESS = _("The access rights for the archived copy are missing: 093 $b must be a, b or d.")
    NO_PLACE = _("The place of publication is missing (264 $a).")
    NO_PUBLISHER = _("The publisher is missing (264 $b).")
    MAY_BE_ARTICLE = _("If this is a journal article, the journal and the numbering are missing (773).")
    NO_AUTHOR = _("A thesis needs its author (100 $a).")
    NO_THESIS_NOTE = _("A thesis needs its note with kind, university and year (502 $b, $c and $d, or $a).")
    NO_JOURNAL = _("The journal's linking identifier is missing (773 $x, $w or $o).")
    SPACE_IN_JOURNAL = _("The journal's linking identifier must not hold a space.")
    NO_NUMBERING = _("The numbering is missing, such as volume, number or year (773 $g).")
    NO_SERIAL_CODE = _("The kind of resource is missing: 773 $7 must be nnas.")
    AMBIGUOUS_NUMBERING = _("“%(name)s:” may stand once in 773 $g, and without a space after it.")
    NO_NUMBER = _("There is no standard number (020 or 024), so the DNB will assign a URN.")
    UNTIDY_NUMBER = _("Give “%(value)s” without a resolver's address or a label.")
    INVALID = _("“%(value)s” is no valid %(system)s.")
    NO_TRANSFER_URL = _("For harvesting, the Transfer-URL is missing (856 $u with $x Transfer-URL).")
    NO_LANGUAGE_CODE = _("“%(value)s” is no language code of ISO 639-2/B.")
    REPEATED = _("%(name)s may stand only once.")
    LONG_ABSTRACT = _("The abstract has %(length)s characters; the DNB takes %(limit)s (520 $a).")


def check_dnb(marc: MarcRecord, via: str = HOTFOLDER) -> list[Finding]:
    """A finding's field is the MARC tag."""
    control = dict(reversed(marc.control))
    found = []
    if marc.leader[6:8] not in _KINDS:
        found.append(error("leader", Fault.NO_KIND))
    if not control.get("007", "").startswith("cr"):
        found.append(error("007", Fault.NO_CARRIER))
    if not re.fullmatch(r"[0-9]{4}|\|{4}", control.get("008", "")[7:11]):
        found.append(error("008", Fault.NO_FIXED_YEAR))
    kind = type_of(MarcRecord(marc.leader, [("007", "cr"), *marc.control], marc.data))
    return [*found, *_mandatory(marc, kind), *_numbers(marc), *_limits(marc, via)]


def _tagged(marc: MarcRecord, *tags: str) -> list[DataField]:
    return [field for field in marc.data if field.tag in tags]


def _texts(marc: MarcRecord, tag: str, codes: str) -> list[str]:
    """Of the fields 264, only the statement of publication counts."""
    fields = _tagged(marc, tag)
    if tag == "264":
        fields = [field for field in fields if field.indicators[1] == "1"]
    return [text for field in fields for text in field.all(codes)]


def _mandatory(marc: MarcRecord, kind: str) -> Iterator[Finding]:
    if kind != types.ISSUE and not _texts(marc, "245", "a"):
        yield error("245", Fault.NO_TITLE)
    if not _texts(marc, "264", "c"):
        yield error("264", Fault.NO_YEAR)
    elif not re.fullmatch("[0-9]{4}", year := _texts(marc, "264", "c")[0].strip()):
        yield error("264", Fault.NOT_ONLY_YEAR, value=year)
    if [code.strip() for code in _texts(marc, "093", "b")] not in (["a"], ["b"], ["d"]):
        yield error("093", Fault.NO_ARCHIVE_ACCESS)
    if kind in types.OF_JOURNALS:
        yield from _journal(_tagged(marc, "773"))
        return
    if not _texts(marc, "264", "a"):
        yield error("264", Fault.NO_PLACE)
    if not _texts(marc, "264", "b"):
        yield error("264", Fault.NO_PUBLISHER)
    if kind == types.PART and not _texts(marc, "264", "ab"):
        yield error("773", Fault.MAY_BE_ARTICLE)
    if kind == types.THESIS:
        yield from _thesis(marc)


def _thesis(marc: MarcRecord) -> Iterator[Finding]:
    if not _texts(marc, "100", "a"):
        yield error("100", Fault.NO_AUTHOR)
    if not (_texts(marc, "502", "a") or all(_texts(marc, "502", code) for code in "bcd")):
        yield error("502", Fault.NO_THESIS_NOTE)


def _journal(fields: list[DataField]) -> Iterator[Finding]:
    link = next(filter(None, map(journal_link, fields)), "")
    counted = [text for field in fields for text in field.all("g")]
    if not link:
        yield error("773", Fault.NO_JOURNAL)
    elif " " in link.partition(" ")[2]:
        yield error("773", Fault.SPACE_IN_JOURNAL)
    if not counted:
        yield error("773", Fault.NO_NUMBERING)
    if not any(field.first("7")[3:4] == "s" for field in fields):
        yield error("773", Fault.NO_SERIAL_CODE)
    names = [text.partition(":")[0] for text in counted]
    for name in NUMBERING:
        if names.count(name) > 1 or any(text.startswith(f"{name}: ") for text in counted):
            yield error("773", Fault.AMBIGUOUS_NUMBERING, name=name)


def _numbers(marc: MarcRecord) -> Iterator[Finding]:
    numbers = [("020", "isbn", text) for text in _texts(marc, "020", "a")]
    for field in _tagged(marc, "024"):
        keys = [key for key, found in NUMBERS.items() if found == (field.indicators[0], field.first("2"))]
        numbers += [("024", key, text) for key in keys for text in field.all("a")]
    if not numbers:
        yield warning("024", Fault.NO_NUMBER)
    for tag, key, text in numbers:
        if key != "order_number" and tidy_number(text) != text:
            yield warning(tag, Fault.UNTIDY_NUMBER, value=text)
        elif key != "order_number" and not is_valid_number(key, text):
            yield warning(tag, Fault.INVALID, value=text, system=key.upper())
    for field in _tagged(marc, "100", "700"):
        for text in field.all("0"):
            if text.startswith("(orcid)") and not all(system for system, _number in agent_numbers(text)):
                yield warning(field.tag, Fault.INVALID, value=text, system="ORCID")


def _transfer_urls(urls: list[str], via: str) -> Iterator[Finding]:
    if via == OAI and not urls:
        yield error("856", Fault.NO_TRANSFER_URL)
    for url in urls:
        if not is_web_url(url.strip()):
            yield error("856", Fault.INVALID, value=url, system="Transfer-URL")


def _limits(marc: MarcRecord, via: str) -> Iterator[Finding]:
    transfers = [url for field in marc.data if is_transfer(field) for url in field.all("u")]
    yield from _transfer_urls(transfers, via)
    for code in _texts(marc, "041", "a"):
        if not re.fullmatch("[a-z]{3}", code):
            yield warning("041", Fault.NO_LANGUAGE_CODE, value=code)
    if len(transfers) > 1:
        yield error("856", Fault.REPEATED, name="Transfer-URL")
    for tag in ("100", "110", "245"):
        if len(_tagged(marc, tag)) > 1:
            yield error(tag, Fault.REPEATED, name=tag)
    for text in _texts(marc, "520", "a"):
        if len(text) > LONGEST_ABSTRACT:
            yield error("520", Fault.LONG_ABSTRACT, length=len(text), limit=LONGEST_ABSTRACT)


class Checked(NamedTuple):
    number: int
    line: int | None
    title: str
    findings: list[Finding]


def check_file(source: Source, via: str = HOTFOLDER) -> Iterator[Checked]:
    """Each record of a MARCXML file. Raises `UnreadableFile`."""
    if detect_format(source) != "marcxml":
        raise UnreadableFile(_("This is no MARCXML file."))
    number = 0
    for number, marc in enumerate(marcxml.parse(source), 1):
        if number > MOST_RECORDS:
            raise too_many_records()
        title = next((field.first("a") for field in _tagged(marc, "245")), "")
        yield Checked(number, marc.line, clean_line(title)[:200], check_dnb(marc, via))
    if not number:
        raise UnreadableFile(_("The file has no MARC record."))
