"""What a delivered record lacks, and what else is worth saying about it."""

from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext_noop as _

from concordance.words.spelling import fold
from metadata_tool.catalogue.models import Phase, term_in
from metadata_tool.catalogue.rights import Standing
from metadata_tool.formats.shared.limits import size_errors
from metadata_tool.schema.checks import NO_NAME, NO_TITLE, doubts, ends_before_start, excesses, obstacles
from metadata_tool.schema.findings import Finding, Severity, error, warning
from metadata_tool.schema.record import Record
from metadata_tool.search.likeness import same_name

IS_CD_ROM = _("This counts as a CD-ROM: it has no URL, or one on your CD-ROM server.")


def nameless(record: Record) -> Finding:
    return error("name", NO_TITLE, id=record.id) if record.KIND == "publication" else error("name", NO_NAME)


def shortcomings(record: Record, found: list[Finding]) -> list[Finding]:
    """What publishing needs, apart from fields that already have their reason."""
    explained = {finding.field for finding in found if finding.blocking}
    return [finding for finding in obstacles(record) if finding.field not in explained]


def obstacles_as_errors(record: Record, stored: Record | None = None) -> list[Finding]:
    """For a record that cannot wait as a draft. What the stored one lacks too does not count."""
    lacking = obstacles(record)
    known = obstacles(stored) if lacking and stored else []
    return [replace(finding, level=Severity.ERROR) for finding in lacking if finding not in known]


def with_sound_term(record: Record, stored: Record | None = None) -> tuple[Record, list[Finding]]:
    """Nobody can tell which of the two days is wrong, so both stay as they are stored."""
    if not ends_before_start(record):
        return record, []
    note = _("The licence would end on %(end)s, before it begins on %(start)s. Neither day was taken over.")
    finding = warning("licence_end", note, start=str(record["licence_start"]), end=str(record["licence_end"]))
    return record.changed({key: stored[key] if stored else "" for key in ("licence_start", "licence_end")}), [finding]


def remarks(record: Record, found: list[Finding], cd_rom_server: str, stored: Record | None = None) -> list[Finding]:
    """About the values that are new: their lengths and counts, and a resource that becomes a CD-ROM."""
    said = []
    for field in record.TABLE.entered:
        if getattr(record, field.key) and not (stored and stored[field.key] == record[field.key]):
            said += [Finding(text, field.key) for text in excesses(field, record.values(field.key))]
    if _becomes_cd_rom(record, stored, cd_rom_server) and not any(finding.field == "url" for finding in found):
        said.append(warning("url", IS_CD_ROM))
    if any(finding.field == "licence_end" for finding in found) and not record["licence_end"]:
        said.append(warning("licence_end", _("Without an end, the licence counts as open-ended.")))
    return said + doubts(record) + size_errors(record, stored)


def out_of_term(record: Record) -> list[Finding]:
    phase = term_in(vars(record)).phase(timezone.localdate())
    if phase == Phase.ENDED:
        return [warning("licence_end", _("The licence has ended, so your portal does not offer the resource."))]
    if phase == Phase.UPCOMING:
        return [
            warning("licence_start", _("The licence has not begun, so your portal does not offer the resource yet."))
        ]
    return []


def under_another_name(reference: str, delivered: Record, standing: Standing) -> list[Finding]:
    """A mistyped number would join two resources, so someone should look."""
    if not reference or same_name(fold(delivered.name), fold(standing.record.name)):
        return []
    note = _("By %(number)s, this is “%(name)s” (%(id)s).")
    return [warning("identifiers", note, number=reference, name=standing.record.name, id=standing.entry.identifier)]


def _becomes_cd_rom(record: Record, stored: Record | None, server: str) -> bool:
    return record.KIND == "resource" and record.on_cd_rom(server) and not (stored and stored.on_cd_rom(server))
