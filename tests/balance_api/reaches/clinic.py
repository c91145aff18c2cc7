"""Reaches in a World."""

import io

from django.core.management import call_command

from scoring.ybalance.simulator import REACH_EXERCISES, simulate_person, simulate_reach
from scoring.ybalance.simulator_study import simulate_study, write_manifest
from tests.support.jobs import run_due_jobs

PERSON = simulate_person(77).weakened("left", 0.7)


def six_reaches(seed=0):
    return [simulate_reach(PERSON, code, 6 * seed + n) for n, code in enumerate(REACH_EXERCISES)]


def upload_reach(world, reach=None, **fields):
    reach = reach or six_reaches()[0]
    if "participant" not in fields:
        world.participant.leg_length_cm = reach.leg_length_cm
        world.participant.save()
    return world.upload(reach.as_csv(), exercise=reach.exercise, **fields)


def import_and_train(world, folder, people=8):
    manifest = write_manifest(simulate_study(people, seed=5, rounds=1), folder)
    options = {"clinic": world.clinic.name, "stdout": io.StringIO(), "stderr": io.StringIO()}
    call_command("import_dataset", str(manifest), **options)
    call_command("train", task="y_balance", family="physical", **options)
    run_due_jobs()
    return manifest
