import pytest

from tests.support.stack import Stack


@pytest.fixture
def stack(tmp_path):
    """An installation in this run's mode, with nothing started."""
    with Stack(tmp_path) as stack:
        yield stack
        print(stack.output)
