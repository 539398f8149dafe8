"""The reader's own list. It lives in a cookie, and in a link when it is shared."""

import re

from django.http import HttpRequest, HttpResponseBase

from metadata_tool.schema.identifiers import IDENTIFIER

MOST = 300  # a cookie holds 4 kB
_COOKIE = "list"


def identifiers_in(text: str) -> list[str]:
    return list(dict.fromkeys(filter(IDENTIFIER.fullmatch, re.split("[.,]", text))))[:MOST]


def basket_of(request: HttpRequest) -> list[str]:
    return identifiers_in(request.COOKIES.get(_COOKIE, ""))


def keep(request: HttpRequest, response: HttpResponseBase, identifiers: list[str]) -> None:
    if identifiers:
        year = 365 * 24 * 3600
        response.set_cookie(
            _COOKIE, ".".join(identifiers), year, httponly=True, samesite="Lax", secure=request.is_secure()
        )
    else:
        response.delete_cookie(_COOKIE, samesite="Lax")
