from dataclasses import replace

import numpy as np
import pytest

from scoring.findings import UnusableRecording
from scoring.inputs import SourceFile
from scoring.motion.virtual_imu import ImuSamples, plain_csv
from scoring.walking.assessment import ASSESSMENT
from scoring.walking.names import SITES
from scoring.walking.simulator import Gait
from scoring.walking.sites import site_of
from tests.scoring.walking.walkers import WALKING, analyse, files_of, sensors

NAMINGS = [
    SITES,
    ("wrist_l", "wrist_r", "ankle_l", "ankle_r", "neck"),
    ("LeftWrist", "RightWrist", "LeftAnkle", "RightAnkle", "C7"),
    ("lwrist", "rwrist", "lankle", "rankle", "upper_back"),
    ("walk2-L-Wrist", "walk2-R-Wrist", "walk2-L-Shank", "walk2-R-Shank", "walk2-C7"),
    ("Left forearm", "Right forearm", "Left shin", "Right shin", "Trunk"),
]


def cut(imu, kept):
    return ImuSamples(imu.time_s[kept], imu.acc_mps2[kept], imu.gyro_radps[kept])


def refusal(by_name):
    with pytest.raises(UnusableRecording) as caught:
        analyse(by_name)
    return caught.value


def codes(analysis):
    return [finding.code for finding in analysis.quality.findings]


@pytest.fixture(scope="module")
def usual():
    return analyse(sensors())


@pytest.mark.parametrize("stride_s", [0.9, 1.1, 1.5])
def test_strides_have_the_simulated_period_and_start_as_the_left_heel_lands(stride_s):
    analysis = analyse(sensors(Gait(stride_s=stride_s)))

    assert analysis.measures["stride_time_s"] == pytest.approx(stride_s, rel=0.01)
    assert analysis.measures["cadence_steps_per_min"] == pytest.approx(120 / stride_s, rel=0.01)
    starts = np.array([stride["start_s"] for stride in analysis.events["strides"]]) / stride_s
    np.testing.assert_allclose(starts, np.arange(1, int(8 / stride_s)), atol=0.08)


def test_a_plain_walk_has_no_findings(usual):
    assert codes(usual) == []
    assert usual.recording["analysed_s"] == [0, 8]


@pytest.mark.parametrize("names", NAMINGS, ids=lambda names: names[0])
@pytest.mark.parametrize("as_one_file", [False, True])
def test_sites_are_known_by_the_names_that_people_use(usual, names, as_one_file):
    named = dict(reversed(list(zip(names, sensors().values(), strict=True))))
    files = files_of(named)
    if as_one_file:
        columns = {
            f"{name}_{quantity}_{axis}_{unit}": values[:, at]
            for name, imu in named.items()
            for quantity, unit, values in (
                ("acc", "mps2", imu.acc_mps2),
                ("gyro", "radps", imu.gyro_radps),
            )
            for at, axis in enumerate("xyz")
        }
        files = [SourceFile("walk.csv", plain_csv(time_s=named[names[0]].time_s, **columns))]

    signals = ASSESSMENT.analyse(files, WALKING).signals

    np.testing.assert_array_equal(list(signals.values()), list(usual.signals.values()))


@pytest.mark.parametrize("name", ["wrist", "left", "left_upper_arm", "t10", "c70", "left_foot"])
def test_a_name_that_leaves_the_site_open_is_not_guessed(name):
    assert site_of(name) is None


def test_sensors_with_their_own_rates_and_starts_are_put_on_one_clock(usual):
    worn = {site: replace(imu, time_s=imu.time_s + 1.7e9) for site, imu in sensors().items()}
    worn["left_wrist"] = cut(worn["left_wrist"], slice(50, None, 2))

    analysis = analyse(worn)

    assert analysis.recording["analysed_s"] == pytest.approx([0.5, 8], abs=0.03)
    ours, theirs = (a.signals["left_wrist_gyro_left_radps"] for a in (analysis, usual))
    np.testing.assert_allclose(ours[20:300], theirs[45:325], atol=0.05)


def test_a_missing_site_is_named():
    worn = sensors()
    worn["sensor5"] = worn.pop("right_ankle")

    refused = refusal(worn)

    assert refused.code == "missing_site"
    assert "no sensor for: right ankle" in refused.detail
    assert refused.recording["sample_rate_hz"] == 100


@pytest.mark.parametrize("second_name", ["wrist_l", "left_wrist_2", "left_wrist"])
def test_a_doubled_site_is_named(second_name):
    files = files_of(sensors()) + files_of({second_name: sensors(seed=1)["left_wrist"]})

    with pytest.raises(UnusableRecording, match=r"left.wrist") as caught:
        ASSESSMENT.analyse(files, WALKING)

    assert caught.value.code == "doubled_site"


def test_one_sensors_file_under_two_names_is_refused():
    assert refusal(sensors() | {"right_ankle": sensors()["left_ankle"]}).code == "doubled_site"


def test_clocks_that_do_not_overlap_are_refused():
    worn = sensors()
    worn["c7"] = replace(worn["c7"], time_s=worn["c7"].time_s + 100)

    refused = refusal(worn)

    assert refused.code == "clocks_do_not_overlap"
    assert "C7 sensor starts 92.0 s after" in refused.detail


def test_standing_still_is_not_walking():
    rng, time_s = np.random.default_rng(0), np.arange(800) / 100
    still = {
        site: ImuSamples(
            time_s, rng.normal([0, 0, 9.8], 0.05, (800, 3)), rng.normal(0, 0.01, (800, 3))
        )
        for site in SITES
    }

    assert refusal(still).code == "no_walking"


def test_legs_that_swing_together_are_not_walking():
    assert refusal(sensors() | {"right_ankle": sensors(seed=1)["left_ankle"]}).code == "no_walking"


def test_a_sensor_left_on_the_table_is_named():
    worn = sensors()
    worn["left_wrist"].gyro_radps[:] = np.random.default_rng(0).normal(0, 0.003, (801, 3))

    assert "left wrist sensor lies still" in refusal(worn).detail


def test_the_neck_sensor_on_an_ankle_is_refused():
    worn = sensors()

    assert (
        refusal(worn | {"c7": worn["left_ankle"], "left_ankle": worn["c7"]}).code
        == "sites_mixed_up"
    )


def test_a_wrist_sensor_on_an_ankle_is_refused():
    worn = sensors()
    mixed = worn | {"left_wrist": worn["left_ankle"], "left_ankle": worn["left_wrist"]}

    assert refusal(mixed).code == "sites_mixed_up"


@pytest.mark.parametrize("joint", ["wrist", "ankle"])
def test_swapped_sides_are_pointed_out(joint):
    worn, left, right = sensors(), f"left_{joint}", f"right_{joint}"

    assert "sides_swapped" in codes(analyse(worn | {left: worn[right], right: worn[left]}))


def test_strides_near_a_gap_are_left_out():
    worn = sensors()
    worn["left_ankle"] = cut(worn["left_ankle"], np.r_[:100, 150:801])

    analysis = analyse(worn)

    assert "gap" in codes(analysis)
    assert min(stride["start_s"] for stride in analysis.events["strides"]) > 3.5


def test_a_gyroscope_at_its_limit_is_pointed_out():
    worn = sensors()
    limit_radps = 0.7 * np.abs(worn["left_ankle"].gyro_radps).max()
    worn["left_ankle"].gyro_radps.clip(-limit_radps, limit_radps, out=worn["left_ankle"].gyro_radps)

    assert "clipped" in codes(analyse(worn))
