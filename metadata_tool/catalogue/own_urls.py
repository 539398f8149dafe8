"""A URL that works for one library alone belongs to its holding, not to the shared description."""

from urllib.parse import urlsplit

from django.utils.translation import gettext_noop as _

from concordance.terms.translator import LICENSED

from ..libraries.models import Library
from ..schema.findings import Finding, error
from ..schema.library_urls import has_account, hides_target, is_proxied, without_proxy
from ..schema.proxies import goes_through, site_of
from ..schema.record import Record
from ..schema.urls import is_under, is_web_url, url_key
from .rights import Standing

OTHERS_URL = _("The shared URL carries another library's account or proxy. Please enter your library's own.")


def shared_url(record: Record, standing: Standing | None, template: str) -> str | None:
    """The description's URL once its owner's view is `record`. None where the record's own URL needs no care.

    It is empty for a new description whose proxied address does not tell the provider's.
    """
    before = (standing.any_holding or standing.entry).record.url if standing else ""
    if record.url == before:
        return None
    shared = standing.entry.record.url if standing else ""
    # An owner's override that is more than a way through a proxy has nothing to say about the description.
    leads_to_shared = url_key(without_proxy(before, template)) == url_key(without_proxy(shared, template))
    if not (leads_to_shared or hides_target(before, template)):
        return None
    bare = without_proxy(record.url, template)
    if hides_target(record.url, template) or (bare != record.url and url_key(bare) == url_key(shared)):
        return shared
    return bare


def needs_own_url(view: Record, standing: Standing) -> bool:
    """A library with this view of another's description would send its readers to the other's login."""
    entry = standing.entry
    if entry.owner == standing.actor.library or view.url != entry.record.url:
        return False
    return has_account(view.url) or is_proxied(view.url, entry.owner.proxy_template) or _is_redirect(view, entry.owner)


def is_own_url(record: Record, key: str, library: Library) -> bool:
    """Whether the address in this field would send other libraries' readers to this one's login or CD-ROM server."""
    url, template = str(record[key]), library.proxy_template
    if not is_web_url(url):
        return False
    if has_account(url) or is_proxied(url, template) or goes_through(url, template):
        return True
    return is_under(url, library.cd_rom_server_url) or (key == "url" and _is_redirect(record, library))


def _is_redirect(record: Record, owner: Library) -> bool:
    """What is licensed does not lie on a library's own site or in its LibGuides. A free database may."""
    if record.access != LICENSED or not is_web_url(record.url) or record.on_cd_rom(owner.cd_rom_server_url):
        return False
    host = urlsplit(record.url).hostname or ""
    known = (urlsplit(url).hostname or "" for url in (owner.opening_hours_url, owner.proxy_template) if is_web_url(url))
    return "libguides" in host.split(".") or site_of(host) in map(site_of, known)


def proxy_errors(record: Record, template: str) -> list[Finding]:
    """For a URL that someone has typed into a shared description."""
    if not is_proxied(record.url, template):
        return []
    if hides_target(record.url, template):
        note = _("This address leads through a proxy. Enter the provider's here, and yours under “Adapt locally”.")
        return [error("url", note)]
    note = _("This address leads through a proxy, which other libraries cannot use. The provider's is %(url)s")
    return [error("url", note, url=without_proxy(record.url, template))]
