from tests.balance_api.conftest import world  # noqa: F401
