"""Librarians know the prefix of their proxy, and not our placeholders."""

import re
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from ..schema.urls import clean_url, is_web_url
from .models import PROXY_PLACEHOLDERS

# After the parameter that takes the address: nothing, other products' placeholder, or a pasted link's target.
_PREFIX = re.compile(r"([^?#]*\?(?:[^#]*?&)??(\w+)=)(?:\$@|https?(?::|%3a).*)?", re.IGNORECASE)
_OPEN_ATHENS = "go.openathens.net"


def template_from(typed: str) -> str:
    """The template for a prefix, a proxy's own address, or a link through it. A template stays as it is."""
    if not typed:
        return ""
    address = clean_url(typed)
    if not is_web_url(address):
        raise ValidationError(_("Enter a web address that begins with https:// or http://."))
    if any(placeholder in address for placeholder in PROXY_PLACEHOLDERS):
        return address
    parts = urlsplit(address)
    is_open_athens = parts.hostname == _OPEN_ATHENS
    if found := _PREFIX.fullmatch(address):
        return found[1] + ("{url_encoded}" if is_open_athens or found[2].lower() == "qurl" else "{url}")
    if not (parts.query or parts.fragment):
        server, path = f"{parts.scheme}://{parts.netloc}", parts.path.rstrip("/")
        if is_open_athens and path.startswith("/redirector/"):
            return f"{server}{path}?url={{url_encoded}}"
        if not is_open_athens and path in ("", "/login", "/han"):
            return f"{server}/login?url={{url}}"
        if path.startswith("/han/"):
            raise ValidationError(
                _("This HAN address opens a single database. Enter it there as our URL, and here only the server.")
            )
    raise ValidationError(
        _("It is not clear where the database's address goes. End the prefix with “url=”, or put {url} in that place.")
    )
