import json

import numpy as np
import pytest

from scoring.readers import limits
from tests.scoring.readers.motion import (
    PLAIN,
    assert_is_the_sway,
    even,
    read,
    refusal,
    sway,
    table,
    zipped,
)

MOTION = sway(even())
NAMES = PLAIN.split(",")
ROWS = np.column_stack([MOTION.time_s, MOTION.acc, MOTION.gyro])


def axes(pattern):
    return ",".join(pattern.format(axis) for axis in "xyz")


@pytest.mark.parametrize("gyro", ["r{}", "rot_{}", "rate_{}", "ω{}", "R{} (rad/s)", "other_{}"])
def test_three_columns_that_turn_with_gravity_are_the_gyroscope(gyro):
    assert_is_the_sway(read(table(f"time,ax,ay,az,{axes(gyro)}", ROWS)))


def test_three_columns_that_do_not_turn_with_gravity_are_left_alone():
    text = table("time,ax,ay,az,rx,ry,rz", MOTION.time_s, MOTION.acc, MOTION.euler)
    assert read(text).gyro_radps is None


@pytest.mark.parametrize(
    ("time", "acc", "gyro"),
    [
        ("时间", "加速度{}", "角速度{}"),
        ("Czas (s)", "Acceleration {}", "Gyroscope {}"),
        ("time", "Pelvis Accel Sensor {}", "Noraxon MyoMotion-Segments-Pelvis-Gyroscope-{}"),
    ],
)
def test_other_languages_and_long_names_are_read(time, acc, gyro):
    assert_is_the_sway(read(table(f"{time},{axes(acc)},{axes(gyro)}", ROWS)))


@pytest.mark.parametrize(
    "document",
    [
        {name: dict(enumerate(column)) for name, column in zip(NAMES, ROWS.T, strict=True)},
        {f"key{at}": dict(zip(NAMES, row, strict=True)) for at, row in enumerate(ROWS)},
        {"t": list(MOTION.time_s), "acc": MOTION.acc.T.tolist(), "gyro": MOTION.gyro.T.tolist()},
    ],
    ids=["data frame", "keyed rows", "one array per axis"],
)
def test_other_json_shapes_are_read(document):
    assert_is_the_sway(read(json.dumps(document)))


@pytest.mark.parametrize("column", ["node", "unheard_of"])
def test_rows_that_take_turns_between_sensors_are_not_one_sensor(column):
    rows = np.repeat(ROWS, 2, axis=0)
    rows[1::2, 1:4] = rows[1::2, [2, 1, 3]]
    text = table(f"{PLAIN},{column}", rows, np.arange(len(rows)) % 2)
    assert refusal(text).code == "several_sensors"


@pytest.mark.parametrize(("column", "value"), [(1, -999), (4, 0.7)])
def test_a_lone_wild_sample_is_left_out(column, value):
    rows = ROWS.copy()
    rows[300, column] = value
    recording = read(table(PLAIN, rows))
    assert_is_the_sway(recording)
    assert "wild" in " ".join(recording.assumptions)


def test_a_jolt_of_one_sample_is_kept():
    rows = ROWS.copy()
    rows[300, 2] = 30
    assert read(table(PLAIN, rows)).acc_mps2.max() == 30


def test_a_gyroscope_that_writes_zero_for_slow_turns_is_flagged():
    gyro = np.where(np.abs(MOTION.gyro) < 0.015, 0, MOTION.gyro)
    findings = read(table(PLAIN, MOTION.time_s, MOTION.acc, gyro)).findings
    assert "gyro_dead_band" in [finding.code for finding in findings]


def test_a_file_without_a_clock_is_still_described():
    described = refusal(table(",".join(NAMES[1:]), ROWS[:, 1:])).recording
    assert (described["acc_unit"], described["sample_rate_hz"]) == ("m/s2", None)


def test_text_and_json_values_have_limits_of_their_own():
    assert "bytes of text" in refusal(zipped({"a": b"1" * (limits.MAX_BYTES + 1)})).detail
    assert "JSON values" in refusal('{"a": [' + "1," * limits.MAX_JSON_VALUES + "1,1]}").detail


@pytest.mark.parametrize(("grouping", "decimal"), [(",", "."), (".", ",")])
def test_a_clock_with_grouped_thousands_is_read(grouping, decimal):
    lines = [";".join(["time_us", *NAMES[1:]])]
    for time_s, *values in ROWS.tolist():
        stamp = f"{round(677e6 + time_s * 1e6):,}".replace(",", grouping)
        lines.append(";".join([stamp, *(f"{value:.9f}".replace(".", decimal) for value in values)]))
    assert_is_the_sway(read("\n".join(lines)))
