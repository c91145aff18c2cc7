from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from scoring.mocap.body import unit
from scoring.motion.virtual_imu import virtual_imu
from scoring.walking.levelling import excursion, level
from scoring.walking.simulator import Gait
from scoring.walking.virtual_sensors import PERFECT
from tests.scoring.walking.walkers import analyse, body, sensors

TIME_S = np.arange(2000) / 100


@pytest.mark.parametrize(("samples", "bias_dps", "within_deg"), [(300, 0, 2.5), (2000, 3, 1.5)])
def test_a_pendulums_tilt_is_found_from_mid_swing_and_despite_gyro_bias(
    samples, bias_dps, within_deg
):
    time_s = TIME_S[:samples]
    swing = Rotation.from_rotvec(np.outer(0.5 * np.sin(2 * np.pi * time_s + 0.4), [0, 1, 0]))
    imu = virtual_imu(time_s, swing, swing.apply([0, 0, -0.6]), mounting=Rotation.identity())

    levelled = level(imu.acc_mps2[:, None], imu.gyro_radps[:, None] + np.radians(bias_dps), 100)

    error = np.linalg.norm(levelled.axes[:, 0, 2] - swing.as_matrix()[:, 2], axis=1)
    assert np.degrees(error).mean() < within_deg


def test_the_excursion_of_a_sine_is_its_double_integral():
    path_m = 0.3 * np.sin(2 * np.pi * TIME_S)[:, None]

    position_m, velocity_mps = excursion(-((2 * np.pi) ** 2) * path_m, 100)

    middle = slice(500, -500)
    np.testing.assert_allclose(position_m[middle], path_m[middle], atol=0.003)
    assert velocity_mps[middle].max() == pytest.approx(0.6 * np.pi, rel=0.01)


def test_a_virtual_sensor_agrees_with_one_differentiated_another_way():
    walker = body()
    up = unit(walker.points["left_knee"] - walker.points["left_ankle"])
    forward = unit(np.cross(walker.directions["left_shank"], up))
    shank = Rotation.from_matrix(np.stack([forward, np.cross(up, forward), up], axis=2))
    ours = sensors(wear=PERFECT)["left_ankle"]

    other = virtual_imu(
        ours.time_s, shank, walker.points["left_ankle"], mounting=Rotation.identity()
    )

    np.testing.assert_allclose(ours.acc_mps2[10:-10], other.acc_mps2[10:-10], atol=0.15)
    np.testing.assert_allclose(ours.gyro_radps[10:-10], other.gyro_radps[10:-10], atol=0.05)


@pytest.mark.parametrize("mounting_deg", [15, 180, None])
def test_the_aligned_signals_do_not_depend_on_the_mounting(mounting_deg):
    square = analyse(sensors(wear=PERFECT)).signals
    askew = analyse(sensors(wear=replace(PERFECT, mounting_deg=mounting_deg))).signals

    for name, series in square.items():
        np.testing.assert_allclose(askew[name], series, atol=2e-3, err_msg=name)


@pytest.mark.parametrize("turn_dps", [0, 40])
def test_forward_is_forward_for_every_sensor_even_on_a_curve(turn_dps):
    gait = Gait(turn_dps=turn_dps)
    signals = analyse(sensors(gait)).signals

    turned_rad = signals["heading_rad"][325] - signals["heading_rad"][50]  # five strides
    assert np.degrees(turned_rad) == pytest.approx(5.5 * turn_dps, abs=8)
    facing = np.exp(1j * np.radians(turn_dps) * signals["time_s"])
    for site in ("left_wrist", "right_wrist", "left_ankle", "right_ankle", "c7"):
        true_mps2 = np.gradient(np.gradient(body(gait).points[site] @ [1, 1j, 0]))[::2] * 100**2
        found = signals[f"{site}_acc_forward_mps2"] + 1j * signals[f"{site}_acc_left_mps2"]
        true_mps2 = true_mps2 / facing
        off_deg = np.angle(np.vdot(true_mps2 - true_mps2.mean(), found), deg=True)
        assert abs(off_deg) < 15, site
