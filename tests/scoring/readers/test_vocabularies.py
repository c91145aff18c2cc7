import csv
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from scoring.findings import UnusableRecording
from tests.scoring.readers.exports import FORMATS, names
from tests.scoring.readers.motion import (
    assert_is_the_sway,
    even,
    measures,
    plain,
    read,
    sway,
    table,
)

each_export = pytest.mark.parametrize("export", FORMATS, ids=lambda export: export.__name__)
MOTION = sway(even(50, 16))
REFERENCE = measures(plain(MOTION.time_s))


def mounted(turn_deg):
    """The sensor flat on the back, turned about its own z axis."""
    turn = Rotation.from_euler("z", turn_deg, degrees=True)
    return replace(MOTION, up=turn.apply(MOTION.up), gyro=turn.apply(MOTION.gyro))


def test_the_reference_has_the_closed_form_sway():
    assert REFERENCE["rms_pitch_deg"] == pytest.approx(np.degrees(MOTION.euler[:, 0].std()), 0.02)
    assert REFERENCE["rms_roll_deg"] == pytest.approx(np.degrees(MOTION.euler[:, 1].std()), 0.02)


@each_export
def test_an_export_gives_back_its_signals(export):
    recording = read(export(MOTION))
    assert recording.format == FORMATS[export]
    assert (recording.sample_rate_hz, recording.duration_s) == pytest.approx((50, 16), rel=0.005)
    assert recording.findings == ()
    assert_is_the_sway(recording)


@each_export
@settings(max_examples=3, derandomize=True, deadline=None, database=None)
@given(turn_deg=st.integers(1, 359))
def test_an_export_gives_the_same_measures_in_any_mounting(export, turn_deg):
    assert measures(export(mounted(turn_deg))) == pytest.approx(REFERENCE, rel=0.01)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    acc_name=st.sampled_from(["a{}", "acc_{}", "Accel{}", "{}_acc", "ACCELEROMETER {}"]),
    gyro_name=st.sampled_from(["g{}", "gyr_{}", "Gyro {}", "angular_velocity.{}", "omega{}"]),
    acc_unit=st.sampled_from([(" (m/s^2)", 9.80665), (" [g]", 1), ("_mg", 1e3)]),
    gyro_unit=st.sampled_from([(" [rad/s]", 1), (" (°/s)", 57.29578), ("_dps", 57.29578)]),
    time_unit=st.sampled_from([(" (s)", 1), ("_ms", 1e3), (" [µs]", 1e6), ("_ns", 1e9)]),
    labelled=st.booleans(),
    sign=st.sampled_from([1, -1]),
    turn_deg=st.integers(0, 359),
)
def test_an_unknown_logger_gives_the_same_measures_in_any_unit(
    acc_name, gyro_name, acc_unit, gyro_unit, time_unit, labelled, sign, turn_deg
):
    motion = mounted(turn_deg)
    time, acc, gyro = (unit if labelled else "" for unit, _ in (time_unit, acc_unit, gyro_unit))
    text = table(
        f"time{time},{names(acc_name + acc, 'xyz')},{names(gyro_name + gyro, 'xyz')}",
        motion.time_s * time_unit[1],
        motion.up * acc_unit[1] * sign,
        motion.gyro * gyro_unit[1],
    )
    assert measures(text) == pytest.approx(REFERENCE, rel=0.01)


def test_real_exports_give_their_rate_duration_and_units(shared_data):
    with (shared_data / "devices/expected.csv").open() as file:
        rows = list(csv.DictReader(file))
    outcomes = {row["file"]: outcome(shared_data / "devices", row) for row in rows}
    refused = {name.split("/")[0]: words for name, words in outcomes.items() if words}
    assert len(rows) == 30
    assert refused.keys() == {"axivity_ax6", "delsys_trigno", "opensense_sto"}
    assert all(name.split("_")[0] in words.lower() for name, words in refused.items())


def outcome(folder, row):
    """The refusal's message, or nothing when the file is read as expected."""
    path = folder / row["file"]
    files, hints = {path.name: path.read_bytes()}, {}
    for hint, value in (("sample_rate_hz", 100), ("sensor", "Static"), (None, None)):
        try:
            recording = read(files, **hints)
            break
        except UnusableRecording as error:
            if error.code == "unsupported_format":
                return error.detail.removeprefix(path.name)
            if hint is None:
                raise
            if f"Send {hint}" in error.detail:
                hints[hint] = value
    assert ("sample_rate_hz" in hints) == (not row["sample_rate_hz"])
    for name in ("sample_rate_hz", "duration_s"):
        if row[name]:
            assert recording.as_json()[name] == pytest.approx(float(row[name]), rel=0.02), path
    for name in ("acc_unit", "gyro_unit"):
        assert getattr(recording, name) == (row[name].replace("^", "") or None), path
    return None
