"""How a library's readers get into a resource."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any

from metadata_tool.libraries.models import Library
from metadata_tool.schema.fields import NO
from metadata_tool.schema.library_urls import is_proxied


class Way(StrEnum):
    FREE = "free"
    FREE_AFTER_REGISTRATION = "free-registration"
    REMOTE = "remote"
    ON_SITE = "on-site"
    REGISTRATION = "registration"
    LICENSED = "licensed"  # and nothing tells from where
    NOT_HERE = "not-here"


def way_without_holding(*, is_free: bool, on_cd_rom: bool) -> Way:
    """A CD-ROM stands in some library, whatever its access."""
    return Way.FREE if is_free and not on_cd_rom else Way.NOT_HERE


def way_of_holding(library: Library, own: Mapping[str, Any], *, is_free: bool, on_cd_rom: bool) -> Way:
    """`own` is the holding's data. The reach that the library has stated counts before what its link tells."""
    reach = own.get("reach", "")
    if is_free and not on_cd_rom:
        # Lists say "weltweit" of free resources too. That asks for no login.
        return {"registration": Way.FREE_AFTER_REGISTRATION, "on-site": Way.ON_SITE}.get(reach, Way.FREE)
    if reach in (Way.REMOTE, Way.ON_SITE, Way.REGISTRATION):
        return Way(reach)
    if on_cd_rom:
        return Way.ON_SITE
    return Way.REMOTE if _leads_through_proxy(library, own) else Way.LICENSED


def _leads_through_proxy(library: Library, own: Mapping[str, Any]) -> bool:
    if library.proxy_template and own.get("use_proxy") != NO:
        return True
    return bool(own.get("url")) and is_proxied(own["url"], library.proxy_template)
