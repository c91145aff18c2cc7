from tests.balance_api.console.visit import Visit
from tests.balance_api.reaches.clinic import six_reaches, upload_reach


def reach(world):
    return {"pk": upload_reach(world).id}


def session(world):
    return {"pk": upload_reach(world, reach_cm=55).session_id}


def more_reaches(world):
    for one in six_reaches()[1:4]:
        upload_reach(world, one, reach_cm=one.reach_cm)


VISITS = [
    Visit("get", "repetition", address=reach),
    Visit("get", "session", address=session, grow=more_reaches),
    Visit("post", "measure_reach", address=reach, body=lambda world: {"reach_cm": "55"}),
]
