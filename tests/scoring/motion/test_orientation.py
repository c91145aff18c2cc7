import numpy as np
import pytest

from benchmarks.known_sway import sines
from benchmarks.sway_accuracy import turning_errors_deg
from scoring.motion.orientation import estimate_orientation


@pytest.mark.parametrize("bias_dps", [0, 5])
def test_real_turning_follows_optical_tracking(shared_data, bias_dps):
    assert turning_errors_deg(shared_data / "orientation", bias_dps)["ours"] < 0.4


@pytest.mark.parametrize("turn_deg", [0, 180])
def test_bias_is_found_whether_or_not_the_person_turns(turn_deg):
    sway = sines()
    yaw_deg = turn_deg * (1 + np.tanh(sway.time_s - 12)) / 2
    samples = sway.worn(50, bias_dps=5, yaw_deg=yaw_deg)
    found = estimate_orientation(samples.acc_mps2, samples.gyro_radps, 50)
    assert np.degrees(found.gyro_bias_radps) == pytest.approx([5, -5, 5], abs=0.1)
