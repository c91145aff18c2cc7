"""The one type that every motion capture reader returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from scoring.arrays import Floats
from scoring.findings import UnusableRecording

RATE_RANGE_HZ = (20.0, 2000.0)


@dataclass(frozen=True)
class Capture:
    """Markers, or the joints of a skeleton, under the file's own names."""

    rate_hz: float
    points: Mapping[str, Floats]  # (n, 3), NaN where the point was not seen
    rotations: Mapping[str, Floats] = field(default_factory=dict)  # (n, 3, 3), a skeleton's only
    metres_per_unit: float | None = None  # of `points`; None where the file does not say
    height_m: float | None = None

    def __post_init__(self) -> None:
        lowest_hz, highest_hz = RATE_RANGE_HZ
        if not lowest_hz <= self.rate_hz <= highest_hz:
            raise malformed(
                f"The frame rate is {self.rate_hz:g} Hz, and must be between {lowest_hz:g} and "
                f"{highest_hz:g} Hz."
            )
        if not self.points or len(next(iter(self.points.values()))) < 2:
            raise UnusableRecording("no_samples", "The file has no frames of motion.")


def metres_per(unit: str) -> float | None:
    return {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254}.get(unit.strip().lower())


def malformed(detail: str) -> UnusableRecording:
    return UnusableRecording("malformed_capture", detail)


def number(text: str, where: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise malformed(f"{where}: {text[:40]!r} is not a number.") from None
