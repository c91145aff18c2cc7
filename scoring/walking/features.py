"""Stored signals to what models take in. Artifacts depend on these columns and their order."""

import numpy as np
from scipy.interpolate import CubicSpline

from scoring.arrays import Floats, Signals
from scoring.walking.alignment import Aligned
from scoring.walking.levelling import excursion, spun
from scoring.walking.names import C7, CHANNELS, HEADING, RATE_HZ, SITES

STRIDE = 2  # Everything is under 6 Hz, so models lose nothing by taking every second sample.
_OTHER_SIDE = [1, 0, 3, 2, 4]
_CHANNELS_IN_MIRROR = np.array([1, -1, 1, -1, 1, -1, 1, -1, -1], dtype=np.float32)
_MOMENTUM_IN_MIRROR = np.array([-1, 1, -1], dtype=np.float32)


def aligned_from(signals: Signals) -> Aligned:
    series = [[signals[f"{site}_{channel}"] for channel in CHANNELS] for site in SITES]
    return Aligned(np.moveaxis(np.array(series), -1, 0), signals[HEADING])


def mirrored(aligned: Aligned) -> Aligned:
    return Aligned(aligned.channels[:, _OTHER_SIDE] * _CHANNELS_IN_MIRROR, -aligned.heading_rad)


def mirrored_momentum(momentum: Floats) -> Floats:
    return momentum[:, _OTHER_SIDE] * _MOMENTUM_IN_MIRROR


def paper_inputs(aligned: Aligned) -> Floats:
    """(n / STRIDE, 30): each sensor's acceleration and angular velocity."""
    return aligned.channels[::STRIDE, :, :6].reshape(-1, 30)


def physical_inputs(aligned: Aligned) -> Floats:
    """(n / STRIDE, k): the channels, and the terms of m r x v that a rigid limb would have.

    A limb's centre of mass is at a fixed lever plus a share of its sensor's excursion from the
    trunk. So its momentum is linear in the sensor's velocity, and in excursion x velocity.
    """
    channels, count = aligned.channels, len(aligned.channels)
    heading = np.exp(1j * aligned.heading_rad.astype(float))[:, None]
    acc_mps2 = spun(channels[..., :3], heading)
    acc_mps2[:, :C7] -= acc_mps2[:, C7:]
    position_m, velocity_mps = (
        spun(series.reshape(acc_mps2.shape), heading.conj())
        for series in excursion(acc_mps2.reshape(count, -1), RATE_HZ)
    )
    orbit = np.cross(position_m, velocity_mps)[:, :C7]
    parts = [channels, position_m, velocity_mps, orbit, np.gradient(aligned.heading_rad) * RATE_HZ]
    return np.hstack([part.reshape(count, -1)[::STRIDE] for part in parts], dtype=np.float32)


def at_full_rate(outputs: Floats, count: int) -> Floats:
    """A model's (n / STRIDE, 15) outputs as (n, segment, plane)."""
    spline = CubicSpline(STRIDE * np.arange(len(outputs)), outputs)
    return np.asarray(spline(np.arange(count))).reshape(count, -1, 3)
