"""Why the catalogue refuses a change. What may not be read is `Http404`, what may not be done `PermissionDenied`."""

from django.http import Http404 as Http404
from django.utils.translation import gettext as _

from ..schema.findings import Finding


class StaleVersion(Exception):
    """The change does not start from the stored version."""

    def __init__(self) -> None:
        super().__init__(_("Someone has changed this record in the meantime. Please check it and try again."))


class Invalid(Exception):
    def __init__(self, findings: list[Finding], kind: str = "") -> None:
        self.findings, self.kind = findings, kind
        super().__init__("; ".join(f"{finding.field}: {finding.message.render()}" for finding in findings))
