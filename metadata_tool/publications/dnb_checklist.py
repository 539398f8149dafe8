"""What a publication lacks for the DNB, by the fields of the entry form in place of MARC's."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..catalogue.dnb_readiness import DnbExport
from ..formats.dnb import Fault
from ..formats.marc.publication_reading import NUMBERING, NUMBERS
from ..schema.findings import Finding, Message, Severity, warning
from ..schema.findings import gettext_noop as _
from ..schema.publication import PublicationRecord
from ..schema.publication_fields import ONLINE, THESIS
from ..schema.record import Record

# A field's key, and what to say of it. The template may use the values of the check's finding.
_Advice = tuple[str, str]
_MISSING = _("This is missing.")
_FROM_FILE = _("The MARC record that it came with is faulty here. Correct the file, and deliver it again.")
_COUNTS_AS_THESIS = _("This is missing. With details of a thesis and no ISBN, it counts as a thesis.")
_THESIS_NOTE = ("thesis_type", "thesis_place", "thesis_year")
_KEY_OF_SYSTEM = {"ORCID": "persons", "Transfer-URL": "transfer_url"}
_KEY_OF_REPEATED = {"100": "persons", "110": "bodies", "245": "name", "856": "transfer_url"}

# Where the form has a value all the same, a file has put it where the DNB does not look, such as 260 for 264.
_GAPS: dict[str, _Advice] = {
    Fault.NO_TITLE: ("name", _MISSING),
    Fault.NO_YEAR: ("year", _MISSING),
    Fault.NO_ARCHIVE_ACCESS: ("archive_access", _("Choose who may use it.")),
    Fault.NO_PLACE: ("places", _MISSING),
    Fault.NO_PUBLISHER: ("publisher", _MISSING),
    Fault.NO_JOURNAL: ("journal", _("Choose one. Enter a new one under Journals first.")),
    Fault.NO_NUMBERING: ("volume", _("Give this or another numbering, such as the issue.")),
}
_PLAIN: dict[str, _Advice] = {
    Fault.NO_FIXED_YEAR: ("year", _FROM_FILE),
    Fault.MAY_BE_ARTICLE: ("type", _("If it is a journal article, choose that type. Otherwise give its publisher.")),
    Fault.SPACE_IN_JOURNAL: ("journal", _("Its linking identifier holds a space. Choose one of your journals.")),
    Fault.NO_SERIAL_CODE: ("volume", _FROM_FILE),
    Fault.NO_NUMBER: ("doi", _("Without this or another standard number, the DNB assigns a URN.")),
    Fault.NO_TRANSFER_URL: ("transfer_url", _("Only harvesting needs it. Attaching the file fills it in.")),
    Fault.NO_LANGUAGE_CODE: ("languages", _("It came with “%(value)s”, which is no language code.")),
    Fault.LONG_ABSTRACT: ("description", _("It has %(length)s characters; the DNB takes %(limit)s.")),
}


def _gap(finding: Finding, record: Record) -> list[_Advice]:
    key, note = _GAPS[finding.message.template]
    return [(key, _FROM_FILE if record[key] else note)]


def _year(finding: Finding, record: Record) -> list[_Advice]:
    if re.fullmatch("[0-9]{4}", str(record["year"])):
        return [("year", _FROM_FILE)]
    return [("year", _("Give only the four digits of the year, not “%(value)s”."))]


def _kind(finding: Finding, record: Record) -> list[_Advice]:
    return [("type", _FROM_FILE if record.type in ONLINE else _("Choose the type of an online publication."))]


def _author(finding: Finding, record: Record) -> list[_Advice]:
    if record.type == THESIS:
        return [("persons", _("Name a person with the role Author."))]
    return [("persons", _("Name its author. With details of a thesis and no ISBN, it counts as a thesis."))]


def _thesis_note(finding: Finding, record: Record) -> list[_Advice]:
    note = _MISSING if record.type == THESIS else _COUNTS_AS_THESIS
    return [(key, note) for key in _THESIS_NOTE if not record[key]] or [("thesis_type", _FROM_FILE)]


def _numbering(finding: Finding, record: Record) -> list[_Advice]:
    name = str(finding.message.values["name"])
    if str(record["numbering"]).partition(":")[0] == name:
        return [("numbering", _("It must not begin with “%(name)s:”. That has a field of its own."))]
    return [(NUMBERING[name], _FROM_FILE)]


def _untidy_number(finding: Finding, record: Record) -> list[_Advice]:
    keys = ("isbn",) if finding.field == "020" else tuple(NUMBERS)
    typed = [(key, str(Fault.UNTIDY_NUMBER)) for key in keys if finding.message.values["value"] in record.values(key)]
    return typed or [(keys[0], _FROM_FILE)]


def _invalid(finding: Finding, record: Record) -> list[_Advice]:
    system = str(finding.message.values["system"])
    return [(_KEY_OF_SYSTEM.get(system, system.lower()), Fault.INVALID)]


def _repeated(finding: Finding, record: Record) -> list[_Advice]:
    return [(_KEY_OF_REPEATED[finding.field], _FROM_FILE)]


_BY_RECORD: dict[str, Callable[[Finding, Record], list[_Advice]]] = {
    **dict.fromkeys(_GAPS, _gap),
    Fault.NOT_ONLY_YEAR: _year,
    Fault.NO_KIND: _kind,
    Fault.NO_CARRIER: _kind,
    Fault.NO_AUTHOR: _author,
    Fault.NO_THESIS_NOTE: _thesis_note,
    Fault.AMBIGUOUS_NUMBERING: _numbering,
    Fault.UNTIDY_NUMBER: _untidy_number,
    Fault.INVALID: _invalid,
    Fault.REPEATED: _repeated,
}


@dataclass(frozen=True)
class Point:
    finding: Finding  # its field is the form's
    tag: str  # of the MARC field


def points_for(finding: Finding, record: Record) -> list[Point]:
    """For a finding of `check_dnb`. One MARC field may be several of the form."""
    template, values = finding.message.template, finding.message.values
    advice = [_PLAIN[template]] if template in _PLAIN else _BY_RECORD[template](finding, record)
    return [Point(replace(finding, field=key, message=Message(note, values)), finding.field) for key, note in advice]


@dataclass(frozen=True)
class Checklist:
    errors: list[Point]
    notes: list[Point]

    @classmethod
    def of(cls, record: Record, export: DnbExport | None = None) -> "Checklist":
        """The hotfolder needs no Transfer-URL, so a missing one is only a note."""
        findings = (export or DnbExport()).findings(record)
        if not record["transfer_url"]:
            findings.append(warning("856", Fault.NO_TRANSFER_URL))
        points: list[Point] = []
        for point in (point for finding in findings for point in points_for(finding, record)):
            if all(point.finding != earlier.finding for earlier in points):
                points.append(point)
        errors = [point for point in points if point.finding.level is Severity.ERROR]
        return cls(errors, [point for point in points if point not in errors])


def needed_fields() -> dict[str, list[str]]:
    """For each type that the DNB takes, the fields that the check misses in an empty record."""
    export, needed = DnbExport(), {}
    for kind in ONLINE:
        empty = PublicationRecord(type=kind)
        keys = [point.finding.field for point in Checklist.of(empty, export).errors]
        needed[kind] = [key for key in keys if not empty[key]]
    return needed
