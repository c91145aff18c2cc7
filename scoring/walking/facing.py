"""Which way is forward for each levelled sensor, from what every walk has in common.

Level vectors are complex numbers here. A cue is the correlation of one with a signal whose sign is
known, so its angle points forward and its size says how clear it is.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Floats
from scoring.walking.levelling import Complex, flat
from scoring.walking.names import ANKLES, C7, SITES, WRISTS

_CLEAR_CUE = 0.4


class Motion(NamedTuple):
    """Each (n, site, 3), in level axes that turn with the walker."""

    position_m: Floats
    velocity_mps: Floats
    gyro_radps: Floats
    lean: Floats


@dataclass(frozen=True)
class Facing:
    forward: Complex  # (site,), of unit size
    clarity: Floats  # (site,)
    sides_look_swapped: bool


def find_facing(motion: Motion, weights: Floats) -> Facing:
    """`weights` sum to 1, and leave out the time spent standing."""

    def standard(series: NDArray[Any]) -> NDArray[Any]:
        centred = series - weights @ series
        return np.asarray(centred / np.sqrt(weights @ np.abs(centred) ** 2 + 1e-12))

    position, velocity, lean = (
        standard(flat(series)) for series in (motion.position_m, motion.velocity_mps, motion.lean)
    )
    swing = standard(1j * flat(motion.gyro_radps))  # the way that a hanging limb's end moves
    height, climb = standard(motion.position_m[..., 2]), standard(motion.velocity_mps[..., 2])
    cues = np.zeros(len(SITES), complex)

    # An ankle travels along one line. It is highest behind the knee, and fastest going forwards.
    lean_when_high = weights @ (lean * height)
    line = np.sqrt(weights @ (velocity**2 + swing**2) / 2)
    hint = lean_when_high + weights @ (swing * np.abs(swing) ** 2) / 2
    cues[ANKLES] = (line * np.where((hint * line.conj()).real < 0, -1, 1))[ANKLES]
    left_leads, left_gains = (
        standard((series[:, ANKLES] * cues[ANKLES].conj()).real @ [1, -1])
        for series in (position, velocity)
    )

    # An arm swings with the opposite leg, and the wrist is highest in front of the elbow.
    with_left_leg = (weights * left_leads) @ (position - lean) / 4
    with_left_leg += (weights * left_gains) @ (velocity + swing) / 4
    by_legs, by_itself = with_left_leg[WRISTS] * [-1, 1], -lean_when_high[WRISTS]
    cues[WRISTS] = 0.8 * by_legs + 0.2 * by_itself

    # The trunk sways over the standing leg, and is slowest when it is highest.
    sway = weights @ (velocity[:, C7] * left_leads - position[:, C7] * left_gains) / 2j
    surge = weights @ (position[:, C7] * climb[:, C7] - velocity[:, C7] * height[:, C7]) / 2
    cues[C7] = sway + 0.3 * surge

    disagreement = -(by_legs * by_itself.conj()).real
    return Facing(
        forward=np.exp(1j * np.angle(cues)),
        clarity=np.minimum(np.abs(cues), 1.0),
        sides_look_swapped=bool((disagreement > _CLEAR_CUE**2).all()),
    )
