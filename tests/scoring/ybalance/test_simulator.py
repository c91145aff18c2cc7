import csv

import numpy as np
import pytest

from scoring.ybalance import simulator


@pytest.mark.parametrize(
    ("code", "direction"), [("ANT", "anterior"), ("PM", "posteromedial"), ("PL", "posterolateral")]
)
def test_distances_are_distributed_like_real_ones(shared_data, monkeypatch, code, direction):
    monkeypatch.setattr(simulator, "record_movement", lambda *_, **__: None)  # only for speed
    with (shared_data / "ybalance" / "reaches.csv").open() as table:
        rows = [r for r in csv.DictReader(table) if r["direction"] == code and r["reach_cm"]]
    real = [100 * float(row["reach_cm"]) / float(row["leg_length_cm"]) for row in rows]
    rng, exercise = np.random.default_rng(0), f"y_balance-left-{direction}"
    ours = [
        simulator.simulate_reach(simulator.simulate_person(rng), exercise, rng).reach_percent
        for _ in range(800)
    ]
    assert np.mean(ours) == pytest.approx(np.mean(real), rel=0.03)
    assert np.std(ours) == pytest.approx(np.std(real), rel=0.15)


def test_a_seed_gives_the_same_file():
    person, exercise = simulator.simulate_person(1), simulator.REACH_EXERCISES[0]
    first, again, other = (
        simulator.simulate_reach(person, exercise, s).as_csv() for s in (2, 2, 3)
    )
    assert first == again != other
