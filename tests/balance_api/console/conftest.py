import pytest

from tests.balance_api.console.members import signed_in


@pytest.fixture
def therapist(world):
    return signed_in(world, "therapist")


@pytest.fixture
def clinic_admin(world):
    return signed_in(world, "admin")
