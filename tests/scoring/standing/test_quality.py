import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from benchmarks.known_sway import analyse, sines
from scoring.findings import UnusableRecording, Verdict
from scoring.motion.virtual_imu import ImuSamples, lower_back_mounting, plain_csv


def codes(analysis):
    return [finding.code for finding in analysis.quality.findings]


def refusal(content, **options):
    with pytest.raises(UnusableRecording) as caught:
        analyse(content, **options)
    assert caught.value.recording["duration_s"] > 0
    return caught.value


def without(samples, start_s, end_s):
    kept = (samples.time_s <= start_s) | (samples.time_s >= end_s)
    return ImuSamples(samples.time_s[kept], samples.acc_mps2[kept], samples.gyro_radps[kept])


@pytest.mark.parametrize("duration_s", [0.5, 2])
def test_a_moment_is_too_short(duration_s):
    assert refusal(sines(duration_s=duration_s).worn().as_csv()).code == "too_short"


def test_a_short_trial_needs_attention():
    analysis = analyse(sines(duration_s=6).worn().as_csv())
    assert (codes(analysis), analysis.quality.verdict) == (["too_short"], Verdict.ATTENTION)


def test_a_short_trial_with_a_step_out_is_data():
    assert codes(analyse(sines(duration_s=2).worn().as_csv(), step_outs=1)) == ["ended_early"]


def test_a_slow_sensor_is_flagged_and_a_very_slow_one_refused():
    assert codes(analyse(sines().worn(20).as_csv())) == []
    assert codes(analyse(sines().worn(12.5).as_csv())) == ["rate_too_low"]
    assert refusal(sines().worn(5).as_csv()).code == "rate_too_low"


def test_a_gap_is_named_and_adds_no_sway():
    sway = sines()
    analysis = analyse(without(sway.worn(bias_dps=3), 12, 15).as_csv())
    assert analysis.quality.as_json() == {
        "verdict": "attention",
        "findings": [{"code": "gap", "detail": "No samples from 12.0 s to 15.0 s."}],
    }
    seen_deg = sway.tilt_deg[(sway.time_s < 12) | (sway.time_s > 15)]
    assert analysis.measures["rms_deg"] == pytest.approx(np.hypot(*seen_deg.std(axis=0)), rel=0.05)


def test_a_recording_that_is_mostly_gap_is_refused():
    assert refusal(without(sines().worn(), 5, 25).as_csv()).code == "gap"


def test_a_sensor_propped_upright_is_not_worn():
    assert refusal(sines(size_deg=0).worn(bias_dps=2).as_csv()).code == "not_worn"


def test_constant_angles_are_not_worn():
    time_s = np.arange(1000) / 50
    content = plain_csv(time_s=time_s, pitch_deg=0 * time_s + 3, roll_deg=0 * time_s)
    assert refusal(content).code == "not_worn"


@pytest.mark.parametrize(("lean_deg", "expected"), [(40, []), (-40, []), (55, ["not_upright"])])
def test_a_belt_may_lean_40_degrees(lean_deg, expected):
    samples = sines().worn(mounting=lower_back_mounting(lean_deg=lean_deg))
    assert codes(analyse(samples.as_csv())) == expected


def test_a_level_sensor_is_refused_until_hints_explain_it():
    content = sines().worn(mounting=Rotation.identity()).as_csv()
    error = refusal(content)
    assert error.code == "not_upright"
    assert "forward_axis" in error.detail
    assert codes(analyse(content, up_axis="+z")) == ["wrong_mounting"]
    assert codes(analyse(content, forward_axis="+x")) == []


def test_an_up_axis_that_gravity_contradicts_is_reported():
    (finding,) = analyse(sines().worn().as_csv(), up_axis="-x").quality.findings
    assert finding.code == "wrong_mounting"
    assert "+y pointing up" in finding.detail
