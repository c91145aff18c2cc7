"""The trunk's tilt over time, from whichever signals a recording has."""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Floats
from scoring.findings import UnusableRecording
from scoring.inputs import Hints
from scoring.motion.filters import band_limit, derivative, integral
from scoring.motion.mounting import Mounting, axis_vector, find_mounting, tilt_deg
from scoring.motion.orientation import estimate_orientation
from scoring.recording import Recording
from scoring.standing.measure_table import SIGNAL_RATE_HZ

# Sway is smooth enough to interpolate across a shorter gap than this.
_LONGEST_BRIDGED_GAP_S = 0.25
# Filtering spreads a gap's edges this far into the samples around it.
_GAP_MARGIN_S = 0.06
# How far a lean usually drifts over a trial, at most, in RMS sways about that drift.
_MOST_NATURAL_DRIFT = 2.5


class Source(Enum):
    """What the tilt was drawn from, best first."""

    IMU = auto()
    DEVICE_ORIENTATION = auto()
    ANGLES = auto()
    RATES = auto()
    ACCELEROMETER = auto()


@dataclass(frozen=True)
class Sway:
    """Band-limited series at SIGNAL_RATE_HZ. Pairs of columns are pitch and roll."""

    source: Source
    time_s: Floats  # (n,), from the file's start
    tilt_deg: Floats  # (n, 2), about the mean posture
    rate_dps: Floats  # (n, 2)
    observed: NDArray[np.bool_]  # (n,), false in gaps
    mounting: Mounting | None = None

    @property
    def duration_s(self) -> float:
        return float(self.time_s[-1] - self.time_s[0])

    def signals(self) -> dict[str, Floats]:
        series = {
            "time_s": self.time_s,
            "pitch_deg": self.tilt_deg[:, 0],
            "roll_deg": self.tilt_deg[:, 1],
            "pitch_rate_dps": self.rate_dps[:, 0],
            "roll_rate_dps": self.rate_dps[:, 1],
        }
        return {name: values.astype(np.float32) for name, values in series.items()}


def measure_sway(recording: Recording, hints: Hints) -> Sway:
    source, series = _best_signals(recording, hints)
    series = band_limit(series, 1 / recording.step_s, to_rate_hz=SIGNAL_RATE_HZ)
    time_s = recording.time_s[0] + np.arange(len(series)) / SIGNAL_RATE_HZ
    observed = _outside_gaps(time_s, recording)

    mounting = None
    if source is Source.ANGLES:
        angles_deg = series
    elif source is Source.RATES:
        angles_deg = _integrate_without_drift(series, observed)
    else:
        up = _fused_up(series, observed) if source is Source.IMU else series
        mounting = find_mounting(up[observed].mean(axis=0), hints)
        angles_deg = tilt_deg(mounting.to_body(up))

    angles_deg = _bridge(angles_deg, observed)
    angles_deg = angles_deg - angles_deg[observed].mean(axis=0)
    rate_dps = derivative(angles_deg, SIGNAL_RATE_HZ)
    return Sway(source, time_s, angles_deg, rate_dps, observed, mounting)


def _best_signals(recording: Recording, hints: Hints) -> tuple[Source, Floats]:
    acc_mps2, gyro_radps = recording.acc_mps2, recording.gyro_radps
    if acc_mps2 is not None and gyro_radps is not None:
        return Source.IMU, np.hstack([acc_mps2, gyro_radps])
    if recording.device_up is not None:
        return Source.DEVICE_ORIENTATION, recording.device_up
    if recording.tilt_deg is not None:
        return Source.ANGLES, np.unwrap(recording.tilt_deg, period=360, axis=0)
    if recording.tilt_rate_dps is not None:
        return Source.RATES, recording.tilt_rate_dps
    if acc_mps2 is not None:
        return Source.ACCELEROMETER, acc_mps2
    if gyro_radps is not None and hints.up_axis:
        body_radps = find_mounting(axis_vector(hints.up_axis), hints).to_body(gyro_radps)
        return Source.RATES, np.degrees(body_radps[:, [1, 0]])
    raise UnusableRecording(
        "no_vertical",
        "The file has no gravity or orientation, so nothing shows which way is up. Export the "
        "accelerometer with gravity too, or send up_axis to use the gyroscope alone.",
        recording=recording.as_json(),
    )


def _outside_gaps(time_s: Floats, recording: Recording) -> NDArray[np.bool_]:
    observed = np.ones(len(time_s), dtype=bool)
    for start_s, end_s in recording.gaps_s:
        if end_s - start_s > _LONGEST_BRIDGED_GAP_S:
            first, last = time_s.searchsorted([start_s - _GAP_MARGIN_S, end_s + _GAP_MARGIN_S])
            observed[first:last] = False
    return observed


def _stretches(observed: NDArray[np.bool_]) -> list[slice]:
    edges = [0, *(np.flatnonzero(np.diff(observed)) + 1), len(observed)]
    return [slice(start, end) for start, end in pairwise(edges) if observed[start]]


def _fused_up(imu: Floats, observed: NDArray[np.bool_]) -> Floats:
    edges = np.cumsum([0, *(part.stop - part.start for part in _stretches(observed))])
    stretches = [slice(start, end) for start, end in pairwise(edges)]
    seen = imu[observed]
    up = np.zeros((len(imu), 3))
    up[observed] = estimate_orientation(seen[:, :3], seen[:, 3:], SIGNAL_RATE_HZ, stretches).up
    return up


def _integrate_without_drift(rate_dps: Floats, observed: NDArray[np.bool_]) -> Floats:
    """With no gravity to check against, a steady drift too large for sway is the gyro's bias."""
    rate_dps = np.where(observed[:, None], rate_dps, rate_dps[observed].mean(axis=0))
    angles_deg = integral(rate_dps, SIGNAL_RATE_HZ)
    ramp = np.linspace(-0.5, 0.5, len(angles_deg))
    drift_deg = ramp @ angles_deg / (ramp @ ramp)
    level_deg: Floats = angles_deg - np.outer(ramp, drift_deg)
    is_sway = np.hypot(*drift_deg) < _MOST_NATURAL_DRIFT * np.hypot(*level_deg.std(axis=0))
    return angles_deg if is_sway else level_deg


def _bridge(values: Floats, observed: NDArray[np.bool_]) -> Floats:
    if observed.all():
        return values
    index = np.arange(len(values))
    return np.column_stack([np.interp(index, index[observed], v[observed]) for v in values.T])
