"""A simulated walker, for the demo clinic and for tests. No packaged model learned from it.

Its joints follow a few harmonics of the gait cycle, shaped like an adult's level walk. It is
written as a BVH file, so that it passes through the same readers and mechanics as a real capture.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scoring.arrays import Floats
from scoring.inputs import SourceFile
from scoring.mocap.bodies import read_bodies
from scoring.walking.virtual_sensors import TYPICAL, Wear, virtual_sensors

RATE_HZ = 100.0


@dataclass(frozen=True)
class Gait:
    stride_s: float = 1.1
    left_arm_swing: float = 1.0  # each of these is 1 in a usual walk
    right_arm_swing: float = 1.0
    sway: float = 1.0
    turn_dps: float = 0.0


USUAL = Gait()


class _Joint(NamedTuple):
    name: str
    offset_m: tuple[float, float, float]  # forward, left and up
    angles_deg: tuple[Floats | float, ...] = (0.0, 0.0, 0.0)  # about the up, left and forward axes
    child_joints: tuple["_Joint", ...] = ()


def simulated_files(
    seed: int, duration_s: float = 12.0, gait: Gait = USUAL, wear: Wear = TYPICAL
) -> list[SourceFile]:
    """Five plain CSV files, named by site."""
    body = read_bodies(simulated_bvh(seed, duration_s, gait))[0]
    sensors = virtual_sensors(body, wear, np.random.default_rng(seed))
    return [SourceFile(f"{site}.csv", imu.as_csv()) for site, imu in sensors.items()]


def simulated_bvh(seed: int, duration_s: float = 12.0, gait: Gait = USUAL) -> bytes:
    """The left heel lands at phase 0, which is at the start and about every `gait.stride_s`."""
    rng = np.random.default_rng(seed)
    time_s = np.arange(round(duration_s * RATE_HZ) + 1) / RATE_HZ

    def wander() -> Floats:
        slow = np.sin(2 * np.pi * time_s[:, None] * rng.uniform(0.1, 0.4, 3) + rng.uniform(0, 7, 3))
        return np.asarray(slow.mean(axis=1))

    phase = time_s / gait.stride_s + 0.02 * wander()
    heading = np.radians(gait.turn_dps) * time_s
    facing = np.exp(1j * heading)
    sideways_m = 0.022 * gait.sway * (1 + 0.3 * wander()) * _wave(phase, 1, 0.29)
    path_m = np.cumsum(facing) / RATE_HZ * 1.35 / gait.stride_s
    path_m += facing * (0.01 * _wave(phase, 2, 0.17) + 1j * sideways_m)
    position_m = [path_m.real, path_m.imag, 0.91 + 0.018 * _wave(phase, 2, 0.3)]

    pelvis_yaw_deg, pelvis_roll_deg = -4 * _wave(phase, 1, 0.02), 2.5 * _wave(phase, 1, 0.15)
    chest_deg = (
        8 * _wave(phase, 1, 0.04),
        3 + 1.3 * _wave(phase, 2, 0.1),
        -pelvis_roll_deg - 1.8 * gait.sway * _wave(phase, 1, 0.22),
    )
    left_arm, right_arm = (
        swing * rng.normal(1, 0.04) * (1 + 0.15 * wander())
        for swing in (gait.left_arm_swing, gait.right_arm_swing)
    )
    upper_body = (
        _Joint("Head", (0.01, 0, 0.55)),
        _arm("Left", 1, phase, left_arm),
        _arm("Right", -1, phase + 0.5, right_arm),
    )
    root = _Joint(
        "Hips",
        (0, 0, 0),
        (np.degrees(heading) + pelvis_yaw_deg, 0.0, pelvis_roll_deg),
        (
            _Joint("Chest", (0, 0, 0.12), chest_deg, upper_body),
            _leg("Left", 1, phase, pelvis_roll_deg + 60 * sideways_m),
            _leg("Right", -1, phase + 0.5, pelvis_roll_deg + 60 * sideways_m),
        ),
    )
    frames = np.column_stack(np.broadcast_arrays(*position_m, *_angles(root)))
    row = " ".join(["%.5f"] * frames.shape[1])
    motion = ["MOTION", f"Frames: {len(frames)}", f"Frame Time: {1 / RATE_HZ}"]
    rows = [row % tuple(frame) for frame in frames.tolist()]
    return "\n".join(["HIERARCHY", *_hierarchy(root, "ROOT"), *motion, *rows, ""]).encode()


def _wave(phase: Floats, harmonic: int, peak_at: float) -> Floats:
    return np.cos(2 * np.pi * harmonic * (phase - peak_at))


def _bump(phase: Floats, peak_at: float, sharpness: float) -> Floats:
    return np.asarray(np.exp(sharpness * (_wave(phase, 1, peak_at) - 1)))


def _leg(side: str, outwards: int, phase: Floats, roll_above_deg: Floats) -> _Joint:
    hip_deg = 8 + 20 * _wave(phase, 1, 0.97) + 4 * _wave(phase, 2, 0.78)
    knee_deg = 3 + 14 * _bump(phase, 0.15, 4.5) + 59 * _bump(phase, 0.72, 2.3)
    ankle_deg = 18 * _bump(phase, 0.63, 7.0) - 9 * _bump(phase, 0.42, 2.5)
    toe = _Joint(f"{side}ToeBase", (0.13, 0, -0.04))
    foot = _Joint(f"{side}Foot", (0, 0, -0.42), (0.0, ankle_deg, 0.0), (toe,))
    shank = _Joint(f"{side}Leg", (0, 0, -0.42), (0.0, knee_deg, 0.0), (foot,))
    angles_deg = (0.0, -hip_deg, -roll_above_deg - 2 * outwards)
    return _Joint(f"{side}UpLeg", (0, 0.09 * outwards, 0), angles_deg, (shank,))


def _arm(side: str, outwards: int, phase: Floats, swing: Floats) -> _Joint:
    shoulder_deg = -4 + 13 * swing * _wave(phase, 1, 0.49)
    elbow_deg = 28 + 11 * swing * _wave(phase, 1, 0.53)
    hand = _Joint(f"{side}Hand", (0, 0, -0.26))
    forearm = _Joint(f"{side}ForeArm", (0, 0, -0.28), (0.0, -elbow_deg, 0.0), (hand,))
    angles_deg = (0.0, -shoulder_deg, 7.0 * outwards)
    return _Joint(f"{side}Arm", (0, 0.18 * outwards, 0.39), angles_deg, (forearm,))


def _angles(joint: _Joint) -> Iterator[Floats | float]:
    yield from joint.angles_deg
    for child in joint.child_joints:
        yield from _angles(child)


def _hierarchy(joint: _Joint, kind: str) -> Iterator[str]:
    position = "6 Xposition Yposition Zposition" if kind == "ROOT" else "3"
    yield from (f"{kind} {joint.name}", "{", "OFFSET {} {} {}".format(*joint.offset_m))
    yield f"CHANNELS {position} Zrotation Yrotation Xrotation"
    for child in joint.child_joints:
        yield from _hierarchy(child, "JOINT")
    if not joint.child_joints:
        yield from ("End Site", "{", "OFFSET 0 0 0", "}")
    yield "}"
