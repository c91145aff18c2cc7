"""From a column of stamps, in whatever unit, to seconds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats
from scoring.findings import UnusableRecording
from scoring.readers.vocabulary import TIME_UNITS_S

_DAY_S = 86_400.0
_COUNTER_PERIODS = sorted([2.0**8, 2.0**16, 2.0**24, 2.0**31, 2.0**32, 1e3, 1e4, 1e5, 1e6])
_UNIX_YEARS_S = (1.2e9, 2.2e9)  # 2008 to 2039
_SPREADSHEET_YEARS_DAYS = (36_000, 60_000)
# Narrower than the factor of 1,000 between units, so that at most one unit fits.
_GUESSABLE_RATES_HZ = (4.0, 1100.0)
_DECIMAL_UNITS = ("s", "ms", "us", "ns")


@dataclass(frozen=True, eq=False)
class Clock:
    label: str
    stamps: Floats
    tick_s: float | None  # as the file states it
    usual_tick_s: float | None = None  # as this device is known to write it
    is_counter: bool = False
    is_time_of_day: bool = False


@dataclass(frozen=True)
class Seconds:
    stamps_s: Floats  # one per row; NaN where the row has none
    is_absolute: bool  # other files from the same logger share this clock
    is_guess: bool = False
    assumptions: tuple[str, ...] = ()


def to_seconds(
    clocks: Sequence[Clock], has_value: np.ndarray, stated_hz: float | None, hint_hz: float | None
) -> Seconds:
    """Time the rows marked in `has_value` by the best evidence: the file, the hint, then sense."""
    if np.count_nonzero(has_value) < 2:
        return Seconds(np.zeros(np.count_nonzero(has_value)), False)
    running = []
    for clock in clocks:
        stamps = _unwrap(clock.stamps[has_value], clock.is_time_of_day)
        if (step := typical_step(stamps)) > 0 and not _is_too_coarse(clock, stamps):
            running.append((clock, stamps, step))

    for clock, stamps, step in running:
        tick_s = clock.tick_s or clock.usual_tick_s or _calendar_tick_s(stamps, step)
        if tick_s and not (
            hint_hz and _disagree(1 / (step * tick_s), hint_hz) and not clock.tick_s
        ):
            notes = []
            if hint_hz and _disagree(1 / (step * tick_s), hint_hz):
                notes.append(f"The file's own clock was used, not sample_rate_hz {hint_hz:g}.")
            return Seconds(stamps * tick_s, True, assumptions=tuple(notes))

    if rate_hz := hint_hz or stated_hz:
        source = "sample_rate_hz" if hint_hz else "the file's head"
        note = (f"Samples are timed at {rate_hz:g} Hz, from {source}.",)
        for clock, stamps, step in running:
            # The rate picks the unit; a real clock is more exact than a stated rate.
            for unit in _DECIMAL_UNITS if not (clock.is_counter or hint_hz) else ():
                if not _disagree(1 / (step * TIME_UNITS_S[unit]), rate_hz):
                    return Seconds(stamps * TIME_UNITS_S[unit], True)
            return Seconds(stamps / (_mean_step(stamps, step) * rate_hz), False, assumptions=note)
        return Seconds(np.arange(np.count_nonzero(has_value)) / rate_hz, False, assumptions=note)

    for clock, stamps, step in running:
        counts_rows = clock.is_counter or abs(step - 1) < 0.05
        for unit in () if counts_rows else _DECIMAL_UNITS:
            rate_hz = 1 / (step * TIME_UNITS_S[unit])
            if _GUESSABLE_RATES_HZ[0] <= rate_hz <= _GUESSABLE_RATES_HZ[1]:
                note = (f"Column {clock.label} has no unit; {unit} gives {rate_hz:.4g} Hz.",)
                return Seconds(stamps * TIME_UNITS_S[unit], True, True, note)
    problem = "The file has no time column or rate."
    if running:
        problem = f"Column {running[0][0].label} has no known unit, and the file states no rate."
    elif clocks:
        problem = f"Column {clocks[0].label} does not advance from sample to sample."
    raise UnusableRecording("unknown_sample_rate", f"{problem} Send sample_rate_hz.")


def typical_step(stamps: Floats) -> float:
    """The usual step per row, whether rows come evenly or in packets, with gaps or without."""
    stamps = stamps[~np.isnan(stamps)]
    if len(stamps) < 2:
        return 0.0
    steps = np.abs(np.diff(stamps))
    ordered = np.sort(steps)
    median = float(ordered[len(steps) // 2])
    lag = max(1, len(stamps) // 8)
    over_lag = median_of(np.abs(stamps[lag:] - stamps[:-lag])) / lag
    if ordered[len(steps) // 4] > 0.6 * median > 0 and median > 0.2 * over_lag:
        regular = steps[(steps < 1.5 * median) & (steps > 0.5 * median)]
        if median > 0.6 * over_lag or ordered[int(0.85 * len(steps))] < 3.5 * median:
            return float(regular.mean())
    return over_lag or float(steps.mean())


def median_of(values: Floats) -> float:
    """The upper median; several times faster than numpy's on a few thousand values."""
    middle = len(values) // 2
    return float(np.partition(values, middle)[middle])


def _mean_step(stamps: Floats, step: float) -> float:
    """The step averaged over the whole file, where no rows are missing."""
    overall = float(np.nanmax(stamps) - np.nanmin(stamps)) / (len(stamps) - 1)
    is_exact = np.mean(np.abs(np.diff(stamps)) == step) > 0.5
    return overall if abs(overall / step - 1) < 0.01 and not is_exact else step


def _disagree(rate_hz: float, other_hz: float) -> bool:
    return abs(rate_hz / other_hz - 1) > 0.05


def _is_too_coarse(clock: Clock, stamps: Floats) -> bool:
    """A spreadsheet may round stamps until only a few different ones are left."""
    changes = np.count_nonzero(np.diff(stamps))
    return bool(changes < min(3, len(stamps) - 1))


def _calendar_tick_s(stamps: Floats, step: float) -> float | None:
    """Unix time and spreadsheet dates show their unit by their size."""
    middle = median_of(stamps[~np.isnan(stamps)])
    if _SPREADSHEET_YEARS_DAYS[0] < middle < _SPREADSHEET_YEARS_DAYS[1] and step < 1e-5:
        return _DAY_S
    for unit in _DECIMAL_UNITS:
        tick_s = TIME_UNITS_S[unit]
        if _UNIX_YEARS_S[0] < middle * tick_s < _UNIX_YEARS_S[1] and 1e-4 < step * tick_s < 0.9:
            return tick_s
    return None


def _unwrap(stamps: Floats, is_time_of_day: bool) -> Floats:
    """Undo a counter's overflow: a fall from just under a round period to just over zero."""
    present = ~np.isnan(stamps)
    known = stamps[present]
    steps = np.diff(known)
    if not len(steps) or not steps.min() < 0:
        return stamps
    periods = (60.0, 3600.0, _DAY_S / 2, _DAY_S) if is_time_of_day else _COUNTER_PERIODS
    span = float(known.max() - min(known.min(), 0))
    period = next((period for period in periods if span < period), None)
    forward = steps[steps > 0]
    if period is None or not len(forward):
        return stamps
    slack = min(period / 8, 200 * median_of(forward))
    turns = (steps < slack - period).astype(int) - (steps > period - slack)
    unwrapped = stamps.copy()
    unwrapped[present] = known + period * np.concatenate(([0], np.cumsum(turns)))
    return unwrapped
