from tests.balance_api.console.visit import Visit

VISITS = [
    Visit("get", "index"),
    Visit("get", "repetition", address=lambda world: {"pk": world.repetition.id}),
    Visit("get", "session", address=lambda world: {"pk": world.repetition.session_id}),
]
