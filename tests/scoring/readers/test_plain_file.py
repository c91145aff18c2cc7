import csv
import gzip

import numpy as np
import pytest

from tests.scoring.readers.motion import (
    PLAIN,
    G,
    assert_is_the_sway,
    even,
    plain,
    read,
    refusal,
    sway,
    table,
)


@pytest.mark.parametrize(("acc_suffix", "acc_size"), [("mps2", 1), ("g", G)])
@pytest.mark.parametrize(("gyro_suffix", "gyro_size"), [("radps", 1), ("dps", np.pi / 180)])
def test_every_suffix_is_converted(acc_suffix, acc_size, gyro_suffix, gyro_size):
    motion = sway(even())
    header = PLAIN.replace("mps2", acc_suffix).replace("radps", gyro_suffix)
    recording = read(table(header, motion.time_s, motion.acc / acc_size, motion.gyro / gyro_size))
    assert_is_the_sway(recording, tolerance=1e-9)
    assert (recording.format, recording.assumptions) == ("plain", ())
    assert (recording.sample_rate_hz, recording.duration_s) == pytest.approx((50, 12))


@pytest.mark.parametrize(
    ("names", "signal"),
    [("pitch_deg,roll_deg", "tilt_deg"), ("pitch_rate_dps,roll_rate_dps", "tilt_rate_dps")],
)
def test_pitch_and_roll_are_read_as_written(names, signal):
    time_s = even()
    values = np.column_stack([np.sin(time_s), 2 * np.cos(time_s)])
    recording = read(table(f"time_s,{names}", time_s, values))
    assert getattr(recording, signal) == pytest.approx(values)
    assert recording.acc_mps2 is None


def test_a_gzipped_file_is_read():
    assert_is_the_sway(read({"trial.csv.gz": gzip.compress(plain().encode())}))


def test_a_short_slow_file_is_read_and_left_for_quality_to_judge():
    recording = read(plain([0, 0.5, 1]))
    assert (recording.sample_rate_hz, recording.duration_s) == (2, 1)


def test_a_cell_of_text_is_named_by_row_and_column():
    lines = plain().splitlines()
    cells = lines[211].split(",")
    lines[211] = ",".join([*cells[:4], "n/a", *cells[5:]])
    detail = refusal("\n".join(lines)).detail
    assert detail.startswith("Row 212, column gyro_x_radps: 'n/a' is not a number.")


@pytest.mark.parametrize(
    ("content", "code", "words"),
    [
        ("", "no_samples", "trial.csv"),
        (PLAIN + "\n", "no_samples", "trial.csv"),
        (plain([0.0]), "too_short", "fewer than two"),
        (bytes(range(256)) * 9, "unsupported_format", "binary"),
        (gzip.compress(plain().encode())[:300], "damaged_file", "gzip"),
        (plain(header="a,b,c,d,e,f,h"), "unknown_columns", "'a', 'b'"),
        (plain(header=PLAIN.replace("gyro_z_radps", "other")), "missing_column", "no z column"),
        (plain(header=PLAIN.replace("time_s", "other")), "unknown_sample_rate", "sample_rate_hz"),
    ],
    ids=lambda value: value if len(value) < 24 else "",
)
def test_an_unusable_file_is_refused_with_its_cause(content, code, words):
    error = refusal(content)
    assert error.code == code
    assert words in error.detail


def test_core_motion_is_turned_to_point_up_and_its_gyro_keeps_its_own_clock():
    time_s = even()
    header = (
        "t_ms,userAccelerationX,userAccelerationY,userAccelerationZ,gravityX,gravityY,gravityZ,"
        "gyroX,gyroY,gyroZ,gyro_t_ms"
    )
    up, late_s = sway(time_s).up, time_s + 0.047
    recording = read(
        table(header, 1e3 * time_s, -0.1 * up, -0.9 * up, sway(late_s).gyro, 1e3 * late_s)
    )
    assert_is_the_sway(recording)
    assert recording.device_up == pytest.approx(sway(recording.time_s).up)


def test_real_standing_files_give_their_rate_duration_and_tilt(shared_data):
    with (shared_data / "standing/expected.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 20
    for row in rows:
        recording = read((shared_data / "standing" / row["file"]).read_bytes())
        assert recording.sample_rate_hz == pytest.approx(float(row["sample_rate_hz"]), rel=0.01)
        assert recording.duration_s == pytest.approx(float(row["duration_s"]), rel=0.01)
        assert (recording.acc_unit, recording.gyro_unit) == ("g", "rad/s")
        up = recording.device_up
        rms_deg = np.degrees(np.sqrt(up.var(axis=0).sum()))
        assert rms_deg == pytest.approx(float(row["device_rms_deg"]), rel=0.02, abs=0.001)
        assert recording.acc_mps2.mean(axis=0) == pytest.approx(G * up.mean(axis=0), abs=0.5)
