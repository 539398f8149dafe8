"""Subjects for a record that has none: those that the user chose in the preview, or a sure suggestion."""

from typing import Any

from django.utils.translation import gettext_noop as _

from metadata_tool.catalogue.subjects.suggesting import SubjectSuggester
from metadata_tool.schema.findings import warning

from .terms import Translated


def suggest(translated: Translated, suggester: SubjectSuggester | None, chosen: list[str] | None) -> dict[str, Any]:
    """Makes them a guess of `translated`. Gives what the preview shows beside its picker, where it has one."""
    record = translated.record
    if record.KIND != "resource" or record.subjects or "subjects" in translated.guessed:
        return {}
    if any(finding.field == "subjects" and finding.blocking for finding in translated.findings):
        return {}  # its own subject waits for a mapping
    found = suggester.subjects(record.name, " ".join([record.description, *record.keywords])) if suggester else []
    suggested, applied = [one.value for one in found], chosen or []
    if chosen is None and found and found[0].is_sure:
        applied, note = suggested[:1], _("%(notation)s was suggested because of: %(words)s")
        translated.findings.append(warning("subjects", note, notation=suggested[0], words=", ".join(found[0].words)))
    elif chosen is None and found:
        note = _("No suggestion is sure enough. Perhaps: %(notations)s")
        translated.findings.append(warning("subjects", note, notations=", ".join(suggested)))
    if applied:
        translated.guessed["subjects"] = tuple(applied)
    return {"subjects": {"applied": applied, "suggested": suggested}}
