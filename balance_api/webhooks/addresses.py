"""Which addresses a webhook may reach. Anyone with a token picks the URL, so none is trusted."""

import re
import socket
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import quote, urlsplit

from django.conf import settings

DEFAULT_PORTS = {"https": 443, "http": 80}
HOST_NAME = re.compile(r"[a-z0-9_-]+(\.[a-z0-9_-]+)*")
GLOBAL_UNICAST = ip_network("2000::/3")
NAT64 = ip_network("64:ff9b::/96")
# Not public, though some versions of `ipaddress` say so: protocol assignments, and Azure's host.
ALSO_PRIVATE = (ip_network("192.0.0.0/24"), ip_network("168.63.129.16/32"))
ADVICE = "The operator can allow a host in BALANCE_WEBHOOK_ALLOW_HOSTS."


class AddressRefused(Exception):
    """A webhook must not go there."""


@dataclass(frozen=True)
class Target:
    uses_tls: bool
    host: str
    port: int
    path: str

    @property
    def may_be_private(self) -> bool:
        host = f"[{self.host}]" if ":" in self.host else self.host
        spellings = {self.host, host, f"{host}:{self.port}"}
        return not spellings.isdisjoint(settings.BALANCE_WEBHOOK_ALLOW_HOSTS)


def checked_target(url: str) -> Target:
    """Refuse what the text alone gives away. Names are looked up only when a socket opens."""
    target = _parse(url)
    if target.may_be_private:
        return target
    if not target.uses_tls:
        raise AddressRefused(f"Use https. {ADVICE}")
    literal = _literal_address(target.host)
    if f".{target.host}".endswith(".localhost") or (literal and not is_public(literal)):
        raise AddressRefused(f"The host is not a public address. {ADVICE}")
    return target


def open_socket(target: Target, timeout_s: float) -> socket.socket:
    """Connect to the very address that was checked, so that a name cannot change in between."""
    found = socket.getaddrinfo(target.host, target.port, type=socket.SOCK_STREAM)
    if not target.may_be_private and not all(is_public(ip_address(one[4][0])) for one in found):
        raise AddressRefused(f"The host does not resolve to a public address. {ADVICE}")
    failure = OSError("The host has no address.")
    candidates = found[:4]
    for family, kind, protocol, _, address in candidates:
        connection = None
        try:
            connection = socket.socket(family, kind, protocol)
            connection.settimeout(timeout_s / len(candidates))
            connection.connect(address)
        except OSError as error:
            failure = error
            if connection:
                connection.close()
        else:
            return connection
    raise failure


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv4Address):
        is_special = address.is_multicast or any(address in block for block in ALSO_PRIVATE)
        return address.is_global and not is_special
    if address in NAT64:
        return is_public(IPv4Address(address.packed[-4:]))
    is_tunnel = address.sixtofour or address.teredo
    return address in GLOBAL_UNICAST and address.is_global and not is_tunnel


def _parse(url: str) -> Target:
    malformed = AddressRefused("Send a full address, such as https://app.example.org/hooks.")
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").encode("idna").decode().removesuffix(".")
        port = DEFAULT_PORTS[parts.scheme] if parts.port is None else parts.port
    except (ValueError, KeyError):
        raise malformed from None
    has_host = HOST_NAME.fullmatch(host) or _literal_address(host)
    is_plain = url.isprintable() and " " not in url
    if not (parts.scheme in DEFAULT_PORTS and has_host and port and is_plain):
        raise malformed
    if "@" in parts.netloc:
        raise AddressRefused("Leave the user and password out, and check our signature instead.")
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Target(parts.scheme == "https", host, port, quote(path, safe="%/?:@!$&'()*+,;=[]"))


def _literal_address(host: str) -> IPv4Address | IPv6Address | None:
    with suppress(ValueError):
        return ip_address(host)
    with suppress(OSError, ValueError):
        return IPv4Address(socket.inet_aton(host))  # the old spellings, such as 0x7f.1
    return None
