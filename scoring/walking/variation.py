"""Other people who might have walked like this one, for training.

A few dozen healthy adults teach a model that arms always mirror legs. Changing each limb by itself,
and computing the truth anew, makes it read every limb from that limb's own sensor.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from scoring.arrays import Floats
from scoring.learning.examples import Labelled
from scoring.mocap.body import Body, axes_from, carried, unit
from scoring.walking.levelling import local_mean, turn
from scoring.walking.names import SIDES
from scoring.walking.virtual_sensors import Wear
from scoring.walking.walks import Walk, observe

_LONGEST_S = 8.0
_CARELESS = Wear(gyro_bias_dps=0.8, placement_m=0.015, slip_m=0.1)


def variations(data: Sequence[Labelled], count: int, rng: np.random.Generator) -> list[Labelled]:
    """About `count` new walks, drawn so that no one person's many trials crowd out the rest."""
    walks = [item for item in data if isinstance(item, Walk)]
    if not walks:
        return []
    varied = []
    for at in rng.choice(len(walks), count, p=fair_shares(walks)):
        body = vary(_excerpt(walks[at].body, rng), rng)
        varied.append(observe(body, walks[at].id, _CARELESS, rng))
    return [walk for walk in varied if walk]


def fair_shares(data: Sequence[Labelled]) -> Floats:
    """A person counts by the square root of their time on record."""
    lengths = np.array([len(item.example.signals["time_s"]) for item in data], dtype=float)
    _, person = np.unique([item.participant for item in data], return_inverse=True)
    shares = lengths / np.sqrt(np.bincount(person, lengths))[person]
    return np.asarray(shares / shares.sum())


def vary(body: Body, rng: np.random.Generator) -> Body:
    old, points, directions = body.points, dict(body.points), dict(body.directions)
    hips = body.middle("hip")
    left = local_mean(old["left_hip"] - old["right_hip"], body.rate_hz, 0.5)
    facing = axes_from(np.broadcast_to([0.0, 0.0, 1.0], left.shape), left)

    def tilt(*spread_deg: float) -> Floats:
        return np.asarray(Rotation.from_rotvec(rng.normal(0, spread_deg), degrees=True).as_matrix())

    def changed(vector: Floats, gain: float, tilted: Floats) -> Floats:
        """Swung more or less about its mean, in the walker's axes, and then tilted."""
        own = turn(facing.swapaxes(1, 2), vector)
        swung = unit(own.mean(axis=0) + gain * (own - own.mean(axis=0)))
        return turn(facing, swung @ tilted.T) * np.linalg.norm(vector, axis=1, keepdims=True)

    def move(joint: str, parent: str, gain: float, tilted: Floats, stretch: float) -> None:
        points[joint] = points[parent] + stretch * changed(old[joint] - old[parent], gain, tilted)

    lean, stretch = facing @ tilt(1, 4, 0) @ facing.swapaxes(1, 2), rng.normal(1, 0.04)
    for name in ("head", "c7", "left_shoulder", "right_shoulder"):
        points[name] = hips + stretch * turn(lean, old[name] - hips)
    for name in ("chest_up", "chest_left"):
        directions[name] = turn(lean, directions[name])

    arm_gain, leg_gain = rng.lognormal(-0.05, 0.25), rng.uniform(0.8, 1.1)
    upper_arm, forearm, thigh, shank = rng.normal(1, 0.04, 4)
    for side in SIDES:
        shoulder, elbow, wrist, hip, knee, ankle = (
            f"{side}_{joint}" for joint in ("shoulder", "elbow", "wrist", "hip", "knee", "ankle")
        )
        gain = arm_gain * (rng.uniform(0.05, 0.7) if rng.random() < 0.15 else rng.normal(1, 0.12))
        tilted = tilt(3, 4, 4)
        move(elbow, shoulder, gain * rng.normal(1, 0.12), tilted, upper_arm)
        move(wrist, elbow, gain, tilted @ tilt(2, 8, 0), forearm)
        gain, tilted = leg_gain * rng.normal(1, 0.03), tilt(1, 1.5, 1)
        move(knee, hip, gain, tilted, thigh)
        move(ankle, knee, gain, tilted, shank)
        for part in ("heel", "toe"):
            move(f"{side}_{part}", ankle, 1.0, tilted, 1.0)
        for bone, upper, lower in (("forearm", elbow, wrist), ("shank", knee, ankle)):
            before, after = old[upper] - old[lower], points[upper] - points[lower]
            directions[f"{side}_{bone}"] = carried(directions[f"{side}_{bone}"], before, after)
        if rng.random() < 0.25:  # a strap that does not turn with the palm
            spine, arm = directions["chest_up"], points[elbow] - points[wrist]
            directions[f"{side}_forearm"] = carried(directions["chest_left"], spine, arm)

    size = rng.uniform(0.68, 1.0) if rng.random() < 0.3 else rng.normal(1, 0.05)
    slowness = np.sqrt(size) * rng.lognormal(0.03, 0.12)  # a shorter pendulum swings faster
    return Body(
        rate_hz=body.rate_hz / slowness,
        height_m=body.height_m * size * (0.38 * stretch + 0.31 * thigh + 0.31 * shank),
        points={name: size * point for name, point in points.items()},
        directions=directions,
    )


def _excerpt(body: Body, rng: np.random.Generator) -> Body:
    length = min(body.frames, round(_LONGEST_S * body.rate_hz))
    start = rng.integers(body.frames - length + 1)
    kept = slice(start, start + length)
    return replace(
        body,
        points={name: point[kept] for name, point in body.points.items()},
        directions={name: vector[kept] for name, vector in body.directions.items()},
    )
