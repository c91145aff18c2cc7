"""Which rows of a stream are real samples."""

import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Floats
from scoring.readers.streams import Stream
from scoring.readers.vocabulary import Quantity

_ABSURD = 1e9  # no sensor reads this in any unit
_EDGE_ROWS = 3
_SPIKE_FACTOR = 12.0


def real_rows(stream: Stream, values: Floats, notes: list[str]) -> NDArray[np.bool_]:
    ones = np.ones(values.shape[1])
    size = np.abs(values) @ ones
    real = size < _ABSURD  # also False for NaN
    if stream.quantity in (Quantity.ACC, Quantity.GRAVITY):
        zeros = size == 0  # gravity is never absent: the sensor had not started
        if zeros.any() and np.count_nonzero(real & ~zeros) > 1:
            real &= ~zeros
            notes.append(f"{np.count_nonzero(zeros)} rows of zero {stream.quantity} were left out.")
    if stream.device.holds_values:
        real[1:] &= (values[1:] != values[:-1]).any(axis=1)
    rows = np.flatnonzero(real)
    if spikes := _start_up_spikes(values[rows[:60]]):
        real[rows[:spikes]] = False
        notes.append(f"A start-up spike in {stream.quantity} was left out.")
    return real


def _start_up_spikes(values: Floats) -> int:
    """How many of the first few samples lie far outside all that follows them."""
    if len(values) < 20:
        return 0
    distance = np.abs(values - values[_EDGE_ROWS:].mean(axis=0)).max(axis=1)
    spikes = np.flatnonzero(
        distance[:_EDGE_ROWS] > _SPIKE_FACTOR * distance[_EDGE_ROWS:].max() + 1e-6
    )
    return int(spikes[-1]) + 1 if len(spikes) else 0
