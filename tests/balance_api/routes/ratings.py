from tests.balance_api.routes.route import RATERS, STAFF, Route, exercise_set, repetition

ROUTES = [
    Route("get", "agreement", STAFF),
    *(
        Route(method, name, roles, address, lambda world: {"rating": 3})
        for name, address in (("repetition-ratings", repetition), ("set-ratings", exercise_set))
        for method, roles in (("get", STAFF), ("post", RATERS), ("delete", RATERS))
    ),
]
