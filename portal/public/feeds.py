"""For programs that read the portal: the feed of new resources, the sitemap and robots.txt."""

from datetime import datetime

from django.contrib.sitemaps import Sitemap
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import linebreaks
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from concordance.models import Discipline
from metadata_tool.catalogue.models import Entry, State
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library

from .browsing import newest_keys
from .rows import rows_for
from .site import Site, public_view


@public_view
def feed(site: Site) -> HttpResponse:
    absolute = site.request.build_absolute_uri
    title = ": ".join([site.library.name if site.library else site.name, _("New resources")])
    atom = Atom1Feed(
        title,
        absolute(site.root),
        "",
        get_language(),
        author_name=site.library.name if site.library else site.name,
        feed_url=absolute(site.request.path),
    )
    for row in rows_for(site, newest_keys(site, 50)):
        since = row.own.created_at if row.own else row.entry.published_at
        address, summary = absolute(row.address), linebreaks(row.record.description, autoescape=True)
        atom.add_item(row.record.name, address, summary, unique_id=address, pubdate=since, updateddate=since)
    return HttpResponse(atom.writeString("utf-8"), atom.content_type)


class Records(Sitemap):
    limit = 10_000

    def items(self) -> QuerySet[Entry]:
        entries = Entry.objects.allowing(Actor()).filter(state=State.PUBLISHED)
        return entries.only("identifier", "kind", "changed_at").order_by("pk")

    def location(self, entry: Entry) -> str:
        return f"/{entry.kind}s/{entry.identifier}/"

    def lastmod(self, entry: Entry) -> datetime:
        return entry.changed_at

    def get_latest_lastmod(self) -> None:
        """Django would load every record for it."""


class Pages(Sitemap):
    def items(self) -> list[str]:
        codes = Library.objects.values_list("code", flat=True)
        disciplines = (f"/subjects/{key}/" for key in Discipline.objects.values_list("key", flat=True))
        return ["/", "/subjects/", "/a-z/", *disciplines, *(f"/libraries/{code}/" for code in codes)]

    def location(self, path: str) -> str:
        return path


SITEMAPS = {"pages": Pages, "records": Records}


def robots(request: HttpRequest) -> HttpResponse:
    closed = ["/tool/", "/admin/", "/accounts/", "/search/", "/list/", "/choose/", "/download/"]
    closed += ["/libraries/*/search/", "/libraries/*/go/"]
    lines = ["User-agent: *", *(f"Disallow: {path}" for path in closed)]
    return HttpResponse("\n".join([*lines, f"Sitemap: {request.build_absolute_uri('/sitemap.xml')}\n"]), "text/plain")
