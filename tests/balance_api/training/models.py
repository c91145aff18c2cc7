"""A clinic's own model, without the wait for a training run."""

from functools import cache

from balance_api.registry.services import register, store_artifact
from scoring.learning.family import FitOptions
from scoring.standing.simulator_study import simulate_study
from scoring.tasks import get_task


@cache
def fitted_model():
    task, data = get_task("standing"), simulate_study(4, 8, 0)
    return task.package("ordinal", task.family("ordinal").fit(data, FitOptions()), data)


def own_model(world, model=None):
    """Registered, and not yet serving."""
    version = store_artifact(world.clinic.id, model or fitted_model())
    register(version)
    return version
