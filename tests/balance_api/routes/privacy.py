from balance_api.privacy.erasure import erase_participant
from tests.balance_api.routes.route import ADMINS, Route, participant


def erasure(world):
    return {"pk": erase_participant(world.actor, world.add_participant("erased")).id}


ROUTES = [
    Route("delete", "participant-detail", ADMINS, participant),
    Route("get", "participant-export", ADMINS, participant),
    Route("get", "erasure-list", ADMINS),
    Route("get", "erasure-detail", ADMINS, erasure),
]
