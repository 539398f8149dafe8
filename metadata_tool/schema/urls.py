"""Web addresses: which ones the catalogue takes, and when two are the same."""

import re
from functools import lru_cache
from urllib.parse import parse_qsl, unquote, urlsplit

_BARE_HOST = re.compile(r"(?:[^\W_][\w-]*\.)+[^\W\d_]{2,}(?::\d+)?(?:[/?#]|$)")
# Most addresses are as plain as this, and need no parser.
_PLAIN = re.compile(r"https?://(?:www\.)?+([a-z0-9.-]+)((?:/[a-z0-9._/-]*)?)")
_INDEX_PAGE = re.compile(r"/(?:index|default)\.(?:s?html?|php|aspx?|jsp)$")


def clean_url(text: str) -> str:
    """Give `www.example.org` its scheme, and encode spaces after the host."""
    if _BARE_HOST.match(text):
        text = f"https://{text}"
    parts = re.fullmatch(r"(https?)(://[^/?#]*)(.*)", text, re.IGNORECASE)
    return parts[1].lower() + parts[2] + parts[3].replace(" ", "%20") if parts else text


@lru_cache(maxsize=4096)
def is_web_url(text: str) -> bool:
    if _PLAIN.fullmatch(text):
        return True
    try:
        parts = urlsplit(text)
        parts.port  # noqa: B018 - raises on a port that is no number
    except ValueError:
        return False
    return (
        text.startswith(("http://", "https://")) and bool(parts.hostname) and not re.search(r'[\s<>"\\]', parts.netloc)
    )


@lru_cache(maxsize=4096)
def url_key(url: str) -> str:
    """What two spellings of one address share: no scheme, `www.`, index page or tracking parameters."""
    if plain := _PLAIN.fullmatch(url):
        return plain[1] + _INDEX_PAGE.sub("", plain[2]).rstrip("/")
    if not is_web_url(url):
        return ""
    parts = urlsplit(url.lower())
    host = (parts.hostname or "").removeprefix("www.")
    port = f":{parts.port}" if parts.port not in (None, 80, 443) else ""
    path = _INDEX_PAGE.sub("", unquote(parts.path)).rstrip("/")
    pairs = sorted(p for p in parse_qsl(parts.query, keep_blank_values=True) if not p[0].startswith("utm_"))
    query = "?" + "&".join(f"{name}={value}" for name, value in pairs) if pairs else ""
    # Single-page sites name the page in the fragment; a plain anchor names only a place on it.
    route = f"#{parts.fragment}" if re.search(r"[/=].", parts.fragment) else ""
    return (host + port + path + query + route).replace("\0", "")


def is_under(url: str, base: str) -> bool:
    root = url_key(base) if base else ""
    return bool(root) and re.match(re.escape(root) + "(?:[/?#&]|$)", url_key(url)) is not None
