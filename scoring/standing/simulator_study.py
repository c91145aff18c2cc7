"""A whole simulated study, measured by the real instrument and ready to learn from."""

from collections.abc import Sequence

import numpy as np

from scoring.exercises import exercise_codes
from scoring.inputs import Attempt
from scoring.learning.examples import Example, Labelled
from scoring.ratings.consensus import consensus
from scoring.standing.assessment import analyse_recording
from scoring.standing.simulator import (
    Trial,
    exercise_difficulty,
    simulate_person,
    simulate_ratings,
    simulate_trial,
)


def simulate_study(
    people: int,
    trials_each: int,
    seed: int,
    *,
    durations_s: Sequence[float] = (30.0,),
    sample_rates_hz: Sequence[float] = (50.0,),
) -> list[Labelled]:
    """Each trial is of a random exercise, and is rated by three simulated raters."""
    rng = np.random.default_rng(seed)
    data = []
    for number in range(people):
        person, participant = simulate_person(rng), f"simulated-{number:03}"
        for position in range(trials_each):
            trial = simulate_trial(
                person,
                prescribe_exercise(rng),
                rng,
                float(rng.choice(durations_s)),
                float(rng.choice(sample_rates_hz)),
            )
            ratings = simulate_ratings(trial, rng)
            data.append(
                Labelled(
                    id=f"{participant}-{position:03}",
                    participant=participant,
                    example=measure_trial(trial),
                    label=consensus(ratings).rating,
                    ratings={f"simulated-{k}": rating for k, rating in enumerate(ratings, 1)},
                    self_rating=trial.self_rating,
                )
            )
    return data


def prescribe_exercise(rng: np.random.Generator) -> str:
    """Easier exercises are given more often, as they are in a clinic."""
    codes = exercise_codes("standing")
    weights = np.exp([-exercise_difficulty(code) for code in codes])
    return str(rng.choice(codes, p=weights / weights.sum()))


def measure_trial(trial: Trial) -> Example:
    attempt = Attempt(trial.exercise, step_outs=trial.step_outs)
    return Example.of(trial.exercise, analyse_recording(trial.samples.as_recording(), attempt))
