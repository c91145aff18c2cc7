"""The centre of mass of rigid segments, and their angular momentum about it."""

from collections.abc import Mapping, Sequence

import numpy as np

from scoring.arrays import Floats
from scoring.mocap.body import axes_from
from scoring.mocap.segments import Segment

Groups = Mapping[str, Sequence[Segment]]


def centre_of_mass_m(groups: Groups) -> Floats:
    segments = [segment for group in groups.values() for segment in group]
    masses = [segment.mass for segment in segments]
    return np.asarray(np.average([segment.centre_m for segment in segments], 0, masses))


def angular_momentum(groups: Groups, rate_hz: float) -> dict[str, Floats]:
    """Each group's (n, 3) momentum in the laboratory's axes, per kilogram of body: m²/s.

    Equation 1 of Pickle et al. 2019: (r - r_body) x m (v - v_body) + I w, summed over the group.
    """
    centre_m = centre_of_mass_m(groups)

    def of(segment: Segment) -> Floats:
        lever_m = segment.centre_m - centre_m
        orbit = np.cross(lever_m, np.gradient(lever_m, axis=0, edge_order=2) * rate_hz)
        own_spin = segment.radii_m**2 * angular_velocity_radps(segment.axes, rate_hz)
        return np.asarray(segment.mass * (orbit + np.einsum("nij,nj->ni", segment.axes, own_spin)))

    return {name: np.sum([of(part) for part in group], axis=0) for name, group in groups.items()}


def angular_velocity_radps(axes: Floats, rate_hz: float) -> Floats:
    """In the turning axes themselves."""
    turning = axes.swapaxes(1, 2) @ np.gradient(axes, axis=0, edge_order=2) * rate_hz
    return (turning[:, [2, 0, 1], [1, 2, 0]] - turning[:, [1, 2, 0], [2, 0, 1]]) / 2


def walker_axes(trunk: Segment) -> Floats:
    """(n, 3, 3) with columns forward, left and up: the way the trunk faces, and the vertical."""
    return axes_from(np.broadcast_to([0.0, 0.0, 1.0], trunk.centre_m.shape), trunk.axes[:, :, 1])
