"""One label per column, from a head that may hold titles, group names and a row of units."""

import re
from dataclasses import dataclass

from scoring.readers.columns import parse_column, parse_unit

_MAX_HEADER_ROWS = 8
_STATED_RATE = re.compile(
    r"(?:sampl\w*|update|output|data)[ _]?(?:rate|frequency|freq)\W{0,4}(?:hz\W{0,4})?"
    r"(\d+(?:[.,]\d+)?)(?![\d.,]*\s*(?:ms|khz))"
    r"|\b(?:at|fs|rate|frequency)\W{1,3}(\d+(?:[.,]\d+)?) ?hz",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    labels: list[str]
    above: list[str]  # the row over the labels, which may name a sensor for each block
    stated_rate_hz: float | None


def read_header(head: list[list[str]]) -> Header:
    if not head:
        return Header([], [], None)
    candidates = range(len(head) - 1, max(len(head) - _MAX_HEADER_ROWS, 0) - 1, -1)
    top = max(candidates, key=lambda at: _signal_count(head[at]))
    labels = list(head[top])
    if labels[0] in ("#", "//", "%"):
        del labels[0]
    for row in head[top + 1 :]:
        labels = _with_units(labels, row)
    if top and (grouped := _with_groups(labels, head[top - 1])):
        labels, top = grouped, top - 1
    return Header(labels, head[top - 1] if top else [], _stated_rate_hz(head[:top]))


def _signal_count(row: list[str]) -> int:
    return sum(parse_column(cell).kind == "signal" for cell in row if cell)


def _with_units(labels: list[str], row: list[str]) -> list[str]:
    units = row + [""] * (len(labels) - len(row))
    return [
        f"{label} ({unit})" if unit and parse_unit(unit) else label
        for label, unit in zip(labels, units, strict=False)
    ]


def _with_groups(labels: list[str], groups: list[str]) -> list[str] | None:
    """Join "Accelerometer" to the X, Y and Z under it, wherever in their span it stands."""
    labels = ["W" if label.lower() == "s" else label for label in labels]
    groups = groups + [""] * (len(labels) - len(groups))
    runs: list[dict[str | None, int]] = [{}]
    for index, label in enumerate(labels):
        column = parse_column(label)
        is_bare = column.kind == "signal" and column.quantity is None and not column.owner
        if not is_bare or column.axis in runs[-1] or (column.axis == "w" and groups[index]):
            runs.append({})
        if is_bare:
            runs[-1][column.axis] = index
    joined = [label or group for label, group in zip(labels, groups, strict=False)]
    found = False
    for run in runs:
        name = next((groups[index] for index in run.values() if groups[index]), "")
        meaning = parse_column(name)
        if meaning.quantity or meaning.is_orientation:
            found = True
            for index in run.values():
                joined[index] = f"{labels[index]} {groups[index] or name}"
    if not found:
        return None
    return [
        f"{group} {label}" if parse_unit(label) and group else label
        for label, group in zip(joined, groups, strict=False)
    ]


def _stated_rate_hz(rows: list[list[str]]) -> float | None:
    for row in rows:
        if match := _STATED_RATE.search(" ".join(row)[:1000]):
            return float((match[1] or match[2]).replace(",", ".")) or None
    return None
