"""Find where the sensor was being put on or taken off, so that it is not measured as sway.

Cutting off a loss of balance would make the worst trial look steady. So an ending is handling only
when no body could have moved that way, and whatever is in doubt stays in.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scoring.arrays import Floats
from scoring.findings import Finding, Verdict
from scoring.motion.filters import moving_mean
from scoring.motion.masks import runs
from scoring.motion.mounting import degrees_between
from scoring.recording import GRAVITY_MPS2, Recording
from scoring.standing.measure_table import SIGNAL_RATE_HZ
from scoring.standing.quality import SHORTEST_WITHOUT_STEP_OUT_S
from scoring.standing.sway import Source, Sway

OFF_BODY_DEG = 30.0
SHAKEN_AT_START_DPS = 30.0
SHAKEN_AT_END_DPS = 80.0
FALLING_MPS = 0.8
IMPACT_MPS2 = 2 * GRAVITY_MPS2
SHORTEST_TRIAL_BEFORE_HANDLING_S = 8.0  # a shorter one has probably ended in a loss of balance

# An episode's path over its greatest tilt: 1 for a topple, 2 for a stumble and recovery.
_WANDERING, _SHAKING = 1.3, 5.0
_BUZZ_DPS, _BUZZ_OVER_MEDIAN, _LONGEST_BUZZ_S = 1.0, 4.0, 3.0
_ON_A_TABLE_DPS = 0.08
_PAUSE_S = 1.0  # this much calm ends an episode
_SETTLING_S = 2.0
_REACHING_S = 0.7


@dataclass(frozen=True)
class Trim:
    """Where the trial starts and ends, in seconds from the file's start; None for its own edge."""

    start_s: float | None = None
    end_s: float | None = None

    def apply(self, recording: Recording) -> Recording:
        kept = slice(
            None if self.start_s is None else recording.time_s.searchsorted(self.start_s),
            None if self.end_s is None else recording.time_s.searchsorted(self.end_s, "right"),
        )
        series: dict[str, Any] = {
            name: values[kept]
            for name, values in vars(recording).items()
            if isinstance(values, np.ndarray)
        }
        return replace(recording, **series)

    def findings(self) -> Iterator[Finding]:
        if self.start_s is not None:
            yield Finding(
                "handling",
                f"The first {self.start_s:.1f} s were trimmed: the sensor was being handled, or "
                "was vibrating.",
                Verdict.VALID,
            )
        if self.end_s is not None:
            yield Finding(
                "handling",
                f"Everything after {self.end_s:.1f} s was trimmed: the sensor was being handled. "
                "Check that the trial did not end in a loss of balance.",
            )


def find_handling(sway: Sway) -> Trim:
    if sway.source is Source.RATES:  # a hand cannot be told from a body without the vertical
        return Trim()
    start, end = _buzz_end(sway), None
    speed_dps = moving_mean(sway.speed_dps, SIGNAL_RATE_HZ, window_s=0.1)
    if speed_dps.max() >= SHAKEN_AT_START_DPS or np.ptp(sway.tilt_deg) >= OFF_BODY_DEG:
        away_deg = degrees_between(sway.up, _worn_posture(sway))
        calm_dps = max(3.0, 3 * float(np.median(speed_dps)))
        is_astir = (speed_dps > min(calm_dps, SHAKEN_AT_START_DPS)) | (away_deg > OFF_BODY_DEG)
        if episodes := runs(is_astir, joining=_samples(_PAUSE_S)):
            start = _putting_on_end(episodes[0], speed_dps, away_deg) or start
            end = _taking_off_start(episodes[-1], speed_dps, away_deg, sway)
    if end is not None and end - (start or 0) < _samples(SHORTEST_TRIAL_BEFORE_HANDLING_S):
        end = None
    if start is not None and len(sway.time_s) - start < _samples(SHORTEST_WITHOUT_STEP_OUT_S):
        start = None
    return Trim(*(None if at is None else float(sway.time_s[at]) for at in (start, end)))


def _worn_posture(sway: Sway) -> Floats:
    """The usual direction of up while the sensor sways gently, as it does on a person."""
    slow_dps = np.hypot(*moving_mean(sway.rate_dps, SIGNAL_RATE_HZ, window_s=0.5).T)
    is_worn = (slow_dps > _ON_A_TABLE_DPS) & (sway.speed_dps < SHAKEN_AT_START_DPS)
    return np.asarray(np.median(sway.up[is_worn] if is_worn.any() else sway.up, axis=0))


def _putting_on_end(episode: slice, speed_dps: Floats, away_deg: Floats) -> int | None:
    if episode.start > _samples(_PAUSE_S / 2):
        return None
    speed_dps, away_deg = speed_dps[: episode.stop], away_deg[: episode.stop]
    is_shaken = speed_dps.max() > SHAKEN_AT_START_DPS and _detour(speed_dps, away_deg) > _SHAKING
    if away_deg[0] <= OFF_BODY_DEG and not is_shaken:
        return None
    last = np.flatnonzero((away_deg > OFF_BODY_DEG) | (speed_dps > SHAKEN_AT_START_DPS))[-1]
    return min(episode.stop + _samples(0.3), int(last) + _samples(_SETTLING_S))


def _taking_off_start(
    episode: slice, speed_dps: Floats, away_deg: Floats, sway: Sway
) -> int | None:
    if episode.stop < len(speed_dps) - _samples(_PAUSE_S / 2) or _may_be_a_fall(sway, episode):
        return None
    speed_dps, away_deg = speed_dps[episode.start :], away_deg[episode.start :]
    detour = _detour(speed_dps, away_deg)
    is_taken_off = away_deg[-1] > OFF_BODY_DEG and detour > _WANDERING
    is_shaken = speed_dps.max() > SHAKEN_AT_END_DPS and detour > _SHAKING
    if not (is_taken_off or is_shaken):
        return None
    # What leads up to the first violent moment may be a step-out, so it stays.
    first = int(np.argmax((away_deg > OFF_BODY_DEG) | (speed_dps > SHAKEN_AT_END_DPS)))
    return episode.start + max(first - _samples(_REACHING_S), -_samples(0.2))


def _may_be_a_fall(sway: Sway, episode: slice) -> bool:
    if sway.acc_mps2 is None:  # nothing can rule a fall out
        return True
    acc_mps2 = sway.acc_mps2[episode]
    climb_mps = np.cumsum(acc_mps2[:, 2]) / SIGNAL_RATE_HZ
    climb_mps -= moving_mean(climb_mps, SIGNAL_RATE_HZ, window_s=3.0)
    return bool(
        climb_mps.min() < -FALLING_MPS or np.linalg.norm(acc_mps2, axis=1).max() > IMPACT_MPS2
    )


def _buzz_end(sway: Sway) -> int | None:
    """Apps vibrate the phone to signal the start, which adds velocity but hardly any tilt."""
    if sway.source is not Source.IMU:
        return None
    rattle_dps = np.hypot(*(sway.rate_dps - moving_mean(sway.rate_dps, SIGNAL_RATE_HZ, 0.2)).T)
    rattle_dps = moving_mean(rattle_dps, SIGNAL_RATE_HZ, window_s=0.2)
    is_buzzing = rattle_dps > max(_BUZZ_DPS, _BUZZ_OVER_MEDIAN * float(np.median(rattle_dps)))
    for buzz in runs(is_buzzing, joining=_samples(_PAUSE_S / 2))[:1]:
        end = buzz.stop + _samples(0.1)
        is_at_start = buzz.start < _samples(_PAUSE_S / 2) and end < _samples(_LONGEST_BUZZ_S)
        if is_at_start and np.ptp(sway.tilt_deg[: end + _samples(_PAUSE_S)], axis=0).max() < 1.5:
            return end
    return None


def _detour(speed_dps: Floats, away_deg: Floats) -> float:
    return float(speed_dps.sum() / SIGNAL_RATE_HZ / max(away_deg.max(), 1.0))


def _samples(duration_s: float) -> int:
    return round(duration_s * SIGNAL_RATE_HZ)
