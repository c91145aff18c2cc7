"""The guard, against a stubbed resolver and socket. Nothing here reaches any network."""

import socket
from unittest.mock import Mock

import pytest

from balance_api.webhooks import addresses, sender
from tests.balance_api.world import API

PUBLIC = "93.184.215.14"
URL = "https://receiver.invalid/hook"


@pytest.fixture(autouse=True)
def network(monkeypatch):
    stub = Mock(spec=["getaddrinfo", "socket", "SOCK_STREAM", "inet_aton"])
    stub.inet_aton = socket.inet_aton  # only parses text
    stub.socket.return_value.connect.side_effect = ConnectionRefusedError
    monkeypatch.setattr(addresses, "socket", stub)
    return stub


def found(*hosts):
    return [(socket.AF_INET, socket.SOCK_STREAM, 6, "", (host, 443)) for host in hosts]


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "0.0.0.0", "10.0.0.8", "172.16.0.8", "192.168.0.8", "169.254.0.8"),
        *("100.64.0.8", "192.0.0.99", "224.0.0.8", "255.255.255.255"),
        *("::1", "::", "fe80::8%eth0", "fd00::8", "fec0::8", "ff02::8"),
        *("::ffff:10.0.0.8", "::10.0.0.8", "64:ff9b::10.0.0.8", "2002:a00:8::"),
    ],
)
def test_no_socket_opens_for_a_name_with_any_private_address(address, network):
    network.getaddrinfo.return_value = found(PUBLIC, address)
    assert "public address" in sender.post(URL, b"{}", {}).error
    network.socket.assert_not_called()


@pytest.mark.parametrize("address", [PUBLIC, "2606:2800:21f::14", f"64:ff9b::{PUBLIC}"])
def test_the_socket_goes_to_the_address_that_was_checked(address, network):
    network.getaddrinfo.side_effect = [found(address), found("10.0.0.8")]
    assert "connection failed" in sender.post(URL, b"{}", {}).error
    assert "public address" in sender.post(URL, b"{}", {}).error
    network.socket.return_value.connect.assert_called_once_with((address, 443))


def test_a_bad_address_is_refused_when_it_is_registered(world, network):
    client = world.client("service")
    for url in [
        *("http://receiver.invalid/", "ftp://receiver.invalid/", "receiver.invalid", "https://"),
        *("https://localhost/", "https://a.LOCALHOST./", "https://10.0.0.8/", "https://[::1]/"),
        *("https://0x7f.1/", "https://2130706433/", "https://me:secret@receiver.invalid/"),
        *("https://receiver.invalid:0/", "https://receiver.invalid:99999/", "https://[/"),
        *("https://receiver.invalid/a\r\nb: c", "https://a..invalid/", "https://a b.invalid/"),
    ]:
        answer = client.post(f"{API}/webhooks/", {"url": url})
        assert (answer.status_code, list(answer.json()["errors"])) == (400, ["url"]), url
    assert client.post(f"{API}/webhooks/", {"url": URL}).status_code == 201
    network.getaddrinfo.assert_not_called()


def test_the_setting_allows_only_the_hosts_that_it_names(settings, network):
    settings.BALANCE_WEBHOOK_ALLOW_HOSTS = ["inside.invalid", "other.invalid:81"]
    network.getaddrinfo.return_value = found("10.0.0.8")
    for url in ("http://a.inside.invalid/", "http://other.invalid:82/", "https://other.invalid/"):
        assert "BALANCE_WEBHOOK_ALLOW_HOSTS" in sender.post(url, b"{}", {}).error
    network.socket.assert_not_called()
    for url in ("http://INSIDE.invalid:81/", "http://other.invalid:81/"):
        assert "connection failed" in sender.post(url, b"{}", {}).error
