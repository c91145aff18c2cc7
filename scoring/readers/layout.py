"""Which columns of a table belong together, and which clocks they may run on."""

import re
from dataclasses import dataclass, field, replace

from scoring.readers import vocabulary as words
from scoring.readers.columns import Column, parse_column
from scoring.readers.devices import Device, squash
from scoring.readers.header import Header
from scoring.readers.vocabulary import Quantity


@dataclass
class Group:
    """The axes of one quantity."""

    column: Column  # what its columns have in common
    indices: dict[str, int] = field(default_factory=dict)  # by axis
    units: dict[str, str | None] = field(default_factory=dict)
    block: int = 0  # how many groups of the same name came before it


@dataclass(frozen=True)
class Layout:
    labels: list[str]
    columns: list[Column]
    groups: list[Group]

    def clocks_of(self, group: Group) -> list[int]:
        """The time and counter columns that may be this group's, most likely first."""
        start = min(group.indices.values())
        repeated = [label for label in self.labels if self.labels.count(label) > 1]

        def rank(index: int) -> tuple[bool, bool, bool, int]:
            clock = self.columns[index]
            distance = 0
            if self.labels[index] in repeated:
                distance = start - index if index < start else len(self.labels)
            is_other = clock.owner not in ("", group.column.owner)
            is_shared = clock.quantity is None and not (clock.owner and not is_other)
            return is_other, clock.kind == "counter", is_shared, distance

        return sorted(
            (
                index
                for index, clock in enumerate(self.columns)
                if clock.kind in ("time", "counter")
                and clock.quantity is not Quantity.OTHER
                and (clock.quantity in (None, group.column.quantity) or not self._has_shared_clock)
            ),
            key=lambda index: (
                self.columns[index].quantity not in (None, group.column.quantity),
                rank(index),
            ),
        )

    @property
    def _has_shared_clock(self) -> bool:
        return any(clock.kind == "time" and clock.quantity is None for clock in self.columns)

    @property
    def sensor_columns(self) -> list[int]:
        names = map(squash, self.labels)
        return [index for index, name in enumerate(names) if name in words.SENSOR_COLUMN_NAMES]


def find_layout(header: Header, device: Device) -> Layout:
    names = [device.renamed.get(squash(label), label) for label in header.labels]
    columns = [parse_column(name) for name in names]
    groups: dict[tuple[object, ...], list[Group]] = {}
    for index, column in enumerate(columns):
        if column.kind != "signal" or column.axis is None or column.quantity is Quantity.OTHER:
            continue
        # Bare axes are told apart by their unit alone.
        key = (column.quantity or column.unit, column.owner, column.preference)
        same = groups.setdefault((*key, column.is_orientation), [])
        group = next((group for group in same if column.axis not in group.indices), None)
        if group is None:
            same.append(group := Group(column, block=len(same)))
        group.indices[column.axis] = index
        group.units[column.axis] = column.unit
    found = [_with_standard_axes(group) for same in groups.values() for group in same]
    return Layout(header.labels, columns, _name_blocks(found, header.above))


def _with_standard_axes(group: Group) -> Group:
    """Turn numbered axes, and roll, pitch and yaw, into x, y and z."""
    axes, quantity = sorted(group.indices), group.column.quantity
    is_orientation = group.column.is_orientation
    renamed: dict[str, str] = {}
    if quantity is Quantity.QUATERNION and axes in (list("0123"), list("1234")):
        renamed = dict(zip(axes, "wxyz", strict=True))
    elif quantity is not Quantity.QUATERNION and axes in (list("012"), list("123")):
        renamed = dict(zip(axes, "xyz", strict=True))
    elif quantity is Quantity.EULER or (quantity is Quantity.TILT and "yaw" in axes):
        renamed, quantity = {"roll": "x", "pitch": "y", "yaw": "z"}, Quantity.EULER
    elif quantity is None and axes == list("wxyz") and (is_orientation or not group.column.owner):
        quantity = Quantity.QUATERNION
    elif quantity is None and is_orientation:
        quantity = Quantity.EULER
    return replace(
        group,
        column=replace(group.column, quantity=quantity),
        indices={renamed.get(axis, axis): index for axis, index in group.indices.items()},
        units={renamed.get(axis, axis): unit for axis, unit in group.units.items()},
    )


def _name_blocks(groups: list[Group], above: list[str]) -> list[Group]:
    """Columns that repeat side by side are several sensors, named in the row above or numbered."""
    block_count = max((group.block for group in groups), default=0) + 1
    if block_count == 1:
        return groups
    start = 0
    for block in range(block_count):
        members = [group for group in groups if group.block == block]
        end = max(max(group.indices.values()) for group in members) + 1
        names = [
            cell for cell in above[start:end] if re.search(r"[^\W\d]", cell) and "=" not in cell
        ]
        name = names[0] if names else str(block + 1)
        for group in members:
            owner = "_".join(filter(None, (group.column.owner, name)))
            group.column = replace(group.column, owner=owner)
        start = end
    return groups
