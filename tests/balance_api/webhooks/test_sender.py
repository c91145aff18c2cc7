import ssl
import subprocess
from contextlib import suppress

from balance_api.webhooks import sender
from tests.support.receiver import Receiver, hang
from tests.support.requirements import require_program


def test_a_redirect_is_not_followed(receiver):
    receiver.answers = [307]
    outcome = sender.post(receiver.url, b"{}", {})
    assert (outcome.status, outcome.is_success, len(receiver.received)) == (307, False, 1)


def test_loopback_is_not_reached_once_the_setting_no_longer_names_it(receiver, settings):
    settings.BALANCE_WEBHOOK_ALLOW_HOSTS = []
    assert not sender.post(receiver.url, b"{}", {}).is_success
    assert receiver.received == []


def test_a_silent_or_trickling_receiver_is_cut_off(receiver, monkeypatch):
    def trickle(handler):
        with suppress(OSError):
            handler.wfile.write(b"HTTP/1.1 200 OK\r\nSlow: ")
            while not handler.server.closing.wait(0.01):
                handler.wfile.write(b"z")

    monkeypatch.setattr(sender, "ANSWER_TIMEOUT_S", 0.2)
    receiver.answers = [hang, trickle]
    for _ in range(2):
        assert "in time" in sender.post(receiver.url, b"{}", {}).error


def test_an_answer_that_is_not_http_is_not_repeated_in_the_log(receiver):
    receiver.answers = [lambda handler: handler.wfile.write(b"internal secrets\r\n")]
    assert sender.post(receiver.url, b"{}", {}).error == "The answer was not HTTP."


def test_a_path_with_accents_is_sent_escaped(receiver):
    assert sender.post(f"{receiver.url}/é?a=%20#b", b"{}", {}).is_success
    assert receiver.received[0].path == "/hook/%C3%A9?a=%20"


def test_https_needs_a_trusted_certificate(settings, tmp_path, monkeypatch):
    settings.BALANCE_WEBHOOK_ALLOW_HOSTS = ["127.0.0.1"]
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    options = "req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = [require_program("openssl"), *options.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with Receiver(tls=tls) as receiver:
        assert "certificate" in sender.post(receiver.url, b"{}", {}).error
        trusting = ssl.create_default_context(cafile=certificate)
        monkeypatch.setattr(sender, "tls_context", lambda: trusting)
        assert sender.post(receiver.url, b"{}", {}).is_success
        assert len(receiver.received) == 1
