"""One motion with a closed form, and the means to write it as a file."""

import io
import zipfile
from dataclasses import dataclass

import numpy as np
import openpyxl
import pytest
import xlwt

from scoring.findings import UnusableRecording
from scoring.inputs import Attempt, Hints, SourceFile
from scoring.readers import read_recording
from scoring.standing.assessment import ASSESSMENT

G = 9.80665
PLAIN = "time_s,acc_x_mps2,acc_y_mps2,acc_z_mps2,gyro_x_radps,gyro_y_radps,gyro_z_radps"


@dataclass
class Motion:
    time_s: np.ndarray
    up: np.ndarray
    gyro: np.ndarray
    quaternion: np.ndarray  # w, x, y, z; sensor to earth
    euler: np.ndarray  # roll, pitch, yaw

    @property
    def acc(self):
        return G * self.up


def sway(time_s, fast_hz=1.1):
    """A sensor with y up, that rolls about x and pitches about y by a degree or so."""
    time_s = np.asarray(time_s, dtype=float)

    def waves(*parts):
        angle = sum(size * np.sin(2 * np.pi * hz * time_s) for size, hz in parts)
        rate = sum(size * 2 * np.pi * hz * np.cos(2 * np.pi * hz * time_s) for size, hz in parts)
        return angle, rate

    roll, roll_rate = waves((0.02, 0.23), (0.004, fast_hz))
    pitch, pitch_rate = waves((0.012, 0.37), (0.003, 0.8))
    roll = roll + 1.45
    up = [-np.sin(pitch), np.sin(roll) * np.cos(pitch), np.cos(roll) * np.cos(pitch)]
    gyro = [roll_rate, pitch_rate * np.cos(roll), -pitch_rate * np.sin(roll)]
    cr, sr, cp, sp = np.cos(roll / 2), np.sin(roll / 2), np.cos(pitch / 2), np.sin(pitch / 2)
    return Motion(
        time_s,
        np.column_stack(up),
        np.column_stack(gyro),
        np.column_stack([cr * cp, sr * cp, cr * sp, -sr * sp]),
        np.column_stack([roll, pitch, 0 * roll]),
    )


def even(rate_hz=50, duration_s=12):
    return np.arange(round(rate_hz * duration_s) + 1) / rate_hz


def table(header, *columns, separator=","):
    rows = np.column_stack(columns).tolist()
    lines = (separator.join(f"{value:.15g}" for value in row) for row in rows)
    return "\n".join([header, *lines]) + "\n"


def plain(time_s=None, stamps=None, header=PLAIN):
    motion = sway(even() if time_s is None else time_s)
    return table(header, motion.time_s if stamps is None else stamps, motion.acc, motion.gyro)


def as_files(content):
    named = content if isinstance(content, dict) else {"trial.csv": content}
    return [
        SourceFile(name, data.encode() if isinstance(data, str) else data)
        for name, data in named.items()
    ]


def read(content, **hints):
    return read_recording(as_files(content), Hints(**hints))


def refusal(content, **hints):
    with pytest.raises(UnusableRecording) as raised:
        read(content, **hints)
    return raised.value


def assert_is_the_sway(recording, start_s=0.0, tolerance=0.01):
    """Both signals match the closed form, within a share of their own variation."""
    truth = sway(recording.time_s + start_s)
    for found, true in ((recording.acc_mps2, truth.acc), (recording.gyro_radps, truth.gyro)):
        assert np.linalg.norm(found - true) < tolerance * np.linalg.norm(true - true.mean(axis=0))


def measures(content, **hints):
    attempt = Attempt("firm-feet_apart-eyes_open-head_still", Hints(**hints))
    found = ASSESSMENT.analyse(as_files(content), attempt).measures
    return {name: found[name] for name in ("rms_pitch_deg", "rms_roll_deg", "path_length_deg")}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def cells_of(text):
    header, *rows = (line.split(",") for line in text.splitlines())
    return [header, *([float(cell) for cell in row] for row in rows)]


def xlsx(sheets):
    workbook, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(buffer)
    return buffer.getvalue()


def xls(sheets):
    workbook, buffer = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    workbook.save(buffer)
    return buffer.getvalue()
