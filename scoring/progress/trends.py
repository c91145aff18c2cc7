"""Compare a person's latest repetitions with their first, against their own noise."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from statistics import NormalDist, fmean, linear_regression

from scoring.assessment import MeasureInfo

WINDOW_DAYS = 3
FEWEST_REPETITIONS = 3
# Differences under this share of a value are within the instrument's own error.
_LEAST_NOISE = 0.02
# With fewer degrees of freedom, the spread between days is too loosely known to use.
_FEWEST_DAY_DEGREES = 2

Days = Sequence[Sequence[float]]


class Change(StrEnum):
    BETTER = "better"
    WORSE = "worse"
    STEADY = "steady"
    TOO_FEW = "too_few"


@dataclass(frozen=True)
class DayPoint:
    day: date
    value: float
    repetitions: int


@dataclass(frozen=True)
class MeasureTrend:
    """A change is marked only when `recent` lies outside `noise_low` to `noise_high`."""

    measure: str
    label: str
    unit: str
    points: list[DayPoint]
    change: Change = Change.TOO_FEW
    baseline: float | None = None
    recent: float | None = None
    noise_low: float | None = None
    noise_high: float | None = None

    @property
    def summary(self) -> str:
        if self.change is Change.TOO_FEW:
            return (
                f"{self.label} needs {FEWEST_REPETITIONS} repetitions for a baseline and "
                f"{FEWEST_REPETITIONS} more on later days."
            )
        unit = self.unit if self.unit.startswith(("°", "%")) else f" {self.unit}".rstrip()
        verdict = "within" if self.change is Change.STEADY else f"{self.change} by more than"
        return (
            f"{self.label} went from {self.baseline:.3g}{unit} to {self.recent:.3g}{unit}, "
            f"{verdict} this person's usual variation."
        )


def measure_trend(
    measure: str, info: MeasureInfo, values_by_day: Mapping[date, Sequence[float]]
) -> MeasureTrend:
    """Sway varies in proportion to its size, so lower-is-better measures are taken as logs."""
    dates = sorted(values_by_day)
    uses_logs = not info.higher_is_better and min(map(min, values_by_day.values())) > 0
    days = [
        [math.log(value) if uses_logs else value for value in values_by_day[day]] for day in dates
    ]

    def shown(value: float) -> float:
        return float(f"{math.exp(value) if uses_logs else value:.4g}")

    points = [
        DayPoint(day, shown(fmean(values)), len(values))
        for day, values in zip(dates, days, strict=True)
    ]
    trend = MeasureTrend(measure, info.label, info.unit, points)
    windows = _windows(days)
    if windows is None:
        return trend
    baseline, recent = (fmean(map(fmean, window)) for window in windows)
    margin = max(_margin(*windows), _LEAST_NOISE * (1 if uses_logs else abs(baseline)))
    if abs(recent - baseline) <= margin:
        change = Change.STEADY
    else:
        change = Change.BETTER if (recent > baseline) == info.higher_is_better else Change.WORSE
    return replace(
        trend,
        change=change,
        baseline=shown(baseline),
        recent=shown(recent),
        noise_low=shown(baseline - margin),
        noise_high=shown(baseline + margin),
    )


def _windows(days: Days) -> tuple[Days, Days] | None:
    """The first days and the last, which share none, or None if either has too little."""
    first_count = min(WINDOW_DAYS, len(days) // 2)
    while first_count < len(days) and sum(map(len, days[:first_count])) < FEWEST_REPETITIONS:
        first_count += 1
    last = days[first_count:][-WINDOW_DAYS:]
    return (days[:first_count], last) if sum(map(len, last)) >= FEWEST_REPETITIONS else None


def _margin(first: Days, last: Days) -> float:
    """The largest of one repetition's noise and the 95% limits by repetition and by day.

    Repetitions on one day share that day's form, so they alone would overstate the evidence.
    """
    noise, degrees = _pooled_sd([[v for day in window for v in day] for window in (first, last)])
    variance_share = sum(1 / (len(day) * len(days) ** 2) for days in (first, last) for day in days)
    margins = [noise, _t_975(degrees) * noise * math.sqrt(variance_share)]
    if len(first) + len(last) - 2 >= _FEWEST_DAY_DEGREES:
        day_means = [list(map(fmean, window)) for window in (first, last)]
        about_step, degrees = _pooled_sd(day_means)
        # A steady slide would otherwise count as noise, and hide itself however steep it was.
        day_noise = min(about_step, _sd_about_line([*day_means[0], *day_means[1]]))
        margins.append(_t_975(degrees) * day_noise * math.sqrt(1 / len(first) + 1 / len(last)))
    return max(margins)


def _sd_about_line(values: Sequence[float]) -> float:
    slope, intercept = linear_regression(range(len(values)), values)
    squares = sum((value - intercept - slope * index) ** 2 for index, value in enumerate(values))
    return math.sqrt(squares / (len(values) - 2))


def _pooled_sd(groups: Days) -> tuple[float, int]:
    degrees = sum(len(group) - 1 for group in groups)
    means = map(fmean, groups)
    squares = sum((v - mean) ** 2 for group, mean in zip(groups, means, strict=True) for v in group)
    return math.sqrt(squares / degrees), degrees


def _t_975(degrees: int) -> float:
    """Student's quantile by its series in 1/n, as the web process does without scipy.

    It is 3% low at 2 degrees of freedom and within 0.4% from 4 on.
    """
    z = NormalDist().inv_cdf(0.975)
    terms = (
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
    )
    return sum(term / math.pow(degrees, power) for power, term in enumerate(terms))
