"""The forms in which a library's proxy carries a provider's address."""

import re
from functools import lru_cache
from urllib.parse import SplitResult, unquote, urlsplit

from .urls import clean_url, is_web_url

_LONGEST_HOST = 260  # with its port
_PLACEHOLDER = re.compile(r"\{url(?:_encoded)?\}")
_TARGET = re.compile(r"(?:^|&)(q?url)=(.*)", re.IGNORECASE)
_ENCODED = re.compile(r"https?%3a", re.IGNORECASE)
_SERVICES = (".idm.oclc.org", ".proxy.openathens.net")  # each name below them is a proxy
# Providers have hosts called `proxy` too, so the second kind of label counts only beside another sign.
_PRODUCT_LABEL = re.compile(r"(?:ez|lib|ub)-?proxy[\w-]*")
_PROXY_LABEL = re.compile(r"[\w-]*proxy[\w-]*|ezp[\w-]*|(?:emedien|eaccess|han)\d*")
_ENDINGS = frozenset(
    "com org net edu gov int info io eu de at ch li uk fr it es nl be dk se no fi pl cz ru il cn jp kr au ca us example".split()  # noqa: E501, SIM905
)
# EZproxy writes dots as hyphens, and not every version marks the hyphens that were there before.
_HYPHENATED = (
    "abc-clio", "beck-elibrary", "beck-online", "beck-shop", "content-select",
    "hanser-elibrary", "herdt-campus", "mgg-online", "nomos-elibrary", "oecd-ilibrary",
    "thieme-connect", "un-ilibrary", "utb-studi-e-book", "vde-verlag", "vr-elibrary",
    "wiso-net", "wolterskluwer-online",
)  # fmt: skip
_HAN_PATH = re.compile(r"/han/[^/]+(?:/(?:(https?)/)?([^/]*)(.*))?")
_HAN_LABEL = re.compile(r"(.+)-1[a-z0-9]+")  # the host, with -1 for a dot and -2 for a hyphen, and the session


@lru_cache(maxsize=4096)
def target_of(url: str, template: str) -> str | None:
    """None for an address that goes through no proxy, and an empty text where it does not tell its target."""
    if not is_web_url(url) or len((parts := urlsplit(url)).netloc) > _LONGEST_HOST:
        return None
    found = _by_template(url, template) or _by_parameter(parts, template) or _by_host(parts, template) or _by_han(parts)
    if found and is_web_url(found := clean_url(found)):
        return found
    return "" if _is_a_proxys_page(parts, template) else None


def goes_through(url: str, template: str) -> bool:
    """Whether it leads to this template's proxy, in any of its forms."""
    if not (is_web_url(url) and (own := _proxy_host(template))):
        return False
    host = urlsplit(url).hostname or ""
    if host.removeprefix("login.") == own:
        return True
    return host.endswith(f".{own}") and target_of(url, template) is not None


@lru_cache(maxsize=512)
def _proxy_host(template: str) -> str:
    """EZproxy has its login page at `login.` before its name too, and rewritten hosts end in the name alone."""
    start = _PLACEHOLDER.split(template)[0]
    return (urlsplit(start).hostname or "").removeprefix("login.") if is_web_url(start) else ""


def _decoded(value: str) -> str:
    """An encoded address ends at the next parameter. A plain one takes the rest, with its own parameters."""
    return unquote(value.partition("&")[0]) if _ENCODED.match(value) else value


def _by_template(url: str, template: str) -> str:
    pieces = _PLACEHOLDER.split(template.partition("://")[2])
    rest = url.partition("://")[2]
    if len(pieces) != 2 or not pieces[0] or not rest.lower().startswith(pieces[0].lower()):
        return ""
    target = _decoded(rest[len(pieces[0]) :].removesuffix(pieces[1]))
    # After a slash, `start.html` is a page of the proxy and no host.
    return target if pieces[0].endswith("=") or is_web_url(target) else ""


def _by_parameter(parts: SplitResult, template: str) -> str:
    found, host = _TARGET.search(parts.query), parts.hostname or ""
    if not found:
        return ""
    target = unquote(found[2].partition("&")[0]) if found[1].lower() == "qurl" else _decoded(found[2])
    target = clean_url(target + (f"#{parts.fragment}" if parts.fragment else ""))
    if host == "go.openathens.net":
        return target
    if parts.path.rstrip("/").lower() != "/login" or not is_web_url(target):
        return ""
    if _is_proxy_host(host, template):
        return target
    # A provider's own login page sends its users back to the same site.
    leads_elsewhere = site_of(host) != site_of(urlsplit(target).hostname or "")
    return target if leads_elsewhere and host.count(".") > 1 and not host.startswith("www.") else ""


def _by_host(parts: SplitResult, template: str) -> str:
    labels = (parts.hostname or "").split(".")
    if host := _unhyphenated(labels[0]):
        is_typical = host.startswith("www.") and len(labels) > 3
        if is_typical or _is_proxy_host(".".join(labels[1:]), template):
            return parts._replace(netloc=host).geturl()
    # The last ending before the proxy's name closes the host, as in `www.abs.gov.au.ezproxy.example.edu`.
    for end in range(len(labels) - 2, 1, -1):
        if labels[end - 1] in _ENDINGS and _is_proxy_host(".".join(labels[end:]), template):
            return parts._replace(netloc=".".join(labels[:end])).geturl()
    return ""


def _unhyphenated(label: str) -> str:
    """The host that stands in one label. Nothing if it does not end as hosts do."""
    if (han := _HAN_LABEL.fullmatch(label)) and "-1" in han[1]:
        host = han[1].replace("-1", ".").replace("-2", "-")
    elif "--" in label:
        host = "-".join(piece.replace("-", ".") for piece in label.split("--"))
    else:
        host = "." + label.replace("-", ".")
        for name in _HYPHENATED:
            host = host.replace(f".{name.replace('-', '.')}.", f".{name}.")
        host = host[1:]
    name, _dot, ending = host.rpartition(".")
    return host if name and ending in _ENDINGS else ""


def _by_han(parts: SplitResult) -> str:
    found = _HAN_PATH.fullmatch(parts.path)
    if not (found and found[2] and "." in found[2] and found[2].rpartition(".")[2] in _ENDINGS):
        return ""
    return parts._replace(scheme=found[1] or parts.scheme, netloc=found[2], path=found[3]).geturl()


def _is_proxy_host(host: str, template: str) -> bool:
    if host.removeprefix("login.") == _proxy_host(template) or f".{host}".endswith(_SERVICES):
        return True
    return host.startswith("proxy.") or any(_PROXY_LABEL.fullmatch(label) for label in host.split(".")[:-2])


def _is_a_proxys_page(parts: SplitResult, template: str) -> bool:
    host, own = parts.hostname or "", _proxy_host(template)
    if host == "go.openathens.net" or f".{host}".endswith(_SERVICES):
        return True
    if any(_PRODUCT_LABEL.fullmatch(label) for label in host.split(".")[:-2]):
        return True
    # A template may also lie on the library's web server, whose other pages are open to all.
    is_own = bool(own) and f".{host}".endswith(f".{own}")
    if is_own and (_is_proxy_host(own, "") or "/login?" in template):
        return True
    # `/han/` can be a page about China, too.
    is_han_host = is_own or _is_proxy_host(host, "") or (host.count(".") > 2 and not host.startswith("www."))
    return is_han_host and _HAN_PATH.fullmatch(parts.path) is not None


def site_of(host: str) -> str:
    """The part of a host that its owner has registered, such as `proquest.com` or `bl.ac.uk`."""
    labels = host.split(".")
    has_two_endings = (
        len(labels) > 2 and len(labels[-1]) == 2 and labels[-2] in ("ac", "co", "com", "edu", "gov", "org")
    )
    return ".".join(labels[-3 if has_two_endings else -2 :])
