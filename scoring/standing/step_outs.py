"""Find steps in a standing trial. Bao et al. (2019) leave this open, so the method is ours.

A foot that lands stops the body's drop, which the lower back feels as a push upwards. A knock on
the sensor does the same, so the push counts only if the trunk is also on the move.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import ndimage

from scoring.arrays import Floats
from scoring.findings import Finding
from scoring.motion.filters import moving_mean
from scoring.motion.masks import runs
from scoring.standing.measure_table import SIGNAL_RATE_HZ
from scoring.standing.sway import Sway

LANDING_MPS2 = 0.6
MOVING_MPS = 0.15
MOVING_DEG = 3.0
LURCH_DPS = 15.0
LURCH_DEG = 4.0
LURCH_OVER_MEDIAN = 5.0
ONE_STEP_OUT_S = 2.0  # stepping out, a stagger and stepping back are one event
WALKING_STEPS = 8
STRIDE_MPS2 = 1.0  # a row of such pushes is a walk, however level the trunk stays
SLOWEST_STEP_S = 1.2

_QUICKEST_STEP_S = 0.3
_AROUND_S = 0.6
_LISTED_TIMES = 5


@dataclass(frozen=True)
class Movements:
    """Times in seconds from the file's start."""

    step_outs_s: list[float]
    lurches_s: list[float]  # sudden tilts with no step in them
    walks_s: list[tuple[float, float]]

    def step_outs(self, given: int | None) -> dict[str, Any]:
        """A given count wins. It keeps the detected times unless they are too many for it."""
        times_s = [round(time_s, 2) for time_s in self.step_outs_s]
        if given is not None:
            times_s = times_s if len(times_s) <= given else []
            return {"count": given, "source": "given", "times_s": times_s}
        source = "detected" if times_s else "none"
        return {"count": len(times_s), "source": source, "times_s": times_s}

    def findings(self, given: int | None) -> Iterator[Finding]:
        if self.walks_s:
            yield Finding(
                "walking",
                f"The person seems to be walking, not standing, from {self.walks_s[0][0]:.1f} s "
                f"to {self.walks_s[-1][1]:.1f} s. The measures do not describe standing sway.",
            )
        if given:
            return
        if self.step_outs_s:
            despite = "" if given is None else ", though none was reported"
            detail = f"A step-out was detected at {_listed(self.step_outs_s)}{despite}."
            yield Finding("step_out", detail)
        if self.lurches_s:
            yield Finding(
                "sudden_movement",
                f"The trunk tilts suddenly at {_listed(self.lurches_s)}, with no step detected. "
                "It may be a loss of balance.",
            )


def find_movements(sway: Sway) -> Movements:
    """Without an accelerometer no landing can be felt, so a lurch is taken for a step-out."""
    lurches_s = _lurches_s(sway)
    if sway.acc_mps2 is None:
        return Movements([group[0] for group in _groups(lurches_s, ONE_STEP_OUT_S)], [], [])
    landings_s, strides_s = _pushes_s(sway)
    apart_s = [
        time_s
        for time_s in lurches_s
        if not (np.abs(np.subtract(landings_s, time_s)) <= ONE_STEP_OUT_S).any()
    ]
    walks = _groups(sorted({*landings_s, *strides_s}), SLOWEST_STEP_S)
    return Movements(
        step_outs_s=[group[0] for group in _groups(landings_s, ONE_STEP_OUT_S)],
        lurches_s=[group[0] for group in _groups(apart_s, ONE_STEP_OUT_S)],
        walks_s=[(walk[0], walk[-1]) for walk in walks if len(walk) >= WALKING_STEPS],
    )


def find_landings_s(sway: Sway) -> list[float]:
    return _pushes_s(sway)[0]


def _pushes_s(sway: Sway) -> tuple[list[float], list[float]]:
    """The upward pushes that come with the trunk on the move, and those as hard as a stride's."""
    if sway.acc_mps2 is None:
        return [], []
    push_mps2 = moving_mean(sway.acc_mps2[:, 2], SIGNAL_RATE_HZ, window_s=0.08)
    if push_mps2.max() < LANDING_MPS2:
        return [], []
    nearby = 2 * round(_QUICKEST_STEP_S * SIGNAL_RATE_HZ) + 1
    is_peak = (push_mps2 == ndimage.maximum_filter1d(push_mps2, nearby)) & (
        push_mps2 >= LANDING_MPS2
    )
    velocity_mps = np.cumsum(sway.acc_mps2[:, :2], axis=0) / SIGNAL_RATE_HZ
    is_moving = (_range_around(velocity_mps) >= MOVING_MPS) | (
        _range_around(sway.tilt_deg) >= MOVING_DEG
    )
    is_hard = push_mps2 >= STRIDE_MPS2
    return sway.time_s[is_peak & is_moving].tolist(), sway.time_s[is_peak & is_hard].tolist()


def _lurches_s(sway: Sway) -> list[float]:
    speed_dps = moving_mean(sway.speed_dps, SIGNAL_RATE_HZ, window_s=0.2)
    if speed_dps.max() < LURCH_DPS:
        return []
    is_fast = speed_dps >= max(LURCH_DPS, LURCH_OVER_MEDIAN * float(np.median(speed_dps)))
    is_far = _range_around(sway.tilt_deg) >= LURCH_DEG
    return [float(sway.time_s[run][speed_dps[run].argmax()]) for run in runs(is_fast & is_far)]


def _range_around(pairs: Floats) -> Floats:
    """How far (n, 2) points spread around each moment, leaving out any rattling."""
    smooth = moving_mean(pairs, SIGNAL_RATE_HZ, window_s=0.2)
    size = 2 * round(_AROUND_S * SIGNAL_RATE_HZ) + 1
    highest = ndimage.maximum_filter1d(smooth, size, axis=0)
    return np.asarray(np.hypot(*(highest - ndimage.minimum_filter1d(smooth, size, axis=0)).T))


def _groups(times_s: Sequence[float], within_s: float) -> list[list[float]]:
    groups: list[list[float]] = []
    for time_s in times_s:
        if not groups or time_s - groups[-1][-1] > within_s:
            groups.append([])
        groups[-1].append(time_s)
    return groups


def _listed(times_s: Sequence[float]) -> str:
    listed = ", ".join(f"{time_s:.1f} s" for time_s in times_s[:_LISTED_TIMES])
    more = len(times_s) - _LISTED_TIMES
    return f"{listed} and {more} more times" if more > 0 else listed
