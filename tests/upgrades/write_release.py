"""Keep what this version stores, so that every later version is tested on it.

python -m tests.upgrades.write_release

Writes releases/VERSION.tar.xz: a data folder, a backup of it, and what a client read from it.
All of its people and ratings are simulated. Never rewrite the archive of a released version.
"""

import json
import shutil
import tarfile
import tempfile
import tomllib
from pathlib import Path
from uuid import UUID

import numpy as np

from scoring.standing.simulator import simulate_person, simulate_trial
from tests.support.client import EXERCISE, swaying_file
from tests.support.processes import eventually
from tests.support.stack import PROJECT_ROOT, Stack
from tests.upgrades.readings import read_everything

RELEASES = Path(__file__).parent / "releases"
CLINIC = "Simulated clinic"
VIDEO = b"\0\0\0\x18ftypmp42" + bytes(range(256))


def main():
    version = tomllib.loads((PROJECT_ROOT / "pyproject.toml").read_text())["project"]["version"]
    settings = {"BALANCE_WEBHOOK_ALLOW_HOSTS": "127.0.0.1", "BALANCE_PASSWORD": "simulated-only"}
    with (
        tempfile.TemporaryDirectory() as folder,
        Stack(folder, services={}, settings=settings) as stack,
    ):
        serve = stack.serve()
        api = stack.client(stack.token("admin", clinic=CLINIC))
        stack.run("create_member", "--clinic", CLINIC, "--role", "therapist", "--user", "rater-1")
        add_recordings(stack, api)
        stack.run("train", "--clinic", CLINIC)
        stack.run("shell", "-c", f"from {__spec__.name} import add_models; add_models()")
        probabilities = score_with_each_model(stack, api)
        # Last, so that no delivery is owed to it.
        api.post("webhooks/", json={"url": f"{stack.url}/hook"}).raise_for_status()
        expected = {"token": api.token, "readings": read_everything(api), "models": probabilities}
        api.close()
        serve.popen.terminate()
        serve.popen.wait()
        (stack.folder / "expected.json").write_text(json.dumps(expected))
        stack.run("backup", "backup")
        print(pack(stack.folder, RELEASES / f"{version}.tar.xz"))


def add_recordings(stack, api):
    rng = np.random.default_rng(0)
    raters = [
        stack.client(stack.token("therapist", clinic=CLINIC, user=f"rater-{n}")) for n in (1, 2)
    ]
    for external_id in ("simulated-1", "simulated-ü"):
        participant = api.new_participant(
            external_id=external_id, height_cm=171.5, time_zone="Europe/Dublin"
        )
        api.post(f"participants/{participant}/tokens/").raise_for_status()
        trial = simulate_trial(simulate_person(rng), EXERCISE, rng, sample_rate_hz=25.0)
        key = {"Idempotency-Key": f"key-{participant}"}
        upload = api.upload(trial.csv, participant, headers=key, self_rating=2)
        repetition = api.settled(upload.json()["id"])
        route = f"repetitions/{repetition['id']}/"
        for rater, rating in [(raters[0], 1), (raters[0], 2), (raters[1], 3)]:
            rater.post(f"{route}ratings/", json={"rating": rating}).raise_for_status()
        raters[0].post(f"sets/{repetition['set']}/ratings/", json={"rating": 2}).raise_for_status()
    api.post(f"{route}video/", files={"video": ("trial.mp4", VIDEO)}).raise_for_status()
    api.settled(api.upload(b"\xff no recording", participant).json()["id"])


def add_models():
    """Register one small model of each standing family. This runs inside the installation."""
    from balance_api.clinics.services import find_clinic
    from balance_api.registry.services import register, store_artifact
    from scoring.learning.family import FitOptions
    from scoring.standing.simulator_study import simulate_study
    from scoring.tasks import get_task

    task, data = get_task("standing"), simulate_study(4, 4, seed=0)
    for name in task.family_paths:
        model = task.package(name, task.family(name).fit(data, FitOptions()), data)
        register(store_artifact(find_clinic(CLINIC).id, model))


def score_with_each_model(stack, api):
    """Promote each of the clinic's models in turn. Return what each makes of one fixed file."""
    probabilities = {}
    for (model_id,) in stack.query(
        "SELECT id FROM registry_modelversion WHERE clinic_id IS NOT NULL"
    ):
        api.post(f"models/{UUID(model_id)}/promote/").raise_for_status()
        score = api.settled(api.upload(swaying_file(), api.new_participant()).json()["id"])["score"]
        probabilities[score["model"]["id"]] = score["probabilities"]
    eventually(lambda: not stack.query("SELECT 1 FROM jobs_job WHERE state <> 'done'"), "all jobs")
    return probabilities


def pack(folder, path):
    shutil.rmtree(folder / "data" / "queue", ignore_errors=True)
    (folder / "data" / "secret_key").unlink()
    with tarfile.open(path, "w:xz") as archive:
        for name in ("data", "backup", "expected.json"):
            archive.add(
                folder / name,
                name,
                filter=lambda entry: entry.replace(uname="", gname="", deep=False),
            )
    return path


if __name__ == "__main__":
    main()
