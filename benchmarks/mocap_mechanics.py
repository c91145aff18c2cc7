"""The rigid-segment model against Vicon's centre of mass and OpenSim's angular momentum.

python -m benchmarks.mocap_mechanics
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarks.data import data_folder
from scoring.arrays import Floats
from scoring.mocap.bodies import read_bodies
from scoring.mocap.mechanics import angular_momentum, centre_of_mass_m, walker_axes
from scoring.mocap.reading import read_capture
from scoring.mocap.segments import DE_LEVA, segment_groups

OPENSIM_MASS_KG = 85.07
OPENSIM_NAMES = {
    "left_arm": "larm",
    "right_arm": "rarm",
    "left_leg": "lleg",
    "right_leg": "rleg",
    "trunk": "trunk",
}
VICON_JOINTS = {"hip": "FEP", "knee": "FEO", "ankle": "TIO", "shoulder": "HUP"}
# Dempster's masses as Winter tabulates them, to show how much the choice of table matters.
DEMPSTER = {"head": 0.081, "trunk": 0.497, "upper_arm": 0.028, "forearm": 0.016, "hand": 0.006}
DEMPSTER |= {"thigh": 0.1, "shank": 0.0465, "foot": 0.0145}


def centre_errors_mm(path: Path) -> Floats:
    """Ours less Vicon's, (n, 3) as forward, left and up, in the frames that have both."""
    content = path.read_bytes()
    vicon_m = read_capture(content).points.get("CentreOfMass")
    if vicon_m is None:
        return np.empty((0, 3))
    errors = []
    for body in read_bodies(content):
        groups, first = segment_groups(body), round(body.start_s * body.rate_hz)
        error_m = centre_of_mass_m(groups) - vicon_m[first : first + body.frames]
        errors.append(1000 * np.einsum("ni,nij->nj", error_m, walker_axes(groups["trunk"][0])))
    stacked = np.vstack(errors)
    return stacked[np.isfinite(stacked).all(axis=1)]


def standing_offsets_mm(path: Path) -> dict[str, Floats]:
    """Our joint centres from Vicon's, and both centres of mass from the ankles."""
    content = path.read_bytes()
    points, body = read_capture(content).points, read_bodies(content)[0]
    groups = segment_groups(body)
    vicon = {j: (points[f"L{name}"] + points[f"R{name}"]) / 2 for j, name in VICON_JOINTS.items()}
    pairs = {joint: (body.middle(joint), centre) for joint, centre in vicon.items()}
    pairs["our centre of mass"] = (centre_of_mass_m(groups), vicon["ankle"])
    pairs["Vicon's"] = (points["CentreOfMass"], vicon["ankle"])
    axes = walker_axes(groups["trunk"][0])[0]
    return {k: 1000 * (a.mean(axis=0) - b.mean(axis=0)) @ axes for k, (a, b) in pairs.items()}


def opensim_pairs(folder: Path) -> dict[str, tuple[Floats, Floats]]:
    """Ours and OpenSim's in kg m²/s, about the laboratory's forward, right and up axes."""
    (body,) = read_bodies((folder / "motion_capture_walk.trc").read_bytes())
    ours = angular_momentum(segment_groups(body), body.rate_hz)
    table = np.genfromtxt(folder / "opensim_angular_momentum.csv", delimiter=",", names=True)
    return {
        segment: (
            OPENSIM_MASS_KG * ours[segment][10:-10, [1, 0, 2]],
            np.column_stack([table[f"H_{name}_{axis}"] for axis in "xzy"])[10:-10],
        )
        for segment, name in OPENSIM_NAMES.items()
    }


@contextmanager
def masses(shares: dict[str, float]) -> Iterator[None]:
    with mock.patch.dict(DE_LEVA, {k: DE_LEVA[k]._replace(mass=m) for k, m in shares.items()}):
        yield


def report(folder: Path) -> None:
    trials = [centre_errors_mm(path) for path in sorted(folder.glob("plug_in_gait/*.c3d.gz"))]
    trials = [errors for errors in trials if len(errors)]
    distances = [np.linalg.norm(errors, axis=1).mean() for errors in trials]
    print(
        f"Centre of mass, {len(trials)} trials: mean distance {np.mean(distances):.1f} mm,", end=""
    )
    print(f" worst trial {max(distances):.1f} mm")
    print("  offset forward, left, up:", np.mean([e.mean(0) for e in trials], axis=0).round(1))
    print("  SD about the offset:", np.mean([e.std(0) for e in trials], axis=0).round(1))
    print("OpenSim, frontal, sagittal, transverse: r; size ratio; RMS error, % of the limb's peak")
    for segment, (ours, theirs) in opensim_pairs(folder / "opensim").items():
        r = [np.corrcoef(ours[:, at], theirs[:, at])[0, 1] for at in range(3)]
        rms = np.sqrt(np.mean((ours - theirs) ** 2, axis=0)) / np.abs(theirs).max()
        ratio = ours.std(axis=0) / theirs.std(axis=0)
        print(f"  {segment:10}", np.round(r, 3), ratio.round(2), (100 * rms).round(1))


def main() -> None:
    report(data_folder() / "mocap")
    statics = [standing_offsets_mm(p) for p in data_folder().glob("mocap/plug_in_gait/*_Static*")]
    print("Standing, mm forward, left and up: joints from Vicon's, centres of mass from the ankles")
    for name in statics[0]:
        print(f"  {name:20}", np.nanmean([trial[name] for trial in statics], axis=0).round())
    print("\nWith Dempster's segment masses in place of de Leva's")
    with masses(DEMPSTER):
        report(data_folder() / "mocap")


if __name__ == "__main__":
    main()
