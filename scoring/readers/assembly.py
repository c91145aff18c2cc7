"""One sensor's streams become one Recording."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from scoring.arrays import Floats
from scoring.findings import Finding, UnusableRecording
from scoring.inputs import Hints
from scoring.readers.attitude import up_vectors
from scoring.readers.cleaning import real_rows
from scoring.readers.clocks import Clock, to_seconds
from scoring.readers.conversion import convert
from scoring.readers.resampling import common_grid, resample
from scoring.readers.sensors import Sensor
from scoring.readers.streams import Stream
from scoring.readers.timeline import Timeline, build_timeline
from scoring.readers.vocabulary import Quantity
from scoring.recording import Recording

ORIENTATIONS = (Quantity.QUATERNION, Quantity.MATRIX, Quantity.EULER)
_NOTABLE_LOSS = 0.1


def assemble(sensor: Sensor, hints: Hints) -> Recording:
    notes: list[str] = []
    streams = _needed(sensor.streams)
    timelines = _timelines(streams, hints, notes)
    lead = next(iter(timelines.values()))
    recording = Recording(
        format=next(iter(streams.values())).device.format,
        sample_rate_hz=1 / lead.step_s,
        duration_s=float(lead.time_s[-1] - lead.time_s[0]),
        time_s=lead.time_s,
        sensor=sensor.name,
    )
    try:
        grid_s = common_grid(list(timelines.values()))
        origin_s = float(min(grid_s[0], lead.time_s[0]))
        recording = replace(
            recording,
            time_s=grid_s - origin_s,
            clock_origin_s=origin_s,
            gaps_s=_gaps_s(timelines, grid_s, origin_s),
            findings=_losses(timelines),
        )
        signals = {quantity: resample(line, grid_s) for quantity, line in timelines.items()}
        recording = convert(recording, streams, signals, hints, notes)
    except UnusableRecording as error:
        error.recording = error.recording or recording.as_json()
        raise
    return replace(recording, assumptions=tuple(dict.fromkeys(notes)))


def _needed(streams: Mapping[Quantity, Stream]) -> dict[Quantity, Stream]:
    """The streams to use, the one that gives the recording its rate and duration first."""
    unused = set([quantity for quantity in ORIENTATIONS if quantity in streams][1:])
    if Quantity.ACC in streams:
        unused.add(Quantity.LINEAR_ACC)
    if Quantity.GYRO in streams and not {Quantity.ACC, Quantity.GRAVITY}.isdisjoint(streams):
        unused.update((Quantity.TILT, Quantity.TILT_RATE))
    return {
        quantity: streams[quantity]
        for quantity in Quantity
        if quantity in streams and quantity not in unused
    }


def _timelines(
    streams: Mapping[Quantity, Stream], hints: Hints, notes: list[str]
) -> dict[Quantity, Timeline]:
    """Streams that share a clock and rows are timed together, so that they stay in step."""
    together: dict[tuple[str, tuple[Clock, ...], bytes], list[tuple[Stream, Floats]]] = {}
    rows = {}
    for stream in streams.values():
        values = up_vectors(stream) if stream.quantity in ORIENTATIONS else stream.values
        real = real_rows(stream, values, notes)
        key = (stream.source, stream.clocks, real.tobytes())
        together.setdefault(key, []).append((stream, values))
        rows[key] = real
    timelines = {}
    for key, members in together.items():
        first, real = members[0][0], rows[key]
        seconds = to_seconds(first.clocks, real, first.stated_rate_hz, hints.sample_rate_hz)
        stamps_s, values = seconds.stamps_s, np.hstack([values for _, values in members])
        if not real.all():
            values = values[real]
        if (unstamped := np.isnan(stamps_s)).any():
            stamps_s, values = stamps_s[~unstamped], values[~unstamped]
        timeline = build_timeline(stamps_s, values)
        notes += [*seconds.assumptions, *timeline.assumptions]
        start = 0
        for stream, own in members:
            end = start + own.shape[1]
            timelines[stream.quantity] = replace(timeline, values=timeline.values[:, start:end])
            start = end
    return {quantity: timelines[quantity] for quantity in streams}


def _gaps_s(
    timelines: Mapping[Quantity, Timeline], grid_s: Floats, origin_s: float
) -> tuple[tuple[float, float], ...]:
    merged: list[tuple[float, float]] = []
    gaps_s = np.vstack([line.gaps_s for line in timelines.values()])
    for start_s, end_s in sorted((gaps_s.clip(grid_s[0], grid_s[-1]) - origin_s).tolist()):
        if merged and start_s < merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end_s))
        elif end_s > start_s:
            merged.append((start_s, end_s))
    return tuple(merged)


def _losses(timelines: Mapping[Quantity, Timeline]) -> tuple[Finding, ...]:
    """Report samples lost a few at a time, which no list of gaps shows."""
    for quantity, line in timelines.items():
        covered_s = float(line.time_s[-1] - line.time_s[0] - np.diff(line.gaps_s).sum())
        lost = 1 - (len(line.time_s) - 1) * line.step_s / max(covered_s, line.step_s)
        if lost > _NOTABLE_LOSS:
            detail = (
                f"{lost:.0%} of the {quantity} samples are missing and were interpolated. "
                "Keep the sensor close to the phone."
            )
            return (Finding("dropped_samples", detail),)
    return ()
