"""What marker sets and skeletons call the points that the body model needs."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from scoring.findings import UnusableRecording
from scoring.mocap.capture import Capture

SIDES = ("left", "right")
_Names = Mapping[str, tuple[str, ...]]

# A star stands for the side. The first name that the file has is used.
_MARKERS: _Names = {
    "*_shoulder": ("*SHO", "*.Shoulder", "*.Acromion", "*.Acromium", "*ACR"),
    "*_elbow": ("*ELB", "*.Elbow", "*LELB"),
    "*_wrist": ("*WRA", "*.Wrist", "*.Wrist.Lat", "*WRI", "*WR", "*FAradius"),
    "*_asis": ("*ASI", "*.ASIS"),
    "*_knee": ("*KNE", "*.Knee", "*.Knee.Lat", "*LFC"),
    "*_ankle": ("*ANK", "*.Ankle", "*.Ankle.Lat", "*LMAL"),
    "*_heel": ("*HEE", "*.Heel", "*CAL"),
    "*_toe": ("*TOE", "*.Toe.Tip"),
}
_OPTIONAL_MARKERS: _Names = {
    "*_psis": ("*PSI", "*.PSIS"),
    "*_ulna": ("*WRB", "*.Wrist.Med", "*FAulna"),
    "*_forehead": ("*FHD",),
    "*_back_of_head": ("*BHD",),
    "sacrum": ("SACR", "S2", "V.Sacral", "Sacrum"),
    "c7": ("C7",),
    "sternal_notch": ("CLAV",),
}
_JOINTS: _Names = {
    "*_hip": ("*UpLeg", "*Thigh", "*Hip", "*Femur"),
    "*_knee": ("*Leg", "*Shin", "*Knee", "*LowLeg", "*Tibia"),
    "*_ankle": ("*Foot", "*Ankle"),
    "*_toe": ("*ToeBase", "*Toe", "*Toes", "*Foot_End", "*Ankle_End"),
    "*_shoulder": ("*Arm", "*UpArm", "*Shldr", "*Humerus", "*Shoulder"),
    "*_elbow": ("*ForeArm", "*Elbow", "*LowArm", "*Radius"),
    "*_wrist": ("*FingerBase", "*Hand", "*Wrist"),
    "chest": ("Spine3", "Spine2", "Spine1", "Chest4", "Chest3", "Chest2", "Chest", "Spine"),
    "head": ("Head",),
}
# The CMU skeleton splits the forearm, and only its outer part turns with the palm.
_CMU_JOINTS: _Names = {"*_finger_base": ("*FingerBase",), "*_hand": ("*Hand",)}


def find_landmarks(capture: Capture) -> dict[str, str]:
    """The file's name for each landmark. Raises UnusableRecording, naming any that it lacks."""
    is_skeleton = bool(capture.rotations)
    seen = [name for name, point in capture.points.items() if np.isfinite(point).any()]
    needed, optional = (_JOINTS, _CMU_JOINTS) if is_skeleton else (_MARKERS, _OPTIONAL_MARKERS)
    found = _match({**needed, **optional}, seen)
    missing = [
        f"{landmark.replace('_', ' ')} ({names[0]})"
        for landmark, names in _for_each_side(needed, is_skeleton).items()
        if landmark not in found
    ]
    if not (is_skeleton or "sacrum" in found or {"left_psis", "right_psis"} <= found.keys()):
        missing.append("back of the pelvis (SACR, or LPSI and RPSI)")
    if missing:
        kind = "joints" if is_skeleton else "markers"
        raise UnusableRecording(
            "missing_markers", f"The body model needs {kind} that are absent: {', '.join(missing)}."
        )
    return found


def _match(wanted: _Names, names: Iterable[str]) -> dict[str, str]:
    by_key = {_key(name): name for name in names}
    short, long = _for_each_side(wanted, False), _for_each_side(wanted, True)
    found = {}
    for landmark in short:
        keys = (
            _key(name)
            for pair in zip(short[landmark], long[landmark], strict=True)
            for name in pair
        )
        if key := next((key for key in keys if key in by_key), None):
            found[landmark] = by_key[key]
    return found


def _for_each_side(table: _Names, spelled_out: bool) -> dict[str, list[str]]:
    return {
        landmark.replace("*", side): [
            name.replace("*", side.title() if spelled_out else side[0].upper()) for name in names
        ]
        for landmark, names in table.items()
        for side in SIDES
    }


def _key(name: str) -> str:
    """Without case, punctuation, or a prefix such as "Subject1:"."""
    return re.sub(r"[^a-z0-9]", "", name.rpartition(":")[2].lower())


REQUIRED_MARKERS = tuple(_for_each_side(_MARKERS, spelled_out=False))
