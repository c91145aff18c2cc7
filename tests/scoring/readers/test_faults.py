"""What goes wrong in real files: missing units, missing sensors, and unreliable rows."""

import numpy as np
import pytest

from scoring.inputs import Hints
from scoring.readers import read_sensors
from tests.scoring.readers.exports import names
from tests.scoring.readers.motion import (
    PLAIN,
    as_files,
    assert_is_the_sway,
    even,
    plain,
    read,
    refusal,
    sway,
    table,
    zipped,
)

M = sway(even())
BARE = "time_s,ax,ay,az,gx,gy,gz"
NOISE = np.random.default_rng(3).normal(0, 0.01, (2, *M.up.shape))
SITES = ("left_wrist", "right_wrist", "left_ankle", "right_ankle", "c7")


def test_a_gyro_unit_that_the_motion_does_not_show_is_asked_for():
    still = table(BARE, M.time_s, [0, 9.8, 0] + NOISE[0], NOISE[1] / 5)
    error = refusal(still)
    assert "Send gyro_unit" in error.detail
    assert [error.recording[key] for key in ("sample_rate_hz", "duration_s")] == [50, 12]
    assert read(still, gyro_unit="deg/s").gyro_radps == pytest.approx(np.radians(NOISE[1] / 5))


@pytest.mark.parametrize(
    ("acc", "gyro", "hint"),
    [(M.up, M.gyro, {"acc_unit": "g"}), (M.acc, np.degrees(M.gyro), {"gyro_unit": "deg/s"})],
)
def test_a_label_that_physics_contradicts_is_refused_until_a_hint_settles_it(acc, gyro, hint):
    text = table(PLAIN, M.time_s, acc, gyro)
    assert "send {} {}".format(*next(iter(hint.items()))) in refusal(text).detail
    assert_is_the_sway(read(text, **hint))


@pytest.mark.parametrize(("acc", "gyro"), [(16384 * M.up, M.gyro), (M.acc, 7506 * M.gyro)])
def test_raw_counts_are_refused(acc, gyro):
    assert "raw counts" in refusal(table(BARE, M.time_s, acc, gyro), gyro_unit="deg/s").detail


def test_a_gyro_of_the_opposite_sign_is_reversed_and_flagged():
    recording = read(table(PLAIN, M.time_s, M.acc, -M.gyro))
    assert_is_the_sway(recording)
    assert [finding.code for finding in recording.findings] == ["gyro_reversed"]


def test_a_decimal_mark_lost_in_a_spreadsheet_is_refused():
    acc = M.acc.copy()
    acc[100:110, 1] *= 1000
    assert refusal(table(PLAIN, M.time_s, acc, M.gyro)).code == "impossible_value"


@pytest.mark.parametrize("tick_hz", [50, 32768, 3000])
def test_a_clock_in_unknown_ticks_needs_the_rate(tick_hz):
    text = plain(stamps=even() * tick_hz, header=PLAIN.replace("time_s", "timestamp"))
    assert "Send sample_rate_hz" in refusal(text).detail
    assert_is_the_sway(read(text, sample_rate_hz=50))


@pytest.mark.parametrize(("name", "scale"), [("time_s", 1e3), ("time_ms", 1)])
def test_a_clock_with_the_wrong_label_needs_the_rate(name, scale):
    text = plain(stamps=even() * scale, header=PLAIN.replace("time_s", name))
    assert "sample_rate_hz" in refusal(text).detail
    assert_is_the_sway(read(text, sample_rate_hz=50))


def test_a_long_pause_is_refused_without_filling_it():
    error = refusal(plain(stamps=even() + 3000 * (even() > 6)))
    assert (error.code, error.recording["duration_s"]) == ("gap", 3012)


def test_a_rate_hint_does_not_override_a_clock_with_a_unit():
    recording = read(plain(), sample_rate_hz=100)
    assert recording.sample_rate_hz == pytest.approx(50)
    assert "not sample_rate_hz 100" in recording.assumptions[0]


@pytest.mark.parametrize("period", [256, 65536])
def test_a_counter_that_wraps_and_skips_keeps_time(period):
    kept = np.delete(np.arange(601), np.arange(200, 230))
    header = PLAIN.replace("time_s", "counter")
    recording = read(plain(kept / 50, (kept - 90) % period, header), sample_rate_hz=50)
    assert recording.duration_s == pytest.approx(12)
    assert np.array(recording.gaps_s) == pytest.approx(np.array([[3.98, 4.6]]))


def test_one_backward_step_is_not_a_wrap():
    order = np.arange(601)
    order[[300, 301]] = 301, 300
    assert_is_the_sway(read(plain(order / 50)))


@pytest.mark.parametrize("size", [2, 5, 20])
@pytest.mark.parametrize("late_s", [0, 0.01])
def test_packets_that_share_a_stamp_are_spread_and_a_lost_one_is_a_gap(size, late_s):
    places = np.delete(np.arange(600), np.arange(200, 240))
    late_s = np.random.default_rng(4).uniform(0, late_s, 600)[places // size]
    recording = read(plain(places / 50, places // size * size / 50 + late_s))
    assert recording.sample_rate_hz == pytest.approx(50, rel=0.005)
    assert np.array(recording.gaps_s) == pytest.approx(np.array([[3.98, 4.8]]), abs=0.03)
    before = recording.time_s < 3.9
    assert recording.gyro_radps[before] == pytest.approx(M.gyro[: before.sum()], abs=0.002)


def test_clipping_is_timed_before_resampling():
    time_s = even() + np.random.default_rng(6).uniform(0, 0.004, 601)
    gyro = sway(time_s).gyro
    gyro[:, 0] = np.minimum(gyro[:, 0] + 8 * np.exp(-np.square((time_s - 6) / 0.2)), 4.36)
    recording = read(table(PLAIN, time_s, M.acc, gyro))
    assert recording.clipped_s == pytest.approx(time_s[gyro[:, 0] == 4.36], abs=0.01)
    assert read(plain()).clipped_s == ()


def test_rows_written_twice_count_once():
    recording = read(plain(np.repeat(even(), 2)))
    assert recording.sample_rate_hz == pytest.approx(50)
    assert_is_the_sway(recording)


def test_zero_rows_and_a_start_up_spike_are_left_out():
    acc, gyro = M.acc.copy(), M.gyro.copy()
    acc[[0, 1, 300]], gyro[0] = 0, 2.0
    assert_is_the_sway(read(table(PLAIN, M.time_s, acc, gyro)), start_s=0.04)


@pytest.mark.parametrize("ending", ["12.02,0.1,9", "12.02,0.1,9.7,1.1,0,0,1.5e", "12.0"])
def test_a_last_row_cut_short_is_left_out(ending):
    recording = read(plain() + ending)
    assert recording.duration_s == pytest.approx(12)
    assert_is_the_sway(recording)


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("qx,qy,qz,qw", np.roll(M.quaternion, -1, axis=1) * np.resize([1, -1], 601)[:, None]),
        ("Quat_q0,Quat_q1,Quat_q2,Quat_q3", M.quaternion),
        ("W,X,Y,Z", M.quaternion * [1, -1, -1, -1]),
        ("Roll (deg),Pitch (deg),Yaw (deg)", np.degrees(M.euler)),
        ("Mat[3][1],Mat[3][2],Mat[3][3]", M.up),
        ("gravity_x,gravity_y,gravity_z", M.acc),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_device_orientation_alone_gives_the_vertical(header, values):
    assert read(table(f"Time (s),{header}", M.time_s, values)).device_up == pytest.approx(M.up)


@pytest.mark.parametrize("values", [M.quaternion * [1, -1, -1, -1], np.roll(M.quaternion, -1, 1)])
def test_the_accelerometer_shows_how_a_quaternion_is_meant(values):
    recording = read(table("time_s,ax,ay,az,q0,q1,q2,q3", M.time_s, M.acc, values))
    assert recording.device_up == pytest.approx(M.up)


def test_a_yaw_column_does_not_change_what_pitch_and_roll_mean():
    tilt = np.degrees(M.gyro)
    recording = read(table("time_s,pitch_deg,roll_deg,yaw_deg", M.time_s, tilt))
    assert recording.tilt_deg == pytest.approx(tilt[:, :2])


def test_angles_without_a_unit_are_not_guessed():
    assert refusal(table("time_s,pitch,roll", M.time_s, M.gyro[:, :2])).code == "unknown_angle_unit"


@pytest.mark.parametrize("size", [0.1, 60])
def test_acceleration_without_gravity_is_refused_for_that_reason(size):
    error = refusal(table("time_s,acc_x,acc_y,acc_z", M.time_s, size * NOISE[0]))
    assert (error.code, error.recording["sample_rate_hz"]) == ("no_gravity", 50)


def test_files_from_different_recordings_are_refused():
    files = {
        "acc.csv": table("time_s,x,y,z", M.time_s, M.acc),
        "gyro.csv": table("time_s,x,y,z", M.time_s + 100, M.gyro),
    }
    assert refusal(files).code == "clocks_differ"


def side_by_side():
    header = ",".join(f"{site}_{name}" for site in SITES for name in PLAIN.split(",")[1:])
    signals = (np.hstack([M.acc, M.gyro + number]) for number in range(5))
    return table(f"time_s,{header}", M.time_s, *signals)


def file_each():
    return {
        f"walk 3/{site}.csv": table(PLAIN, M.time_s, M.acc, M.gyro + number)
        for number, site in enumerate(SITES)
    }


def file_per_quantity():
    return {
        f"{site}_{name}_{number}{len(name)}.csv": table(
            f"time_s,{names('{} ' + unit)}", M.time_s, values
        )
        for number, site in enumerate(SITES)
        for name, unit, values in (("acc", "(m/s2)", M.acc), ("gyro", "(rad/s)", M.gyro + number))
    }


def sensor_column():
    rows = [
        f"{row},{name[7:-4]}" for name, text in file_each().items() for row in text.splitlines()[1:]
    ]
    return "\n".join([f"{PLAIN},sensor", *rows])


@pytest.mark.parametrize(
    "write",
    [side_by_side, file_each, lambda: zipped(file_each()), file_per_quantity, sensor_column],
)
def test_several_sensors_are_told_apart(write):
    content = write()
    recordings = read_sensors(as_files(content), Hints())
    assert [recording.sensor for recording in recordings] == list(SITES)
    for number, recording in enumerate(recordings):
        assert recording.gyro_radps == pytest.approx(M.gyro + number)
    error = refusal(content)
    assert "Send sensor" in error.detail
    assert error.recording["duration_s"] == 12
    assert read(content, sensor="Left Ankle").gyro_radps == pytest.approx(M.gyro + 2)
    assert refusal(content, sensor="wrist").code == "unknown_sensor"


def test_labels_of_phases_are_not_sensors():
    header, *rows = plain().splitlines()
    rows = [f"{row},{'rest' if at < 300 else 'task'}" for at, row in enumerate(rows)]
    assert read("\n".join([f"{header},type", *rows])).duration_s == pytest.approx(12)
