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
    """Another build, posture, pace and size, with each segment swinging more or less."""
    draft = _Draft(body, rng)
    trunk, thigh, shank, upper_arm, forearm = rng.normal(1, 0.04, 5)
    draft.vary_trunk(trunk)
    arm_gain, leg_gain = rng.lognormal(0, 0.3), rng.uniform(0.8, 1.3)
    knee_gain, splay_deg = rng.normal(1, 0.06), rng.normal(0, 1.5)
    for side, outwards in zip(SIDES, (1, -1), strict=True):
        stiffness = rng.uniform(0.05, 0.7) if rng.random() < 0.15 else rng.normal(1, 0.12)
        draft.vary_arm(side, arm_gain * stiffness, (upper_arm, forearm))
        gains = leg_gain * rng.normal(1, 0.03) * np.array([1, knee_gain])
        draft.vary_leg(side, gains, (thigh, shank), outwards * splay_deg)

    size = rng.uniform(0.68, 1.0) if rng.random() < 0.2 else rng.normal(1, 0.05)
    slowness = np.sqrt(size) * rng.lognormal(0, 0.14)  # a shorter pendulum swings faster
    drift_m = draft.wobble(0.003, 0.003, 0.003)
    return Body(
        rate_hz=body.rate_hz / slowness,
        height_m=body.height_m * size * (0.38 * trunk + 0.31 * thigh + 0.31 * shank),
        points={name: size * (point + drift_m) for name, point in draft.points.items()},
        directions=draft.directions,
    )


class _Draft:
    """A body being changed from the hips outwards. Changes are made in the walker's own axes."""

    def __init__(self, body: Body, rng: np.random.Generator) -> None:
        self.body, self.rng = body, rng
        self.points, self.directions = dict(body.points), dict(body.directions)
        left = local_mean(body.points["left_hip"] - body.points["right_hip"], body.rate_hz, 0.5)
        self.facing = axes_from(np.broadcast_to([0.0, 0.0, 1.0], left.shape), left)
        self.unrest = rng.uniform(0.2, 1.5)

    def wobble(self, *spread: float) -> Floats:
        """(n, 3) smooth random motion, at about the pace of strides and steps."""
        time_s = np.arange(self.body.frames)[:, None] / self.body.rate_hz
        rates_hz = self.rng.uniform(0.5, 2.5, 4)
        waves = np.sin(2 * np.pi * (rates_hz * time_s + self.rng.random(4))) / rates_hz
        return np.asarray(self.unrest * waves @ self.rng.normal(0, spread, (4, 3)))

    def turning(self, angles_deg: Floats) -> Floats:
        own = Rotation.from_rotvec(angles_deg, degrees=True).as_matrix()
        return np.asarray(self.facing @ own @ self.facing.mT)

    def vary_trunk(self, stretch: float) -> None:
        old, hips, normal = self.body.points, self.body.middle("hip"), self.rng.normal
        pelvis, width = self.turning(self.wobble(0.7, 0, 1)), normal(1, 0.08)
        for name in ("left_hip", "right_hip"):
            self.points[name] = hips + width * turn(pelvis, old[name] - hips)
        lean = self.turning(normal(0, (1, 4, 1)) + self.wobble(0.6, 0.6, 1.5))
        for name in ("head", "c7", "left_shoulder", "right_shoulder"):
            self.points[name] = hips + stretch * turn(lean, old[name] - hips)
        bend = self.turning(self.wobble(0.3, 0.3, 0)) @ lean
        for name in ("chest_up", "chest_left"):
            self.directions[name] = turn(bend, self.directions[name])

    def vary_arm(self, side: str, gain: float, stretches: Sequence[float]) -> None:
        normal, unrest = self.rng.normal, min(gain, 1.0)
        held_deg = normal(0, (3, 4, 4))
        upper_deg = held_deg + unrest * self.wobble(1.2, 2, 0)
        lower_deg = upper_deg + normal(0, (2, 8, 0)) + unrest * self.wobble(1.2, 2, 0)
        self._move(side, "elbow", "shoulder", gain * normal(1, 0.15), upper_deg, stretches[0])
        self._move(side, "wrist", "elbow", gain, lower_deg, stretches[1], bone="forearm")
        if self.rng.random() < 0.25:  # a strap that does not turn with the palm
            forearm = self.points[f"{side}_elbow"] - self.points[f"{side}_wrist"]
            chest_left, chest_up = self.directions["chest_left"], self.directions["chest_up"]
            self.directions[f"{side}_forearm"] = carried(chest_left, chest_up, forearm)

    def vary_leg(
        self, side: str, gains: Floats, stretches: Sequence[float], splay_deg: float
    ) -> None:
        upper_deg = self.rng.normal((splay_deg, 0, 0), (0.7, 1.5, 1)) + self.wobble(0.8, 1, 0)
        lower_deg = upper_deg + self.wobble(0.6, 1, 0)
        self._move(side, "knee", "hip", gains[0], upper_deg, stretches[0])
        self._move(side, "ankle", "knee", gains[1], lower_deg, stretches[1], bone="shank")
        shift_m = self.points[f"{side}_ankle"] - self.body.points[f"{side}_ankle"]
        for name in (f"{side}_heel", f"{side}_toe"):
            self.points[name] = self.points[name] + shift_m
        name = f"{side}_shank"
        self.directions[name] = turn(self.turning(self.wobble(0, 0, 2)), self.directions[name])

    def _move(
        self,
        side: str,
        joint: str,
        parent: str,
        gain: float,
        turned_deg: Floats,
        stretch: float,
        bone: str | None = None,
    ) -> None:
        """Scale a bone's swing about its mean direction, then turn it and stretch it."""
        before = self.body.points[f"{side}_{joint}"] - self.body.points[f"{side}_{parent}"]
        own = turn(self.facing.mT, unit(before))
        mean = unit(own.mean(axis=0))
        along = np.clip(own @ mean, -1, 1)[:, None]
        angle = gain * np.arccos(along)
        swung = turn(self.facing, np.cos(angle) * mean + np.sin(angle) * unit(own - along * mean))
        after = turn(self.turning(turned_deg), swung) * np.linalg.norm(before, axis=1)[:, None]
        self.points[f"{side}_{joint}"] = self.points[f"{side}_{parent}"] + stretch * after
        if bone:
            name = f"{side}_{bone}"
            self.directions[name] = carried(self.directions[name], before, after)


def _excerpt(body: Body, rng: np.random.Generator) -> Body:
    length = min(body.frames, round(_LONGEST_S * body.rate_hz))
    start = rng.integers(body.frames - length + 1)
    kept = slice(start, start + length)
    return replace(
        body,
        points={name: point[kept] for name, point in body.points.items()},
        directions={name: vector[kept] for name, vector in body.directions.items()},
    )
