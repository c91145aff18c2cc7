from tests.balance_api.routes.route import ADMINS, EVERYONE, Route

ROUTES = [
    Route("get", "token", EVERYONE),
    Route("delete", "token", EVERYONE),
    Route("post", "token-rotate", EVERYONE),
    Route("get", "audit-list", ADMINS),
]
