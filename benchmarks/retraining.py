"""Retraining's time and results on simulated people: python -m benchmarks.retraining [--growth]"""

import sys
import time
import timeit
import tracemalloc

from scoring.learning.examples import Labelled
from scoring.learning.family import FitOptions
from scoring.learning.retraining import retrain
from scoring.learning.task import Task
from scoring.standing.families.representations import images_of
from scoring.standing.simulator_study import simulate_set_study, simulate_study
from scoring.tasks import get_task

MOST_SECONDS = 300
MOST_GROWTH = 12  # for ten times the data
SHOWN = ("accuracy", "auroc", "mae", "recall_5", "band_accuracy", "calibration_error")


def timed_retraining(task: Task, data: list[Labelled]) -> float:
    """With no serving model, so that the time includes fitting and exporting the winner."""
    started, cpu_started = time.perf_counter(), time.process_time()
    outcome = retrain(task, data, None)
    seconds, cpu_s = time.perf_counter() - started, time.process_time() - cpu_started
    print(f"{task.name}, {len(data)} labels: {seconds:.0f} s, {cpu_s:.0f} s of CPU, {outcome.code}")
    for name, metrics in (outcome.comparison["families"] | outcome.comparison["baselines"]).items():
        print(f"  {name:14}", *(f"{m} {metrics[m]:.3f}" for m in SHOWN if m in metrics), flush=True)
    return seconds


def serving_costs(task: Task, data: list[Labelled]) -> None:
    example = data[0].example
    for name in task.family_paths:
        content = task.package(name, task.family(name).fit(data, FitOptions()), data).content
        tracemalloc.start()
        model = task.open(content)
        held_kb = (tracemalloc.get_traced_memory()[0] + len(content)) / 1000
        tracemalloc.stop()
        each_ms = 1000 * min(
            timeit.repeat(lambda m=model: m.estimate(example), number=1, repeat=50)
        )
        print(f"  {name:14} {len(content) / 1000:.0f} kB stored, {held_kb:.0f} kB held", end="")
        print(f" outside onnxruntime, {each_ms:.2f} ms a score")
    each_ms = 1000 * min(timeit.repeat(lambda: images_of(example), number=1, repeat=50))
    print(f"  Drawing both images takes {each_ms:.2f} ms")


def main(growth: bool) -> None:
    task, data = get_task("standing"), simulate_study(people=15, trials_each=30, seed=21)
    seconds = timed_retraining(task, data)
    serving_costs(task, data)
    timed_retraining(get_task("standing_set"), simulate_set_study(people=16, sets_each=18, seed=22))
    if seconds > MOST_SECONDS:
        sys.exit(f"Retraining took more than {MOST_SECONDS} s.")
    if growth:
        ratio = timed_retraining(task, simulate_study(150, 30, seed=23)) / seconds
        print(f"Ten times the data takes {ratio:.1f} times as long.")
        if ratio > MOST_GROWTH:
            sys.exit(f"That is more than {MOST_GROWTH}.")


if __name__ == "__main__":
    main(growth="--growth" in sys.argv)
