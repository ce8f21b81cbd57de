"""Which addresses a company may make this server call."""

import socket
from contextlib import suppress
from ipaddress import IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import URLValidator

from calculations.errors import refusal

# The rest of IPv6 includes ranges that wrap an IPv4 address, which could be a private one.
IPV6_UNICAST = ip_network("2000::/3")


class PrivateAddress(Exception):
    pass


def is_allowed(text: str) -> bool:
    address = ip_address(text)
    if isinstance(address, IPv6Address) and address.ipv4_mapped:
        address = address.ipv4_mapped
    if any(address in ip_network(network, strict=False) for network in settings.WEBHOOK_ALLOWED_NETWORKS):
        return True
    if isinstance(address, IPv6Address) and (
        address not in IPV6_UNICAST or address.sixtofour or address.teredo
    ):
        return False
    return address.is_global and not address.is_multicast


def allowed_addresses(host: str) -> list[str]:
    """The caller connects to these, not to the name, which could resolve differently a moment later."""
    found = [str(info[4][0]) for info in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]
    if not all(map(is_allowed, found)):
        raise PrivateAddress
    return found


def check_url(url: str) -> None:
    """Refuses what is plainly wrong. Names are looked up only at each delivery."""
    try:
        URLValidator(["https", "http"])(url)
        parts = urlsplit(url)
        well_formed = url.isascii() and url.isprintable() and parts.port != 0 and "@" not in parts.netloc
    except (ValidationError, ValueError):
        well_formed = False
    if not well_formed:
        raise refusal("url", "Give an address such as https://example.com/hook, with no user or password.")
    allowed = True
    with suppress(ValueError):
        allowed = is_allowed("127.0.0.1" if parts.hostname == "localhost" else parts.hostname or "")
    if not allowed:
        raise refusal("url", "This address is private. Only the portal's operator can allow it.")
