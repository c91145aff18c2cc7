from balance_api.training.promotions import promote
from balance_api.training.services import start_training
from tests.balance_api.routes.route import ADMINS, STAFF, Route
from tests.balance_api.training.models import own_model


def model(world):
    return {"pk": own_model(world).id}


def run(world):
    return {"pk": start_training(world.actor, "standing").id}


def rollback(world):
    promote(world.actor, own_model(world))
    return {"task": "standing"}


ROUTES = [
    Route("get", "model-list", STAFF),
    Route("get", "model-detail", STAFF, model),
    Route("post", "model-promote", ADMINS, model),
    Route("post", "model-rollback", ADMINS, body=rollback),
    Route("get", "promotion-list", STAFF),
    Route("get", "training-run-list", STAFF),
    Route("post", "training-run-list", ADMINS),
    Route("get", "training-run-detail", STAFF, run),
]
