"""The upward direction in the sensor's axes, from a device's own orientation."""

import numpy as np

from scoring.arrays import Floats
from scoring.readers.streams import Stream
from scoring.readers.vocabulary import Quantity


def up_vectors(stream: Stream) -> Floats:
    """(n, 3); NaN in rows that hold no rotation. Unlike quaternions, these can be interpolated."""
    values = stream.values
    if stream.quantity is Quantity.EULER:
        roll, pitch = (values if stream.unit == "rad" else np.radians(values)).T
        return np.column_stack(
            [-np.sin(pitch), np.sin(roll) * np.cos(pitch), np.cos(roll) * np.cos(pitch)]
        )
    size = np.linalg.norm(values, axis=1, keepdims=True)
    values = values / np.where(np.abs(size - 1) < 0.1, size, np.nan)
    if stream.quantity is Quantity.MATRIX:
        return values
    w, x, y, z = values.T
    if stream.device.inverse_quaternion:
        w = -w
    return np.column_stack([2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)])


def normalised(vectors: Floats) -> Floats:
    unit_vectors: Floats = vectors / np.linalg.norm(vectors, axis=1, keepdims=True).clip(1e-12)
    return unit_vectors
