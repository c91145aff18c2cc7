"""Which rows of a stream are real samples."""

import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Floats
from scoring.readers.streams import Stream
from scoring.readers.vocabulary import Quantity

_ABSURD = 1e9  # no sensor reads this in any unit
_START_UP_ROWS = 3
_SPIKE_FACTOR = 12.0


def real_rows(stream: Stream, values: Floats, notes: list[str]) -> NDArray[np.bool_]:
    ones = np.ones(values.shape[1])
    size = np.abs(values) @ ones
    real = size < _ABSURD  # also False for NaN
    if stream.quantity in (Quantity.ACC, Quantity.GRAVITY):
        zeros = size == 0  # gravity is never absent: the sensor had not started
        if zeros.any() and np.count_nonzero(real & ~zeros) > 1:
            real &= ~zeros
            notes.append(
                f"Rows of zero {stream.quantity} were left out: {np.count_nonzero(zeros)}."
            )
    if stream.device.holds_values:
        real &= _own_events(values)
    rows = np.flatnonzero(real)
    if spikes := _spikes(values[rows[:60]], _START_UP_ROWS):
        real[rows[:spikes]] = False
        notes.append(f"A start-up spike in {stream.quantity} was left out.")
    if len(rows) > 20 and _spikes(values[rows[:-60:-1]], 1):
        real[rows[-1]] = False  # "1.2e-05" cut short reads as 1.2
        notes.append(
            f"The last {stream.quantity} sample is cut short or a spike, and was left out."
        )
    return real


def _own_events(values: Floats) -> NDArray[np.bool_]:
    """The rows where this sensor reported, in a file that repeats its last value in the others."""
    changed = np.concatenate(([values[0].any()], (values[1:] != values[:-1]).any(axis=1)))
    at = np.flatnonzero(changed)
    if len(at) > 2:
        # A still sensor with few decimals reports the same value again. That is not a gap.
        usual = max(1, int(np.median(np.diff(at))))
        rows = np.arange(len(values))
        last = np.maximum.accumulate(np.where(changed, rows, 0))
        following = np.minimum.accumulate(np.where(changed, rows, len(rows))[::-1])[::-1]
        changed |= (rows > at[0]) & ((rows - last) % usual == 0) & (following - rows >= usual)
    return changed


def _spikes(values: Floats, most: int) -> int:
    """How many of the first few samples lie far outside all that follows them."""
    if len(values) < 20:
        return 0
    distance = np.abs(values - values[most:].mean(axis=0)).max(axis=1)
    spikes = np.flatnonzero(distance[:most] > _SPIKE_FACTOR * distance[most:].max() + 1e-6)
    return int(spikes[-1]) + 1 if len(spikes) else 0
