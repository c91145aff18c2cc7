import gzip

import ezc3d
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from scoring.findings import UnusableRecording
from scoring.mocap.bodies import read_bodies
from scoring.mocap.reading import parse_capture, read_capture
from scoring.walking.simulator import simulated_bvh

BVH = simulated_bvh(0, 2.0)
ARM = b"""HIERARCHY
ROOT Base { OFFSET 0 0 0 CHANNELS 5 Xposition Yposition Zposition Zrotation Xrotation
  End Site { OFFSET 0 2 0 } }
MOTION
Frames: 2
Frame Time: .01
1 0 0 90 0
1 0 0 90 90
"""
STANDING_M = {
    "SHO": (0, 0.18, 1.45),
    "ELB": (0, 0.24, 1.12),
    "WRA": (0.05, 0.24, 0.86),
    "ASI": (0.1, 0.12, 1.0),
    "PSI": (-0.08, 0.04, 1.02),
    "KNE": (0.02, 0.14, 0.5),
    "ANK": (0, 0.12, 0.07),
    "HEE": (-0.06, 0.08, 0.04),
    "TOE": (0.14, 0.09, 0.04),
}


def gliding_markers():
    """A rigid figure that moves forwards at 1 m/s for 2 s."""
    travel_m = np.outer(np.arange(200) / 100, [1, 0, 0])
    return {
        side + name: travel_m + np.multiply(place, [1, sign, 1])
        for name, place in STANDING_M.items()
        for side, sign in (("L", 1), ("R", -1))
    }


def trc(markers, unit="m"):
    rows = np.hstack(list(markers.values()))
    lines = [
        "PathFileType\t4\t(X/Y/Z)\tglide.trc",
        "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits",
        f"100\t100\t{len(rows)}\t{len(markers)}\t{unit}",
        "Frame#\tTime\t" + "\t\t\t".join(markers),
        "\t\tX1\tY1\tZ1",
        *("\t".join(map(str, [at + 1, at / 100, *row])) for at, row in enumerate(rows.tolist())),
    ]
    return "\n".join(lines).replace("nan", "").encode()


def c3d(markers, folder):
    file = ezc3d.c3d()
    file["parameters"]["POINT"]["RATE"]["value"] = [100]
    file["parameters"]["POINT"]["UNITS"]["value"] = ["mm"]
    file["parameters"]["POINT"]["LABELS"]["value"] = [f"Anna:{name}" for name in markers]
    points = 1000 * np.transpose(list(markers.values()), (2, 0, 1))
    file["data"]["points"] = np.concatenate([points, np.ones_like(points[:1])])
    file.write(str(folder / "glide.c3d"))
    return (folder / "glide.c3d").read_bytes()


def refusal(content):
    with pytest.raises(UnusableRecording) as caught:
        read_bodies(content)
    return caught.value


def test_bvh_rotations_apply_in_the_order_of_their_channels():
    np.testing.assert_allclose(
        parse_capture(ARM).points["Base_End"], [[-1, 0, 0], [1, 0, 2]], atol=1e-12
    )


@pytest.mark.parametrize(
    "rewrite",
    [
        gzip.compress,
        lambda content: content.replace(b"\n", b"\r\n"),
        lambda content: content.replace(b"\n", b"\r"),
        lambda content: content.decode().encode("utf-16"),
        lambda content: content.decode().encode("utf-8-sig"),
        lambda content: content.replace(b".", b","),
    ],
)
@pytest.mark.parametrize("content", [BVH, trc(gliding_markers())], ids=["bvh", "trc"])
def test_packing_encoding_and_line_ends_change_nothing(content, rewrite):
    plain, rewritten = read_capture(content), read_capture(rewrite(content))

    np.testing.assert_array_equal(list(rewritten.points.values()), list(plain.points.values()))


@pytest.mark.parametrize(("scale", "stated"), [(1, "m"), (1000, "mm"), (100, ""), (1000, "m")])
@pytest.mark.parametrize("tipped_deg", [(0, 0), (-90, 0), (0, 90), (180, 0)])
def test_any_unit_and_up_axis_give_metres_with_z_up(scale, stated, tipped_deg):
    tip = Rotation.from_euler("xy", tipped_deg, degrees=True)
    markers = {name: scale * tip.apply(path) for name, path in gliding_markers().items()}

    points = read_capture(trc(markers, stated)).points

    assert points["LSHO"][:, 2] == pytest.approx(1.45)
    forward, left = points["LSHO"][-1] - points["LSHO"][0], points["LSHO"][0] - points["RSHO"][0]
    assert np.cross(forward, left)[2] == pytest.approx(1.99 * 0.36)


def test_c3d_and_trc_give_the_same_body(tmp_path):
    (first,), (second,) = (
        read_bodies(c) for c in (c3d(gliding_markers(), tmp_path), trc(gliding_markers()))
    )

    for name, path in first.points.items():
        np.testing.assert_allclose(path, second.points[name], atol=1e-5)


@pytest.mark.parametrize("fault", [np.nan, 0.0, 3.0], ids=["blank", "zeros", "spike"])
def test_a_brief_fault_in_a_marker_is_mended(fault):
    markers = gliding_markers()
    markers["LTOE"][100:102] = fault

    (body,) = read_bodies(trc(markers))

    np.testing.assert_allclose(body.points["left_toe"], gliding_markers()["LTOE"], atol=1e-4)


def test_a_long_gap_splits_the_capture():
    markers = gliding_markers()
    markers["RKNE"][80:120] = np.nan

    assert [(b.start_s, b.frames) for b in read_bodies(trc(markers))] == [(0, 80), (1.2, 80)]


def test_a_gap_in_an_optional_marker_costs_no_frames():
    markers = gliding_markers()
    markers["C7"] = markers["LSHO"] + [-0.06, -0.18, 0.05]
    markers["C7"][50:150] = np.nan

    assert [body.frames for body in read_bodies(trc(markers))] == [200]


def test_a_rest_pose_in_the_first_frame_is_left_out():
    head, frames = BVH.replace(b"Frames: 201", b"Frames: 202").split(b"Time: 0.01\n")
    rest = b" 0" * len(frames.split(b"\n")[0].split())

    (body,) = read_bodies(head + b"Time: 0.01\n" + rest + b"\n" + frames)

    walked = read_bodies(BVH)[0].points["left_ankle"]
    np.testing.assert_allclose(body.points["left_ankle"], walked[-body.frames :], atol=0.01)
    assert body.frames >= 199


def test_absent_markers_are_named():
    markers = gliding_markers()
    del markers["LKNE"], markers["RPSI"]
    markers["RHEE"][:] = np.nan

    refused = refusal(trc(markers))

    assert refused.code == "missing_markers"
    assert all(name in refused.detail for name in ("LKNE", "RHEE", "SACR"))
    assert "LANK" not in refused.detail


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not C3D, TRC or BVH"),
        (b"time_s,acc_x_mps2\n0,1\n", "not C3D, TRC or BVH"),
        (gzip.compress(BVH)[:-40], "gzip file is damaged"),
        (BVH[:900], "no MOTION"),
        (BVH[: BVH.rindex(b"\n", 0, -1)], "says 201 frames, and the file has 200"),
        (BVH[:-30], "Frame 201 has"),
        (BVH.replace(b"}", b"", 1), "braces"),
        (BVH.replace(b"Time: 0.01", b"Time: 0"), "above zero"),
        (BVH.replace(b"Time: 0.01", b"Time: 1"), "frame rate is 1 Hz"),
        (BVH.replace(b"LeftForeArm", b"Tail"), "left elbow (LeftForeArm)"),
        (ARM.replace(b"90 90", b"90 n/a"), "Frame 2: 'n/a' is not a number"),
        (trc(gliding_markers())[:5000], "says 200 frames"),
        (trc(gliding_markers()).replace(b"\t1.45\t", b"\thigh\t", 1), "Line 6: 'high'"),
        (trc(gliding_markers()).replace(b"RSHO", b"LSHO"), "two markers called 'LSHO'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content).detail


def test_a_c3d_file_that_was_cut_short_is_refused(tmp_path):
    assert "Copy it again" in refusal(c3d(gliding_markers(), tmp_path)[:20_000]).detail


@pytest.mark.parametrize("trial", ["07_12", "16_15", "05_01", "03_02", "39_01"])
def test_both_cmu_conversions_give_an_adult_with_no_jump_left(shared_data, trial):
    (body,) = read_bodies((shared_data / f"mocap/cmu/{trial}.bvh.gz").read_bytes())

    trunk_m = np.linalg.norm(body.middle("shoulder") - body.middle("hip"), axis=1).mean()
    speeds_mps = np.linalg.norm(np.diff(list(body.points.values()), axis=1), axis=2) * body.rate_hz
    assert 1.55 < body.height_m < 1.9
    assert trunk_m / body.height_m == pytest.approx(0.296, abs=0.025)  # de Leva's proportion
    assert speeds_mps.max() < 7
