"""Memory of the web process and the scoring worker over 10,000 uploads from 100 clinics.

Each clinic has a model of its own, of each family in turn.

python -m benchmarks.performance.memory [UPLOADS]
"""

import json
import sys
from typing import Any

from benchmarks.performance.installation import drain, installation, processes
from benchmarks.performance.load import Sender, flood

CLINICS = 100
READINGS = 5
CLIENTS = 32  # enough to start every web thread
SET_UP = "from benchmarks.performance.memory import make_clinics; make_clinics()"


def make_clinics() -> None:
    """Runs inside the installation, and prints a sender for each of its participants."""
    from balance_api.clinics.roles import Role
    from balance_api.clinics.tokens import issue_token
    from balance_api.training.promotions import promote
    from scoring.learning.family import FitOptions
    from scoring.standing.simulator_study import simulate_study
    from scoring.tasks import get_task
    from tests.balance_api.training.models import own_model
    from tests.balance_api.world import World

    task, data = get_task("standing"), simulate_study(15, 30, 0)
    fitted = [(name, task.family(name).fit(data, FitOptions())) for name in task.family_paths]
    models = [task.package(name, fit, data) for name, fit in fitted]
    found: list[Any] = []
    for number in range(CLINICS):
        world = World(f"clinic-{number}")
        promote(world.actor, own_model(world, models[number % len(models)]))
        _, token = issue_token(world.clinic.id, Role.SERVICE)
        found.append([token, str(world.participant.id)])
    print(json.dumps(found))


def main(uploads: int) -> None:
    with installation("services") as stack:
        stack.run("migrate")
        output = stack.run("shell", "--no-imports", "-c", SET_UP).stdout
        people = [Sender(*pair) for pair in json.loads(output.splitlines()[-1])]
        stack.serve()
        api = stack.client(people[0].token)
        for reading in range(1, READINGS + 1):
            flood(stack.port, people, uploads // READINGS, CLIENTS)
            drain(stack)
            for route in ("repetitions/", "models/", "schema/"):
                api.get(route).raise_for_status()
            sizes = {
                name: max(one.memory_info().rss for one in processes(stack, name)) / 1e6
                for name in ("web", "scoring")
            }
            done = reading * (uploads // READINGS)
            print(f"{done:>6} uploads: web {sizes['web']:.0f} MB, worker {sizes['scoring']:.0f} MB")
        [(in_use,)] = stack.query("SELECT COUNT(DISTINCT model_id) FROM recordings_score")
        serving = [*processes(stack, "web"), *processes(stack, "scoring")]
        has_torch = any("torch" in part.path for one in serving for part in one.memory_maps())
        print(f"{in_use} models in use; torch is {'LOADED' if has_torch else 'not loaded'}.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
