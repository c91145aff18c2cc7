"""Rebuild the starter's figures in docs/models.md: python -m benchmarks.starter_model"""

from collections import Counter
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.data import data_folder
from benchmarks.known_sway import analyse, expected_rows
from scoring.arrays import Floats
from scoring.exercises import DEFAULT_EXERCISE
from scoring.findings import UnusableRecording
from scoring.learning.examples import Example
from scoring.ratings.distributions import labels_of
from scoring.standing.simulator import simulate_motion, simulate_person
from scoring.standing.simulator_study import simulate_study
from scoring.standing.task import TASK

CONDITIONS = tuple(product(("firm", "foam"), ("open", "closed")))
HEALTHY_ABILITY = 1.0
CENTRE_OF_MASS_HEIGHT = 0.55  # of body height


def force_plate_rms_deg(folder: Path, surface: str, eyes: str) -> list[float]:
    """The first 30 s of each trial, with the centre of pressure read as a lean."""
    sizes_deg = []
    for row in expected_rows(folder):
        if (row["surface"].lower(), row["vision"].lower()) == (surface, eyes):
            table = np.loadtxt(folder / f"{row['trial']}.csv.gz", delimiter=",", skiprows=1)
            lever_cm = CENTRE_OF_MASS_HEIGHT * float(row["height_cm"])
            sizes_deg.append(_rms(np.degrees(table[table[:, 0] <= 30, 1:] / lever_cm)))
    return sizes_deg


def quiet_phone_rms_deg(folder: Path) -> list[float]:
    rows = expected_rows(folder)
    quiet = [row for row in rows if not row["note"] or row["note"].startswith("units")]
    return [float(row["device_rms_deg"]) for row in quiet]


def simulated_rms_deg(surface: str, eyes: str, mean_ability: float, people: int) -> list[float]:
    rng = np.random.default_rng(7)
    exercise = f"{surface}-feet_apart-eyes_{eyes}-head_still"
    sizes_deg = []
    for _ in range(people):
        person = simulate_person(rng)
        person = replace(person, ability=person.ability + mean_ability)
        sizes_deg.append(_rms(simulate_motion(person, exercise, rng).tilt_deg))
    return sizes_deg


def _rms(tilt_deg: Floats) -> float:
    return float(np.linalg.norm(tilt_deg.std(axis=0)))


def _spread(sizes_deg: list[float]) -> str:
    return "{1:.2f} ({0:.2f}-{2:.2f})".format(*np.percentile(sizes_deg, [5, 50, 95]))


def sway_ranges(folder: Path) -> None:
    print("RMS sway in degrees, median (5th-95th percentile): real | simulated")
    for surface, eyes in CONDITIONS:
        real = force_plate_rms_deg(folder / "forceplate", surface, eyes)
        simulated = simulated_rms_deg(surface, eyes, HEALTHY_ABILITY, 500)
        print(f"  force plate, {surface}, eyes {eyes}: {_spread(real)} | {_spread(simulated)}")
    real, simulated = (
        quiet_phone_rms_deg(folder / "standing"),
        simulated_rms_deg("firm", "open", 0, 500),
    )
    print(f"  quiet phone trials: {_spread(real)} | {_spread(simulated)}")


def ratings(folder: Path) -> None:
    starter = TASK.starter()
    assert starter is not None
    data = simulate_study(people=100, trials_each=10, seed=2)
    rated = np.array([starter.estimate(item.example).score["rating"] for item in data])
    labels = labels_of(data)
    for name, guess in (("starter", rated), ("constant", np.median(labels))):
        accuracy, mae = np.mean(guess == labels), np.mean(np.abs(guess - labels))
        print(f"New simulated people, {name}: accuracy {accuracy:.1%}, MAE {mae:.2f}")

    outcomes: Counter[tuple[str, int, bool]] = Counter()
    for row in expected_rows(folder):
        try:
            analysis = analyse((folder / row["file"]).read_bytes())
        except UnusableRecording:
            continue
        score = starter.estimate(Example.of(DEFAULT_EXERCISE, analysis)).score
        outcomes[row["note"] or "quiet", score["rating"], score["needs_review"]] += 1
    for (note, rating, needs_review), count in sorted(outcomes.items()):
        print(f"Real phones, {note}: {count} rated {rating}, needs_review {needs_review}")


if __name__ == "__main__":
    sway_ranges(data_folder())
    ratings(data_folder() / "standing")
