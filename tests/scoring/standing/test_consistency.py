"""Files that read cleanly and would give a wrong number, and good ones that resemble them."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.known_sway import analyse, sines
from scoring.motion.clipping import clipped_rows
from tests.scoring.readers.motion import even, table
from tests.scoring.standing.test_quality import codes

TIME_S = even(50, 30)
ANGLES_DEG = np.column_stack([0.6 * np.sin(1.9 * TIME_S), 0.4 * np.sin(2.7 * TIME_S)])


@pytest.mark.parametrize(
    "wiring",
    [np.eye(3)[[2, 1, 0]], np.diag([1, 1, -1]), np.diag([0, 1, 1]), 2 * np.eye(3), np.eye(3) / 57],
    ids=["swapped", "mirrored", "dead axis", "doubled", "wrong unit"],
)
def test_a_gyroscope_that_contradicts_the_accelerometer_needs_review(wiring):
    samples = sines().worn()
    miswired = replace(samples, gyro_radps=samples.gyro_radps @ wiring)
    assert "sensors_disagree" in codes(analyse(miswired.as_csv()))


@pytest.mark.parametrize(
    ("angles_deg", "expected"),
    [
        (ANGLES_DEG.round(2), []),
        (ANGLES_DEG.round(1), ["coarse_angles"]),
        (ANGLES_DEG[np.arange(len(TIME_S)) // 5 * 5], ["coarse_angles"]),
        (ANGLES_DEG + np.array([85, 0]), ["wrong_mounting"]),
    ],
    ids=["fine", "rounded", "held", "near gimbal lock"],
)
def test_angles_that_cannot_give_true_measures_need_review(angles_deg, expected):
    assert (
        codes(analyse(table("time_s,pitch_deg,roll_deg", TIME_S, angles_deg).encode())) == expected
    )


@pytest.mark.parametrize(("bias_dps", "is_doubtful"), [(0, False), (0.07, True), (3, True)])
def test_a_drift_that_may_be_lean_or_bias_needs_review(bias_dps, is_doubtful):
    rates_dps = np.gradient(ANGLES_DEG, TIME_S, axis=0) + np.array([bias_dps, 0])
    found = codes(analyse(table("time_s,pitch_rate_dps,roll_rate_dps", TIME_S, rates_dps).encode()))
    assert ("uncertain_drift" in found) == is_doubtful


def test_a_noisy_gyroscope_that_holds_for_a_second_is_frozen():
    samples = sines().worn()
    samples.gyro_radps[1000:1100] = 0
    assert codes(analyse(samples.as_csv())) == ["frozen"]


def test_walking_with_a_level_trunk_is_walking():
    samples = sines().worn()
    bounce = 1 + 0.25 * np.sin(2 * np.pi * 1.9 * samples.time_s)
    walk = replace(samples, acc_mps2=samples.acc_mps2 * bounce[:, None])
    assert "walking" in codes(analyse(walk.as_csv()))


def test_the_rounded_crest_of_a_slow_wave_is_not_clipping():
    lean = np.radians(3) * np.sin(2 * np.pi * 0.1 * TIME_S)
    assert not clipped_rows(9.81 * np.column_stack([np.sin(lean), np.cos(lean)]).round(6)).any()
