"""What each known logger leaves unsaid in its files. Data only: a new device is one entry."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from scoring.readers.vocabulary import Quantity


@dataclass(frozen=True)
class Device:
    """`signature` is searched in a table's head: lower case, letters and digits only, with a
    space around each cell. The other fields apply where the file itself is silent."""

    format: str
    signature: str
    acc_unit: str | None = None
    gyro_unit: str | None = None
    tick_s: Mapping[str, float] = field(default_factory=dict)  # by time column
    acc_points_down: bool = False  # Apple's sign: a phone lying face up reads -1 g on z
    holds_values: bool = False  # one row per event of any sensor; the other columns repeat
    inverse_quaternion: bool = False  # it turns the earth's axes into the sensor's
    meanings: Mapping[Quantity, Quantity] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)


def _has(*cells: str) -> str:
    return "^" + "".join(f"(?=.* (?:{cell}) )" for cell in cells)


GENERIC = Device("table", "")

DEVICES = (
    Device("plain", _has("times", r"\w*accx(mps2|g)|pitchdeg|pitchratedps")),
    Device(
        "core_motion",
        _has(r"\w*useraccelerationx\w*"),
        acc_unit="g",
        gyro_unit="rad/s",
        acc_points_down=True,
    ),
    Device(
        "gait_and_balance",
        _has("timestamp", "accelx", "gyrox", "quatw"),
    ),
)


def squash(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower())


def recognise(head: list[list[str]]) -> Device:
    text = " " + " ".join(squash(cell) for row in head for cell in row if cell) + " "
    return next((device for device in DEVICES if re.search(device.signature, text)), GENERIC)
