import gc

import pytest

pytest_plugins = ["tests.support.requirements"]


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Collecting imports large libraries, which the garbage collector need not keep visiting."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()
