"""The way in: files and hints to recordings."""

from collections.abc import Sequence

import numpy as np

from scoring.findings import UnusableRecording
from scoring.inputs import Hints, SourceFile
from scoring.readers.assembly import assemble
from scoring.readers.containers import Unpacker
from scoring.readers.sensors import Sensor, choose_sensor, group_by_sensor
from scoring.readers.streams import Stream, read_streams
from scoring.readers.table import find_table
from scoring.recording import Recording


def read_recording(files: Sequence[SourceFile], hints: Hints) -> Recording:
    """Read one sensor's recording. Raises UnusableRecording, with the cause, when it cannot."""
    with np.errstate(all="ignore"):
        return assemble(choose_sensor(_find_sensors(files), hints.sensor), hints)


def read_sensors(files: Sequence[SourceFile], hints: Hints) -> list[Recording]:
    """Read every sensor in the files. Adding `clock_origin_s` to `time_s` aligns them."""
    with np.errstate(all="ignore"):
        return [assemble(sensor, hints) for sensor in _find_sensors(files)]


def _find_sensors(files: Sequence[SourceFile]) -> list[Sensor]:
    streams: list[Stream] = []
    unrecognised: list[UnusableRecording] = []
    for sheet in Unpacker().sheets(files):
        if (table := find_table(sheet)) is None:
            continue
        try:
            streams += read_streams(table)
        except UnusableRecording as error:
            if error.code != "unknown_columns":
                raise
            unrecognised.append(error)  # an export may hold notes and other sensors too
    if streams:
        return group_by_sensor(streams)
    if unrecognised:
        raise unrecognised[0]
    names = ", ".join(file.name for file in files[:5]) or "The upload"
    raise UnusableRecording(
        "no_samples",
        f"{names} holds no rows of motion samples. Check that the sensor was recording, and "
        "send its export.",
    )
