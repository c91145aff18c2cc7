import pytest

from tests.support.receiver import Receiver


@pytest.fixture
def receiver(settings):
    settings.BALANCE_WEBHOOK_ALLOW_HOSTS = ["127.0.0.1"]
    with Receiver() as receiver:
        yield receiver
