"""The help's table of contents."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from .reading import Page

GROUPS = {
    _("Getting started"): ("first-steps", "start-page", "digests", "account", "search"),
    _("Cataloguing"): ("cataloguing", "entering", "holdings", "proposals", "batch-editing", "history", "withdrawing"),
    _("Subject indexing"): ("subjects", "chains", "classes"),
    _("Licences, links and usage"): ("licences", "links", "lasting-addresses", "usage"),
    _("Delivering lists"): ("deliveries", "duplicates", "updating", "complete-list", "undoing", "matching", "urls"),
    _("Downloads and terms"): ("downloads", "tokens", "concordances", "terms"),
    _("Your portal"): ("portal", "arranging", "portal-subjects", "collections", "hiding"),
    _("Your library"): ("library", "proxy", "members", "rights"),
    _("Publications"): ("publications", "publication-files", "dnb", "copies", "loans"),
    _("Central office"): ("central-office", "consortium-licences", "merging", "consortium-portal", "vocabularies"),
}


@dataclass(frozen=True)
class Group:
    heading: str
    pages: list[Page]


def grouped(pages: Mapping[str, Page]) -> list[Group]:
    return [Group(str(heading), [pages[x] for x in names if x in pages]) for heading, names in GROUPS.items()]
