import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from scoring.motion.virtual_imu import (
    SensorErrors,
    lower_back_mounting,
    trunk_orientation,
    virtual_imu,
)

TIME_S = np.arange(1000) / 100
UPRIGHT = trunk_orientation(0 * TIME_S, 0 * TIME_S)


@pytest.mark.parametrize(("spin_deg", "up"), [(0, [0, 1, 0]), (90, [1, 0, 0]), (180, [0, -1, 0])])
def test_a_still_sensor_reads_gravity_upwards(spin_deg, up):
    samples = virtual_imu(TIME_S, UPRIGHT, mounting=lower_back_mounting(spin_deg))
    assert samples.acc_mps2[0] == pytest.approx(9.80665 * np.array(up), abs=1e-9)


def test_a_sensor_on_a_roundabout_feels_its_rate_and_centripetal_force():
    orientation = trunk_orientation(0 * TIME_S, 0 * TIME_S, np.degrees(2 * TIME_S))
    position_m = orientation.apply([0.5, 0, 1])
    samples = virtual_imu(TIME_S, orientation, position_m, mounting=Rotation.identity())
    assert np.allclose(samples.gyro_radps, [0, 0, 2], atol=1e-4)
    assert np.allclose(samples.acc_mps2, [-(2**2) * 0.5, 0, 9.80665], atol=0.002)


def test_errors_have_the_given_bias_and_spread():
    errors = SensorErrors(gyro_noise_dps=0.2, gyro_bias_dps=(1, -2, 3))
    gyro_dps = np.degrees(virtual_imu(TIME_S, UPRIGHT, errors=errors).gyro_radps)
    assert gyro_dps.mean(axis=0) == pytest.approx([1, -2, 3], abs=0.03)
    assert gyro_dps.std(axis=0) == pytest.approx([0.2] * 3, rel=0.1)
