"""Librarians type the addresses, so the checker must not be a way into the operator's own network."""

import socket
from collections.abc import Callable, Iterable
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address

Network = IPv4Network | IPv6Network
Resolver = Callable[[str], list[str]]
_NAT64, _COMPATIBLE = IPv6Network("64:ff9b::/96"), IPv6Network("::/96")


class Refused(Exception):
    pass


def resolve(host: str) -> list[str]:
    return list(dict.fromkeys(str(found[4][0]) for found in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)))


def _is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address):
        inner = address.ipv4_mapped or address.sixtofour
        if inner or address in _NAT64 or address in _COMPATIBLE:
            return _is_public(inner or IPv4Address(address.packed[-4:]))
        if address.is_site_local or address.is_reserved:
            return False
    return address.is_global and not address.is_multicast


def permitted_addresses(host: str, allowed: Iterable[Network], resolver: Resolver) -> list[str]:
    """Connect to these, not to the name: a second look-up could give others."""
    found = resolver(host)
    for address in map(ip_address, found):
        if not (_is_public(address) or any(address in network for network in allowed)):
            raise Refused
    return found
