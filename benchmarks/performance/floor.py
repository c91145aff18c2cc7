"""The recording that every benchmark sends, and the least that reading it can cost."""

import io
import statistics
import time
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
from vqf import offlineVQF

from scoring.exercises import DEFAULT_EXERCISE
from scoring.standing.simulator import simulate_person, simulate_trial

RATE_HZ = 100.0


@cache
def recording() -> bytes:
    """30 s at 100 Hz, in the plain file."""
    rng = np.random.default_rng(0)
    return simulate_trial(simulate_person(rng), DEFAULT_EXERCISE, rng, 30.0, RATE_HZ).csv


def floor() -> None:
    """Parsing and VQF, and nothing else."""
    table = np.loadtxt(io.BytesIO(recording()), delimiter=",", skiprows=1)
    offlineVQF(table[:, 4:7].copy(), table[:, 1:4].copy(), None, 1 / RATE_HZ)


def cpu_ms(work: Mapping[str, Callable[[], object]], rounds: int = 15) -> dict[str, float]:
    """The median CPU time of each. They take turns, so that a noisy moment hits them all."""
    samples: dict[str, list[float]] = {name: [] for name in work}
    for _ in range(rounds):
        for name, function in work.items():
            function()
            started = time.process_time()
            for _ in range(5):
                function()
            samples[name].append((time.process_time() - started) * 1000 / 5)
    return {name: statistics.median(values) for name, values in samples.items()}
