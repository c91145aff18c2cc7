"""Signals on a grid, as the file held them, become a Recording's signals in fixed units."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from scoring.arrays import Floats
from scoring.findings import UnusableRecording
from scoring.inputs import Hints
from scoring.readers import units
from scoring.readers.attitude import normalised
from scoring.readers.streams import Stream
from scoring.readers.vocabulary import ACC_UNITS_MPS2, GYRO_UNITS_RADPS, Quantity
from scoring.recording import Recording

Streams = Mapping[Quantity, Stream]
Signals = Mapping[Quantity, Floats]


def convert(
    recording: Recording, streams: Streams, signals: Signals, hints: Hints, notes: list[str]
) -> Recording:
    recording = _with_acceleration(recording, streams, signals, hints, notes)
    recording = _with_orientation(recording, streams, signals, notes)
    if Quantity.GYRO in streams:
        recording = _with_gyro(recording, streams[Quantity.GYRO], signals, hints, notes)
    return _with_tilt(recording, streams, signals, hints)


def _with_acceleration(
    recording: Recording, streams: Streams, signals: Signals, hints: Hints, notes: list[str]
) -> Recording:
    parts = [Quantity.ACC] if Quantity.ACC in streams else [Quantity.LINEAR_ACC, Quantity.GRAVITY]
    if not all(part in streams for part in parts):
        return recording
    stream = streams[parts[0]]
    acc = np.sum([signals[part] for part in parts], axis=0)
    unit = units.choose_acc_unit(
        units.typical_size(acc), stream.unit, hints.acc_unit, stream.device.acc_unit, notes
    )
    if unit is None:
        raise UnusableRecording(
            "no_gravity", "The acceleration has no gravity in it. Export the raw accelerometer."
        )
    sign = -1 if stream.device.acc_points_down else 1
    return replace(recording, acc_mps2=acc * (sign * ACC_UNITS_MPS2[unit]), acc_unit=unit)


def _with_orientation(
    recording: Recording, streams: Streams, signals: Signals, notes: list[str]
) -> Recording:
    up = None
    if Quantity.GRAVITY in streams:
        sign = -1 if streams[Quantity.GRAVITY].device.acc_points_down else 1
        up = sign * signals[Quantity.GRAVITY]
    elif Quantity.QUATERNION in streams:
        up = signals[Quantity.QUATERNION]
    if up is None:
        return recording
    up, acc = normalised(up), recording.acc_mps2
    if acc is not None and np.vdot(up, normalised(acc)) < -0.9 * len(up):
        acc = -acc
        notes.append(
            "Acceleration has Apple's sign, opposite to the orientation's; it was reversed."
        )
    return replace(recording, device_up=up, acc_mps2=acc)


def _with_gyro(
    recording: Recording, stream: Stream, signals: Signals, hints: Hints, notes: list[str]
) -> Recording:
    gyro = signals[Quantity.GYRO]
    up = recording.acc_mps2 if recording.device_up is None else recording.device_up
    turning = (
        units.Turning(0, 0) if up is None else units.compare_turning(up, gyro, recording.step_s)
    )
    unit = units.choose_gyro_unit(
        turning, stream.unit, hints.gyro_unit, stream.device.gyro_unit, notes
    )
    return replace(recording, gyro_radps=gyro * GYRO_UNITS_RADPS[unit], gyro_unit=unit)


def _with_tilt(recording: Recording, streams: Streams, signals: Signals, hints: Hints) -> Recording:
    if Quantity.TILT in streams:
        tilt = signals[Quantity.TILT]
        is_radians = streams[Quantity.TILT].unit == "rad"
        recording = replace(recording, tilt_deg=np.degrees(tilt) if is_radians else tilt)
    if Quantity.TILT_RATE in streams:
        stated = streams[Quantity.TILT_RATE].unit
        unit = units.choose_gyro_unit(units.Turning(0, 0), stated, hints.gyro_unit, None, [])
        rate_dps = np.degrees(signals[Quantity.TILT_RATE] * GYRO_UNITS_RADPS[unit])
        recording = replace(recording, tilt_rate_dps=rate_dps, gyro_unit=unit)
    return recording
