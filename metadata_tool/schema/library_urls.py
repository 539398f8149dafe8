"""What makes an address one library's: its proxy and its account. And what is left of it for all."""

import re
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

from .proxies import site_of, target_of
from .urls import is_web_url, url_key

_MOST_PROXIES = 3  # one around the other


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


class _Site(NamedTuple):
    """How one provider writes its addresses. All in lower case."""

    account: frozenset[str] = frozenset()  # parameters that mean something else on other sites
    place: str = ""  # a pattern for host and path, whose first group is the account
    idle: frozenset[str] = frozenset()  # parameters, or `parameter=value`, that name neither account nor database
    database: frozenset[str] = frozenset()  # parameters that are the same as `db`


# These name a customer or its identity provider on any site.
_ACCOUNT = _names(
    "account_id accountid bib_id bibid custid customer_id customerid entityid grpalias idp idpentityid inst_id instid "
    "institution_id institutionid iploc kundennr kundennummer partneridpid password profilekey usergroupname username"
)
_IDLE = _names("authtype")
_ANY_SITE = _Site()
_GALE = _Site(
    account=_names("u locid loc"),
    place=r"[^/]+/itweb(/[^/]+)",
    idle=_names("sw v sid"),
    database=_names("p prodid"),
)
_EBSCO = _Site(
    account=_names("user"),
    place=r"research\.ebsco\.com/c(/[^/]+)",
    idle=_names("groupid group direct lang scope site profile=ehost profid=ehost"),
    database=_names("defaultdb"),
)
_INFOBASE = _Site(account=_names("aid wid"))
_BY_HOST = _Site(place=r"(?!www\.)([^./]+\.)[^./]+\.[^./]+(?:/|$)")
_DBIS = _Site(place=r"dbis\.[^/]+(/[^/]+)/resources/", idle=_names("colors ocolors lett lang"))
_SITES = {
    "brockhaus.de": _BY_HOST,
    "browzine.com": _Site(place=r"[^/]+(/libraries/\d+)"),
    "capitaliq.com": _Site(place=r"[^/]+(/ip/[^/]+)"),
    "cbinsights.com": _BY_HOST,
    "ebsco.com": _EBSCO,
    "ebscohost.com": _EBSCO,
    "films.com": _INFOBASE,
    "gale.com": _GALE,
    "galegroup.com": _GALE,
    "genios.de": _BY_HOST,
    "google.com": _Site(account=_names("inst")),
    "google.de": _Site(account=_names("inst")),
    "infobase.com": _INFOBASE,
    "infobaselearning.com": _INFOBASE,
    "juris.de": _Site(account=_names("user")),
    "kanopy.com": _BY_HOST,
    "lexi.com": _Site(account=_names("siteid")),
    "munzinger.de": _Site(account=_names("portalid")),
    "naxosmusiclibrary.com": _BY_HOST,
    "naxosvideolibrary.com": _BY_HOST,
    "nih.gov": _Site(account=_names("otool holding myncbishare")),
    "ovid.com": _Site(account=_names("id logout"), idle=_names("t mode news page=main")),
    "proquest.com": _Site(place=r"ebookcentral\.proquest\.com(/lib/[^/]+)"),
    "redi-bw.de": _Site(place=r"[^/]+/start(/[^/]+)/"),
    "uni-regensburg.de": _DBIS,
    "ur.de": _DBIS,
    "westlaw.com": _Site(account=_names("sp")),
}
_SAME_HOST = {"search.proquest.com": "proquest.com"}


def without_proxy(url: str, template: str = "") -> str:
    """The provider's address behind a proxy, or else the address itself. `template` is the library's own."""
    for _proxy in range(_MOST_PROXIES):
        if not (target := target_of(url, template)):
            break
        url = target
    return url


def is_proxied(url: str, template: str = "") -> bool:
    """Also where the address does not tell its target."""
    return target_of(url, template) is not None


def hides_target(url: str, template: str = "") -> bool:
    """It goes through a proxy, and does not tell where to."""
    return is_proxied(without_proxy(url, template), template)


def has_account(url: str) -> bool:
    """Whether it names one library to the provider, also behind a proxy."""
    return is_web_url(url) and _without_account(without_proxy(url))[1]


@lru_cache(maxsize=4096)
def common_key(url: str, template: str = "") -> str:
    """What two libraries' addresses of one database share: the `url_key` without proxy and account."""
    return url_key(_without_account(without_proxy(url, template))[0]) if is_web_url(url) else ""


def _without_account(url: str) -> tuple[str, bool]:
    """An address that serves only for comparing, and whether it had an account."""
    parts = urlsplit(url.lower())
    site = _SITES.get(site_of(parts.hostname or ""), _ANY_SITE)
    if site is _ANY_SITE and not parts.query:
        return url, False
    place = _SAME_HOST.get(parts.netloc, parts.netloc) + parts.path
    in_place = re.match(site.place, place) if site.place else None
    if in_place:
        place = place[: in_place.start(1)] + place[in_place.end(1) :]
    has_one, kept = in_place is not None, []
    for name, value in parse_qsl(parts.query, keep_blank_values=True):
        if name in _ACCOUNT or name in site.account:
            has_one = has_one or bool(value)
        elif name not in _IDLE and site.idle.isdisjoint((name, f"{name}={value}")):
            kept.append(("db" if name in site.database else name, value))
    query = f"?{urlencode(kept)}" if kept else ""
    fragment = f"#{parts.fragment}" if parts.fragment else ""
    return f"{parts.scheme}://{place}{query}{fragment}", has_one
