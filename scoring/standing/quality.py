"""Whether a recording shows a person standing, well enough to measure."""

from collections.abc import Iterator

import numpy as np

from scoring.findings import Finding, Verdict
from scoring.inputs import Hints
from scoring.motion.filters import moving_mean
from scoring.motion.mounting import Mounting
from scoring.recording import Recording
from scoring.standing.measure_table import SIGNAL_RATE_HZ
from scoring.standing.sway import Source, Sway

SHORTEST_S = 1.5
SHORTEST_WITHOUT_STEP_OUT_S = 3.0
SHORTEST_RELIABLE_S = 10.0
LOWEST_RATE_HZ = 10.0
LOWEST_RELIABLE_RATE_HZ = 19.0
MOST_MISSING_SHARE = 0.3
MOST_LEAN_DEG = 65.0
MOST_USUAL_LEAN_DEG = 45.0
NOT_WORN_DPS = 0.02
NOT_WORN_RMS_DEG = 0.06
BARELY_MOVING_DPS = 0.08

_CLOCK_TOLERANCE = 0.98  # a "10 s" or "10 Hz" recording falls a little short of that
_LISTED_GAPS = 3


def sampling_findings(recording: Recording) -> Iterator[Finding]:
    """What the clock alone shows. An INVALID finding here means that sway cannot be computed."""
    duration_s = float(recording.time_s[-1] - recording.time_s[0])
    if duration_s < SHORTEST_S:
        yield _too_short(duration_s)
    rate_hz = recording.sample_rate_hz
    if rate_hz < LOWEST_RELIABLE_RATE_HZ:
        is_usable = rate_hz >= LOWEST_RATE_HZ * _CLOCK_TOLERANCE
        effect = "velocity and path length read low" if is_usable else "sway cannot be measured"
        yield Finding(
            "rate_too_low",
            f"At {rate_hz:.3g} Hz, {effect}. Record at 20 Hz or more, and at 50 Hz if you can.",
            Verdict.ATTENTION if is_usable else Verdict.INVALID,
        )
    if recording.gaps_s:
        yield _gap_finding(recording.gaps_s, duration_s)


def length_findings(duration_s: float, *, has_step_out: bool) -> Iterator[Finding]:
    if duration_s >= SHORTEST_RELIABLE_S * _CLOCK_TOLERANCE:
        return
    if has_step_out:
        yield Finding(
            "ended_early",
            f"The trial has a step-out and ends after {duration_s:.1f} s. Its measures cover "
            "that time alone.",
        )
    elif duration_s < SHORTEST_WITHOUT_STEP_OUT_S * _CLOCK_TOLERANCE:
        yield _too_short(duration_s)
    else:
        yield Finding(
            "too_short",
            f"The trial lasts only {duration_s:.1f} s, so slow sway is missed. Record 30 s, or "
            "send step_outs if it ended at a step.",
        )


def wearing_findings(sway: Sway, hints: Hints) -> Iterator[Finding]:
    yield from _stillness_findings(sway)
    if sway.mounting:
        yield from _mounting_findings(sway.mounting, hints)


def source_findings(source: Source) -> Iterator[Finding]:
    if source is Source.RATES:
        yield Finding(
            "angular_velocity_only",
            "The file has angular velocity alone, in which a slow, steady lean looks the same as "
            "gyroscope bias. RMS sway and area are less certain than velocity and path length.",
            Verdict.VALID,
        )
    elif source is Source.DEVICE_ORIENTATION:
        yield Finding(
            "device_orientation",
            "The file lacks a raw accelerometer or gyroscope, so sway comes from the device's "
            "own orientation.",
            Verdict.VALID,
        )
    elif source is Source.ACCELEROMETER:
        yield Finding(
            "accelerometer_only",
            "The file has no gyroscope. An accelerometer alone cannot tell tilt from movement, so "
            "the measures are rough, velocity and path length most of all. Record both sensors.",
        )


def typical_speed_dps(sway: Sway) -> float:
    """The median speed of slow sway, which neither sensor noise nor a knock raises much."""
    slow_dps = moving_mean(sway.rate_dps, SIGNAL_RATE_HZ, window_s=0.5)
    return float(np.median(np.hypot(*slow_dps[sway.observed].T)))


def _too_short(duration_s: float) -> Finding:
    return Finding(
        "too_short",
        f"The recording lasts {duration_s:.1f} s, which is too short to measure. A trial needs "
        f"{SHORTEST_WITHOUT_STEP_OUT_S:g} s, or {SHORTEST_S:g} s if it ends in a step-out.",
        Verdict.INVALID,
    )


def _gap_finding(gaps_s: tuple[tuple[float, float], ...], duration_s: float) -> Finding:
    spans = [f"from {start_s:.1f} s to {end_s:.1f} s" for start_s, end_s in gaps_s[:_LISTED_GAPS]]
    if len(gaps_s) > _LISTED_GAPS:
        spans.append(f"and in {len(gaps_s) - _LISTED_GAPS} more places")
    detail = f"No samples {', '.join(spans)}."
    missing_share = sum(end_s - start_s for start_s, end_s in gaps_s) / duration_s
    if missing_share <= MOST_MISSING_SHARE:
        return Finding("gap", detail)
    advice = "Keep the screen on and the sensor in range, and record again."
    return Finding(
        "gap", f"{detail} That is {missing_share:.0%} of the recording. {advice}", Verdict.INVALID
    )


def _stillness_findings(sway: Sway) -> Iterator[Finding]:
    speed_dps = typical_speed_dps(sway)
    is_flat = sway.mounting is not None and sway.mounting.lean_deg > MOST_LEAN_DEG
    if speed_dps >= BARELY_MOVING_DPS:
        return
    rms_deg = np.hypot(*sway.tilt_deg.std(axis=0))
    if is_flat or speed_dps < NOT_WORN_DPS or rms_deg < NOT_WORN_RMS_DEG:
        state = "is lying flat and still" if is_flat else "is stiller than any standing person"
        yield Finding(
            "not_worn",
            f"The sensor {state}, so it was not worn. Fix it to the lower back and record again.",
            Verdict.INVALID,
        )
    else:
        yield Finding(
            "not_worn",
            f"The sensor barely moves ({speed_dps:.2f} deg/s). Check that it was worn, and that "
            "the person stood unsupported.",
        )


def _mounting_findings(mounting: Mounting, hints: Hints) -> Iterator[Finding]:
    lean = (
        f"Its {mounting.forward_axis} axis, taken as forward, is {mounting.lean_deg:.0f} degrees "
        "from level."
    )
    if mounting.lean_deg > MOST_LEAN_DEG:
        yield Finding(
            "not_upright",
            f"The sensor is lying flat, not upright on a standing person's back. {lean} If it "
            "was worn that way, send forward_axis and up_axis.",
            Verdict.INVALID,
        )
    elif mounting.lean_deg > MOST_USUAL_LEAN_DEG:
        yield Finding(
            "not_upright",
            f"The sensor leans more than one on a belt does. {lean} Check that it sat flat on "
            "the lower back and that the person stood upright.",
        )
    elif hints.up_axis and mounting.degrees_from_up(hints.up_axis) > MOST_USUAL_LEAN_DEG:
        yield Finding(
            "wrong_mounting",
            f"up_axis is {hints.up_axis}, but gravity shows {mounting.up_axis} pointing up, and "
            "was used instead. Check how the sensor was worn.",
        )
    elif mounting.forward_is_guessed:
        yield Finding(
            "wrong_mounting",
            f"With {hints.up_axis} up, nothing says which way is forward. {mounting.forward_axis} "
            "was assumed, so pitch and roll may be swapped. Send forward_axis.",
        )
