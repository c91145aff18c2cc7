from tests.balance_api.routes.route import EVERYONE, Route

ROUTES = [
    Route("get", "session-y-balance", EVERYONE, lambda world: {"pk": world.repetition.session_id})
]
