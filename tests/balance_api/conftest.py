import pytest

from tests.balance_api.world import World


@pytest.fixture
def world(db):
    return World("north")


@pytest.fixture
def outsiders(db):
    return World("south")


@pytest.fixture
def app(world):
    """The client that a participant's phone would be."""
    return world.client("participant")
