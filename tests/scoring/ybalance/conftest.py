import pytest

from scoring.ybalance.simulator_study import labelled_reaches, simulate_study


@pytest.fixture(scope="package")
def reaches():
    """Twelve people, with six reaches each."""
    return labelled_reaches(simulate_study(12, seed=0, rounds=1))
