"""The one type that every reader returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from scoring.arrays import Floats
from scoring.findings import Finding, UnusableRecording, Verdict

GRAVITY_MPS2 = 9.80665


@dataclass(frozen=True, kw_only=True)
class Recording:
    """One sensor's signals on one even time grid, in the sensor's own axes.

    Conversion happens once, in the reader: whatever the file held, acceleration here includes
    gravity and points up at rest. A signal that the file lacks is None.
    """

    format: str
    sample_rate_hz: float  # as recorded
    duration_s: float  # as recorded
    time_s: Floats  # (n,), evenly spaced, in seconds from the file's start

    acc_mps2: Floats | None = None  # (n, 3)
    gyro_radps: Floats | None = None  # (n, 3)
    device_up: Floats | None = None  # (n, 3), unit vectors, from the device's own orientation
    tilt_deg: Floats | None = None  # (n, 2), pitch and roll
    tilt_rate_dps: Floats | None = None  # (n, 2), pitch and roll

    sensor: str | None = None  # its name, where the files name it
    clock_origin_s: float | None = None  # the file's clock at time_s = 0, to align sensors
    acc_unit: str | None = None  # as the file held it
    gyro_unit: str | None = None
    gaps_s: tuple[tuple[float, float], ...] = ()  # stretches bridged by interpolation
    clipped_s: tuple[float, ...] = ()  # when a raw sensor was at the end of its range
    assumptions: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def step_s(self) -> float:
        return float(self.time_s[-1] - self.time_s[0]) / (len(self.time_s) - 1)

    def reject_if_invalid(self, findings: Sequence[Finding]) -> None:
        """Raises UnusableRecording, with the first invalid finding as its cause."""
        cause = next((found for found in findings if found.verdict is Verdict.INVALID), None)
        if cause:
            raise UnusableRecording(
                cause.code,
                cause.detail,
                recording=self.as_json(),
                other_findings=[found for found in findings if found is not cause],
            )

    def as_json(self, analysed_s: tuple[float, float] | None = None) -> dict[str, Any]:
        return {
            "format": self.format,
            "sample_rate_hz": round(self.sample_rate_hz, 2),
            "duration_s": round(self.duration_s, 3),
            "analysed_s": analysed_s and [round(float(edge_s), 3) for edge_s in analysed_s],
            "sensor": self.sensor,
            "acc_unit": self.acc_unit,
            "gyro_unit": self.gyro_unit,
            "assumptions": list(self.assumptions),
        }
