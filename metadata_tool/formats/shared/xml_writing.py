"""XML as escaped text. Joining strings is several times as fast as building a tree."""

import re
from functools import lru_cache

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escape(text: str) -> str:
    """Text as element content. What XML 1.0 cannot hold is dropped."""
    if not text.isprintable():
        return _escape_marks(_FORBIDDEN.sub("", text)).replace("\r", "&#13;")
    return _escape_marks(text) if "&" in text or "<" in text or ">" in text else text


def _escape_marks(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def declaration(quote: str = '"') -> str:
    return f"<?xml version={quote}1.0{quote} encoding={quote}UTF-8{quote}?>\n"


@lru_cache(maxsize=1024)
def start_tag(name: str, *attributes: tuple[str, str], quote: str = '"') -> str:
    written = "".join(f" {key}={quote}{_attribute(value)}{quote}" for key, value in attributes)
    return f"<{name}{written}>"


def _attribute(value: str) -> str:
    value = escape(value).replace('"', "&quot;").replace("'", "&apos;")
    return value.replace("\t", "&#9;").replace("\n", "&#10;")


def element(name: str, text: str, *attributes: tuple[str, str], quote: str = '"') -> str:
    return f"{start_tag(name, *attributes, quote=quote)}{escape(text)}</{name}>"
