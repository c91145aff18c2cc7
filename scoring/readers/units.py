"""Units, from the file, then the hints, then the device's habit, then physics."""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats
from scoring.findings import UnusableRecording
from scoring.readers.clocks import median_of
from scoring.readers.vocabulary import ACC_UNITS_MPS2, GYRO_UNITS_RADPS
from scoring.recording import GRAVITY_MPS2

# Wide enough for a sensor on a walking foot.
_GRAVITY_RANGE_G = (0.7, 1.6)
# A swaying trunk also accelerates, so an accelerometer sees more tilt than there is.
_GAIN_RANGE = (0.35, 7.0)
_ENOUGH_CORRELATION = 0.45
_CERTAIN_CORRELATION = 0.8
_BLOCK_S = 0.1


@dataclass(frozen=True)
class Turning:
    """How the turning of gravity compares with the turning that the gyro reports."""

    correlation: float
    gain: float  # radians of gravity's turning for one of the gyro's units, times seconds

    @property
    def unit(self) -> str | None:
        for unit, size in GYRO_UNITS_RADPS.items():
            if _GAIN_RANGE[0] <= self.gain / size <= _GAIN_RANGE[1]:
                return unit
        return None

    def shows(self, least_correlation: float) -> str | None:
        return self.unit if abs(self.correlation) >= least_correlation else None


def typical_size(vectors: Floats) -> float:
    return float(np.sqrt(median_of(np.einsum("ij,ij->i", vectors, vectors))))


def unit_of_gravity(size: float) -> str | None:
    """The unit in which gravity has this size."""
    for unit, unit_mps2 in ACC_UNITS_MPS2.items():
        if _GRAVITY_RANGE_G[0] <= size * unit_mps2 / GRAVITY_MPS2 <= _GRAVITY_RANGE_G[1]:
            return unit
    return None


def choose_acc_unit(
    size: float, stated: str | None, hint: str | None, usual: str | None, notes: list[str]
) -> str | None:
    """The unit of an acceleration of this typical size, or None when it holds no gravity."""
    physical = unit_of_gravity(size)
    stated = stated if stated in ACC_UNITS_MPS2 else None
    claimed = stated or hint
    if physical is not None and claimed in (None, physical):
        if claimed is None:
            reason = "as this device writes it" if usual == physical else "from gravity's size"
            notes.append(f"Acceleration is taken to be in {physical}, {reason}.")
        elif hint not in (None, physical):
            notes.append(f"The file's own acceleration unit was used, not acc_unit {hint}.")
        return physical
    if physical is not None and hint == physical:
        notes.append(f"Acceleration is in {hint}, as acc_unit says, not {stated} as labelled.")
        return hint
    if physical is None:
        if size * ACC_UNITS_MPS2[claimed or usual or "m/s2"] < _GRAVITY_RANGE_G[0] * GRAVITY_MPS2:
            return None
        raise UnusableRecording(
            "unknown_acc_unit",
            f"Acceleration is typically {size:.4g}, which is not gravity in g or in m/s2. "
            "Export calibrated values, not raw counts.",
        )
    raise UnusableRecording(
        "unit_conflict",
        f"Acceleration is said to be in {claimed} but is typically {size:.3g}, which is gravity in "
        f"{physical}. If it includes gravity, send acc_unit {physical}.",
    )


def compare_turning(up: Floats, gyro: Floats, step_s: float) -> Turning:
    """Gravity, seen from the sensor, turns as up x gyro. Compare the two in the band of slow sway.

    Taking a short average less a long one removes noise, steps and the gyro's bias.
    """
    block = max(1, round(_BLOCK_S / step_s))
    count = len(up) // block
    if count < 15:
        return Turning(0.0, 0.0)
    starts = np.arange(count) * block
    up = np.add.reduceat(up[: count * block], starts)
    up = up / max(typical_size(up), 1e-12)
    turns = np.cross(up, np.add.reduceat(gyro[: count * block], starts)) * step_s
    predicted = np.cumsum(turns, axis=0) - turns / 2
    long = min(20, count // 5)
    short = long // 5
    sums = np.cumsum(np.hstack([up, predicted]), axis=0)
    middle = np.arange(long + 1, count - long)
    band = (sums[middle + short] - sums[middle - short - 1]) / (2 * short + 1)
    band -= (sums[middle + long] - sums[middle - long - 1]) / (2 * long + 1)
    seen, predicted = band[:, :3], band[:, 3:]
    seen_size, predicted_size = float(np.linalg.norm(seen)), float(np.linalg.norm(predicted))
    if min(seen_size, predicted_size) < 1e-9:
        return Turning(0.0, 0.0)
    correlation = float(np.vdot(seen, predicted)) / (seen_size * predicted_size)
    return Turning(correlation, seen_size / predicted_size)


def choose_gyro_unit(
    turning: Turning, stated: str | None, hint: str | None, usual: str | None, notes: list[str]
) -> str:
    if stated == "counts":
        raise UnusableRecording(
            "unknown_gyro_unit", "The gyroscope is in raw counts. Export calibrated values."
        )
    stated = stated if stated in GYRO_UNITS_RADPS else None
    certain = turning.shows(_CERTAIN_CORRELATION)
    if claimed := stated or hint:
        if certain in (None, claimed):
            if hint not in (None, claimed):
                notes.append(f"The file's own gyroscope unit was used, not gyro_unit {hint}.")
            return claimed
        if hint == certain and certain:
            notes.append(
                f"The gyroscope is in {hint}, as gyro_unit says, not {stated} as labelled."
            )
            return certain
        raise UnusableRecording(
            "unit_conflict",
            f"The gyroscope is said to be in {claimed}, but the turning of gravity shows "
            f"{certain}. Send gyro_unit {certain}, or check the sample rate.",
        )
    if usual and certain in (None, usual):
        notes.append(f"The gyroscope is taken to be in {usual}, as this device writes it.")
        return usual
    if likely := turning.shows(_ENOUGH_CORRELATION):
        notes.append(f"The gyroscope is taken to be in {likely}, from the turning of gravity.")
        return likely
    raise UnusableRecording(
        "unknown_gyro_unit",
        "The file does not give the gyroscope's unit, and the motion does not show it. "
        "Send gyro_unit (deg/s or rad/s).",
    )


def gyro_is_reversed(turning: Turning) -> bool:
    return turning.correlation < -_CERTAIN_CORRELATION and turning.unit is not None
