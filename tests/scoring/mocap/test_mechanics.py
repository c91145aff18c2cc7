import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from benchmarks.mocap_mechanics import centre_errors_mm, opensim_pairs
from scoring.mocap.bodies import read_bodies
from scoring.mocap.mechanics import angular_momentum, centre_of_mass_m, walker_axes
from scoring.mocap.segments import Segment, segment_groups
from scoring.walking.simulator import simulated_bvh

RATE_HZ = 200.0
TIME_S = np.arange(200) / RATE_HZ
STILL = np.tile(np.eye(3), (len(TIME_S), 1, 1))


def spinning(rate_radps):
    return Rotation.from_rotvec(np.outer(TIME_S, rate_radps)).as_matrix()


def point_mass(mass, path_m):
    return Segment(mass, path_m, STILL, np.zeros(3))


def test_a_tilted_top_has_its_inertia_tensor_times_its_spin():
    radii_m, spin = np.array([0.3, 0.2, 0.1]), np.array([0.0, 0.0, 2.0])
    axes = spinning(spin) @ Rotation.from_euler("xy", [30, 20], degrees=True).as_matrix()
    top = Segment(1.0, np.zeros((len(TIME_S), 3)), axes, radii_m)

    expected = axes @ np.diag(radii_m**2) @ axes.mT @ spin
    np.testing.assert_allclose(
        angular_momentum({"top": [top]}, RATE_HZ)["top"], expected, atol=1e-4
    )


@pytest.mark.parametrize("drift_mps", [(0, 0, 0), (1.4, -0.3, 0.2)])
def test_each_end_of_a_dumbbell_has_m_r_squared_omega_however_it_travels(drift_mps):
    along, centre_m = spinning([0, 0, 3.0])[:, :, 0], 5 + np.outer(TIME_S, drift_mps)
    groups = {
        "light": [point_mass(0.25, centre_m + 0.75 * along)],
        "heavy": [point_mass(0.75, centre_m - 0.25 * along)],
    }

    momentum = angular_momentum(groups, RATE_HZ)

    np.testing.assert_allclose(centre_of_mass_m(groups), centre_m, atol=1e-12)
    np.testing.assert_allclose(momentum["light"] - [0, 0, 0.25 * 0.75**2 * 3], 0, atol=1e-4)
    np.testing.assert_allclose(momentum["heavy"] - [0, 0, 0.75 * 0.25**2 * 3], 0, atol=1e-4)


def test_a_rod_cut_in_two_has_the_momentum_of_the_whole_rod():
    axes = spinning([0, 1.5, 0])
    radii_m = np.array([1, 1, 0]) * 0.5 / np.sqrt(12)
    halves = [Segment(0.5, end * axes[:, :, 2], axes, radii_m) for end in (0.25, -0.25)]

    momentum = angular_momentum({"rod": halves}, RATE_HZ)["rod"]

    np.testing.assert_allclose(momentum - [0, 1.5 / 12, 0], 0, atol=1e-5)


def test_the_walkers_axes_follow_the_heading_and_ignore_a_forward_lean():
    heading = spinning([0, 0, 1.0])
    leaning = heading @ Rotation.from_euler("y", 25, degrees=True).as_matrix()
    trunk = Segment(1.0, np.zeros((len(TIME_S), 3)), leaning, np.ones(3))

    np.testing.assert_allclose(walker_axes(trunk), heading, atol=1e-12)


def test_the_segments_weigh_as_much_as_the_body():
    groups = segment_groups(read_bodies(simulated_bvh(0, 1.0))[0])

    assert sum(part.mass for group in groups.values() for part in group) == pytest.approx(1)


@pytest.mark.parametrize("trial", ["HC002D_Straight", "HC036A_Turn"])
def test_the_centre_of_mass_moves_with_vicons(shared_data, trial):
    errors_mm = centre_errors_mm(shared_data / f"mocap/plug_in_gait/{trial}.c3d.gz")

    assert np.linalg.norm(errors_mm, axis=1).mean() < 35
    assert errors_mm.std(axis=0).max() < 5


def test_the_limbs_momentum_follows_opensims(shared_data):
    pairs = opensim_pairs(shared_data / "mocap/opensim")
    del pairs["trunk"]

    for ours, theirs in pairs.values():
        assert min(np.corrcoef(ours[:, at], theirs[:, at])[0, 1] for at in range(3)) > 0.9
        assert np.linalg.norm(ours) == pytest.approx(np.linalg.norm(theirs), rel=0.2)
