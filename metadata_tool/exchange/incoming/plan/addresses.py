"""Whose URL a record has: everybody's, the library's own, or none because it is a CD-ROM."""

from dataclasses import dataclass, field

from django.utils.translation import gettext_noop as _

from concordance.terms.translator import DATABASE
from metadata_tool.catalogue.models import State
from metadata_tool.catalogue.own_urls import OTHERS_URL, needs_own_url, shared_url
from metadata_tool.catalogue.rights import Standing
from metadata_tool.libraries.models import Library
from metadata_tool.schema.findings import Finding, obstacle, warning
from metadata_tool.schema.library_urls import is_proxied
from metadata_tool.schema.record import Record

# What the preview asks the user for.
ANY_URL, PROVIDERS_URL, OWN_URL = "any", "provider", "own"

NO_URL = _("The record has no URL. Add it, or say that it is a CD-ROM.")
_BEHIND_PROXY = _(
    "This address leads through a proxy, so it serves your library alone. The shared description needs the provider's."
)


@dataclass
class Address:
    shared: str | None = None  # for the description. None leaves it to the record
    findings: list[Finding] = field(default_factory=list)
    wanted: str = ""


def own_address(record: Record, standing: Standing | None, library: Library, typed: str) -> Address:
    """For the library's own description, which is new without a `standing`. `typed` is from the preview."""
    template = library.proxy_template
    shared = shared_url(record, standing, template)
    is_unpublished = standing is None or standing.entry.state == State.DRAFT
    in_effect = standing.entry.record.url if standing and shared is None else shared
    if in_effect or not is_unpublished or not is_proxied(record.url, template):
        return Address(shared)
    if typed and not is_proxied(typed, template):
        return Address(typed, wanted=PROVIDERS_URL)
    return Address("", [obstacle("url", _BEHIND_PROXY)], PROVIDERS_URL)


def adopted_address(record: Record, standing: Standing, delivered: Record) -> Address:
    if not standing.holding and not delivered.url and needs_own_url(record, standing):
        return Address(findings=[warning("url", OTHERS_URL)], wanted=OWN_URL)
    return Address()


def missing_address(record: Record, found: list[Finding]) -> Address:
    """For a record of which nobody has said that it is a CD-ROM."""
    explained = any(finding.field == "url" and finding.blocking for finding in found)
    if explained or record.type not in ("", DATABASE):
        return Address(wanted=ANY_URL)
    return Address(findings=[obstacle("url", NO_URL)], wanted=ANY_URL)


def waits_for_url(standing: Standing) -> bool:
    """An earlier delivery has asked, and nobody has answered."""
    return any(finding["template"] == NO_URL for finding in standing.entry.findings)
