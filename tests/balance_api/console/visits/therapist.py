from tests.balance_api.console.visit import Visit

VISITS = [Visit("get", "index")]
