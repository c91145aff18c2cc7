"""Simulated people standing, the sensor on their backs, and simulated raters who watch.

The size and speed of sway with feet apart are set to match real recordings. The harder stances,
the step-outs and the raters' rule are our assumptions. Everything follows from the generator.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from scoring.exercises import EXERCISES
from scoring.motion.virtual_imu import (
    ImuSamples,
    SensorErrors,
    lower_back_mounting,
    pendulum_position_m,
    trunk_orientation,
    virtual_imu,
)
from scoring.standing.simulator_body import MOTION_RATE_HZ, Motion, balancing_sway, with_step_outs

EASIEST_SWAY_DEG = 0.36
# What each condition adds to the logarithm of the sway.
DIFFICULTY = {
    "foam": 0.85,
    "feet_together": 0.2,
    "semi_tandem": 0.4,
    "tandem": 0.7,
    "single_leg": 0.95,
    "eyes_closed": 0.18,
    "head_pitch": 0.15,
    "head_yaw": 0.2,
}
ROLL_TO_PITCH = {
    "feet_apart": 0.55,
    "feet_together": 0.9,
    "semi_tandem": 1.1,
    "tandem": 1.3,
    "single_leg": 1.2,
}
RATER_NOISE = 0.35  # in rating points, as are the next two
RATER_BIAS = 0.2
UNSEEN_BY_SENSOR = 0.2  # arms, face and hesitation, which every rater of a trial sees


@dataclass(frozen=True)
class Person:
    """`ability` is a standard score: 0 has some balance concerns, and 1 is a healthy adult."""

    ability: float
    sway_frequency_hz: float = 0.45
    lean_limit_deg: float = 3.5
    optimism: float = 0.3  # rating points that they take off their own rating
    sensor_height_m: float = 1.0
    sensor_lean_deg: float = 0.0


@dataclass(frozen=True, eq=False)
class Trial:
    exercise: str
    motion: Motion = field(repr=False)  # the truth
    samples: ImuSamples = field(repr=False)  # what the sensor read
    severity: float  # the rating before any rater's error and rounding
    self_rating: int

    @property
    def step_outs(self) -> int:
        return len(self.motion.step_times_s)

    @cached_property
    def csv(self) -> bytes:
        return self.samples.as_csv()


def simulate_person(rng: np.random.Generator) -> Person:
    return Person(
        ability=rng.normal(),
        sway_frequency_hz=0.45 * rng.lognormal(0.0, 0.25),
        lean_limit_deg=3.5 * rng.lognormal(0.0, 0.2),
        optimism=rng.normal(0.3, 0.4),
        sensor_height_m=rng.normal(1.0, 0.06),
        sensor_lean_deg=rng.normal(5.0, 7.0),
    )


def exercise_difficulty(exercise: str) -> float:
    return sum(DIFFICULTY.get(level, 0.0) for level in EXERCISES[exercise].factors.values())


def simulate_trial(
    person: Person,
    exercise: str,
    rng: np.random.Generator,
    duration_s: float = 30.0,
    sample_rate_hz: float = 100.0,
) -> Trial:
    motion = simulate_motion(person, exercise, rng, duration_s)
    severity = _severity(motion) + rng.normal(0.0, UNSEEN_BY_SENSOR)
    self_rating = _rating(severity - person.optimism + rng.normal(0.0, 2 * RATER_NOISE))
    samples = _sense(motion, person, sample_rate_hz, rng)
    return Trial(exercise, motion, samples, severity, self_rating)


def simulate_ratings(trial: Trial, rng: np.random.Generator, raters: int = 3) -> list[int]:
    """One rating from each rater. The first is always the most lenient, the last the strictest."""
    biases = np.linspace(-RATER_BIAS, RATER_BIAS, raters) if raters > 1 else np.zeros(raters)
    return [_rating(seen) for seen in trial.severity + rng.normal(biases, RATER_NOISE)]


def simulate_motion(
    person: Person, exercise: str, rng: np.random.Generator, duration_s: float = 30.0
) -> Motion:
    factors = EXERCISES[exercise].factors
    difficulty = exercise_difficulty(exercise)
    on_foam = factors["surface"] == "foam"
    size_deg = EASIEST_SWAY_DEG * rng.lognormal(difficulty - 0.3 * person.ability, 0.15)
    axes = np.array([1.0, ROLL_TO_PITCH[factors["stance"]] * rng.lognormal(0.2 * on_foam, 0.2)])
    sway = balancing_sway(
        samples=round(duration_s * MOTION_RATE_HZ) + 1,
        frequency_hz=person.sway_frequency_hz * (1 + 0.15 * difficulty),
        drift_share=rng.uniform(0.3, 0.75),
        rng=rng,
    )
    return with_step_outs(sway * size_deg * axes / np.linalg.norm(axes), person.lean_limit_deg, rng)


def _sense(
    motion: Motion, person: Person, sample_rate_hz: float, rng: np.random.Generator
) -> ImuSamples:
    orientation = trunk_orientation(motion.tilt_deg[:, 0], motion.tilt_deg[:, 1])
    bias_x, bias_y, bias_z = rng.normal(0.0, 1.0, 3)
    return virtual_imu(
        motion.time_s,
        orientation,
        pendulum_position_m(orientation, person.sensor_height_m) + motion.shift_m,
        mounting=lower_back_mounting(rng.normal(0.0, 4.0), person.sensor_lean_deg),
        errors=SensorErrors(
            acc_noise_mps2=rng.uniform(0.005, 0.03),
            gyro_noise_dps=rng.uniform(0.04, 0.25),
            gyro_bias_dps=(bias_x, bias_y, bias_z),
        ),
        sample_times_s=np.arange(round(motion.time_s[-1] * sample_rate_hz) + 1) / sample_rate_hz,
        rng=rng,
    )


def _severity(motion: Motion) -> float:
    """Our reading of the scale: sway alone goes from 1 to 3, a step is a 4, and four are a 5."""
    size_deg = np.linalg.norm(motion.tilt_deg.std(axis=0))
    speed_dps = np.linalg.norm(np.diff(motion.tilt_deg, axis=0).std(axis=0)) * MOTION_RATE_HZ
    of_sway = 1.5 + 0.8 * np.log(size_deg / 0.5) + 0.5 * np.log(speed_dps / 1.0)
    steps = len(motion.step_times_s)
    return float(min(3.6 + 0.3 * steps, 5.5) if steps else min(of_sway, 3.3))


def _rating(severity: float) -> int:
    return int(np.clip(round(severity), 1, 5))
