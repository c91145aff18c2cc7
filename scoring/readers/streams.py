"""A table's quantities, each with its own rows and its own clock."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from scoring.arrays import Floats
from scoring.findings import UnusableRecording
from scoring.readers import vocabulary as words
from scoring.readers.clocks import Clock
from scoring.readers.columns import Column, parse_title
from scoring.readers.devices import Device, recognise, squash
from scoring.readers.header import read_header
from scoring.readers.layout import Group, Layout, find_layout
from scoring.readers.table import Table
from scoring.readers.vocabulary import Quantity

_UNITS_OF = {
    Quantity.ACC: words.ACC_UNITS_MPS2,
    Quantity.LINEAR_ACC: words.ACC_UNITS_MPS2,
    Quantity.GRAVITY: words.ACC_UNITS_MPS2,
    Quantity.GYRO: words.GYRO_UNITS_RADPS,
    Quantity.TILT_RATE: words.GYRO_UNITS_RADPS,
}
_EXTENSION = re.compile(r"\.(csv|tsv|txt|json|jsonl|xlsx|xls|ods|zip|gz|dat|log)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Stream:
    """One quantity as the file holds it. Rows without a value are NaN."""

    quantity: Quantity
    values: Floats  # (n, axes)
    unit: str | None
    clocks: tuple[Clock, ...]  # most likely first
    stated_rate_hz: float | None
    device: Device
    source: str  # the table's name
    owner: str  # the sensor, as the table's columns name it
    source_owner: str  # the sensor, as the table's name gives it
    preference: int = 0
    is_guess: bool = False  # nothing named the quantity


def read_streams(table: Table) -> list[Stream]:
    header = read_header(table.head)
    device = recognise(table.head)
    layout = find_layout(header, device)
    stem = _EXTENSION.sub("", table.name)
    title = replace(parse_title(stem.rpartition("/")[2]), owner=parse_title(stem).owner)
    groups = [group for group in layout.groups if _is_whole(group)]
    _refuse_missing_axes(table, layout, groups)
    if not groups:
        raise _no_signals(table, layout)

    clock_indices = {id(group): _usable_clocks(table, layout, group) for group in groups}
    wanted = {index for group in groups for index in _axis_indices(group)}
    wanted.update(*clock_indices.values())
    numbers = table.numbers({index: layout.labels[index] for index in sorted(wanted)})
    clocks = {
        index: _clock(table, layout, device, index, numbers[index])
        for index in set().union(*clock_indices.values())
    }
    streams = []
    for group in groups:
        quantity = _quantity(group, title, device)
        if quantity is Quantity.OTHER:
            continue
        values, unit = _in_one_unit(group, numbers, quantity)
        streams.append(
            Stream(
                quantity or Quantity.ACC,
                values,
                unit,
                tuple(clocks[index] for index in clock_indices[id(group)]),
                header.stated_rate_hz,
                device,
                table.name,
                group.column.owner,
                title.owner,
                group.column.preference + title.preference,
                is_guess=quantity is None,
            )
        )
    return [stream for stream in streams if not np.isnan(stream.values).all()]


def _axes(group: Group) -> tuple[str, ...]:
    return words.AXES[group.column.quantity or Quantity.ACC]


def _axis_indices(group: Group) -> Iterator[int]:
    return (group.indices[axis] for axis in _axes(group))


def _is_whole(group: Group) -> bool:
    if group.column.quantity is None and group.column.owner and group.column.unit is None:
        return False  # the x, y and z of something unknown
    return all(axis in group.indices for axis in _axes(group))


def _refuse_missing_axes(table: Table, layout: Layout, whole: list[Group]) -> None:
    """A sensor that lacks one axis is a fault to report, not a reason to do without the sensor."""
    found = {group.column.quantity for group in whole}
    for group in layout.groups:
        quantity = group.column.quantity
        missing = [axis for axis in _axes(group) if axis not in group.indices]
        is_needed = quantity in (Quantity.ACC, Quantity.GYRO) or (quantity and not whole)
        if is_needed and quantity not in found and 0 < len(missing) < len(_axes(group)):
            present = ", ".join(layout.labels[index] for index in group.indices.values())
            raise UnusableRecording(
                "missing_column",
                f"{table.name} has {present} but no {' or '.join(missing)} column for {quantity}. "
                "Export every axis.",
            )


def _no_signals(table: Table, layout: Layout) -> UnusableRecording:
    labels = ", ".join(repr(label[:40]) for label in layout.labels[:12])
    found = f"its columns are {labels}" if labels else "it has no row of column names"
    return UnusableRecording(
        "unknown_columns",
        f"No motion signals were recognised in {table.name}: {found}. Name the columns time_s, "
        "acc_x_mps2, acc_y_mps2, acc_z_mps2, gyro_x_radps, gyro_y_radps and gyro_z_radps.",
    )


def _usable_clocks(table: Table, layout: Layout, group: Group) -> list[int]:
    return [
        index
        for index in layout.clocks_of(group)
        if table.holds_numbers(index) or table.holds_times_of_day(index)
    ][:4]


def _clock(table: Table, layout: Layout, device: Device, index: int, stamps: Floats) -> Clock:
    column, label = layout.columns[index], layout.labels[index]
    if table.holds_times_of_day(index):
        return Clock(label, stamps, 1.0, is_time_of_day=True)
    tick_s = words.TIME_UNITS_S.get(column.unit or "")
    return Clock(
        label,
        stamps,
        tick_s,
        usual_tick_s=next(iter(device.ticks_s.get(squash(label), ())), None),
        is_counter=column.kind == "counter",
    )


def _quantity(group: Group, title: Column, device: Device) -> Quantity | None:
    """The column's word for it, else the file name's, else the unit's."""
    if group.column.quantity:
        return group.column.quantity
    unit, named = group.column.unit, title.quantity
    if named is Quantity.OTHER and unit not in (*words.ACC_UNITS_MPS2, *words.GYRO_UNITS_RADPS):
        return named
    if named in _UNITS_OF and (unit is None or unit in _UNITS_OF[named]):
        return named
    if unit in words.ACC_UNITS_MPS2:
        return Quantity.ACC
    if unit in words.GYRO_UNITS_RADPS:
        return Quantity.GYRO
    return Quantity.OTHER if unit or named or title.is_orientation else None


def _in_one_unit(
    group: Group, numbers: dict[int, Floats], quantity: Quantity | None
) -> tuple[Floats, str | None]:
    """The group's values, all in the unit of the first axis that names one."""
    values = np.column_stack([numbers[index] for index in _axis_indices(group)])
    units = [group.units[axis] for axis in _axes(group)]
    unit = next(filter(None, units), None)
    sizes = _UNITS_OF.get(quantity or Quantity.ACC, {"rad": 1.0, "deg": np.pi / 180})
    if unit in sizes:
        for axis, other in enumerate(units):
            if other != unit and other in sizes:
                values[:, axis] *= sizes[other] / sizes[unit]
    return values, unit
