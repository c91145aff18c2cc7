"""The one table reader: finds the separator, the decimal mark and where the data starts."""

import contextlib
import csv
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from scoring.arrays import Floats
from scoring.findings import UnusableRecording
from scoring.readers import limits
from scoring.readers.cells import (
    is_number,
    is_time_of_day,
    to_number,
    to_seconds_of_day,
    to_times_of_day,
)

SEPARATORS = ("\t", ";", "|", ",", " ")
_MAX_HEAD_ROWS = 500
_FOOTER_ROWS = 6
_MAX_LINE_LENGTH = 100 * limits.MAX_COLUMNS
_GROUPED_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


@dataclass(frozen=True)
class Sheet:
    """Lines of delimited text. Workbook sheets and JSON arrays are turned into these too."""

    name: str
    lines: list[str]
    separator: str | None = None  # where it is known


def split_cells(line: str, separator: str, max_splits: int = -1) -> list[str]:
    if '"' in line:
        line = line[:_MAX_LINE_LENGTH].strip(" ")
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(None if separator == " " else separator, max_splits)


@dataclass(frozen=True)
class Table:
    """Rows of samples under a head of titles and column names. Columns are parsed on demand."""

    name: str
    head: list[list[str]]
    lines: list[str]
    first_row: int  # the number of lines[0], as a spreadsheet shows it
    separator: str

    @cached_property
    def sample(self) -> list[list[str]]:
        """A few rows from all through the table."""
        return [self._cells(line) for line in _spread(self.lines, 8)]

    @cached_property
    def decimal_comma(self) -> bool:
        cells = [cell for row in self.sample for cell in row if "," in cell and is_number(cell)]
        return not all(_GROUPED_THOUSANDS.fullmatch(cell) for cell in cells)

    def holds_times_of_day(self, index: int) -> bool:
        return any(is_time_of_day(row[index]) for row in self.sample if index < len(row))

    def holds_numbers(self, index: int) -> bool:
        return any(is_number(row[index]) for row in self.sample if index < len(row))

    def check_width(self, label_count: int) -> None:
        """Refuse rows that do not line up with the header, as their columns would be misread."""
        counts = [len(row) for row in self.sample]
        has_more = all(any(map(is_number, row[label_count:])) for row in self.sample)
        if has_more or (self.separator == " " and max(counts) < label_count):
            raise UnusableRecording(
                "bad_row",
                f"The rows of {self.name} have {max(counts)} cells under {label_count} column "
                "names. Name every column, and with decimal commas separate by semicolons.",
            )

    def texts(self, index: int) -> list[str]:
        rows = (split_cells(line, self.separator, index + 1) for line in self.lines)
        return [row[index].strip() if index < len(row) else "" for row in rows]

    def numbers(self, labels: Mapping[int, str]) -> dict[int, Floats]:
        """These columns, one value per line: NaN where missing, seconds where a time of day."""
        plain = [i for i in labels if self.holds_numbers(i) and not self.holds_times_of_day(i)]
        columns = self._parse_clean(plain) if plain else {}
        for index in labels if columns else ():
            if index not in columns and self.holds_times_of_day(index):
                with contextlib.suppress(ValueError):
                    columns[index] = to_times_of_day(self.texts(index))
        return columns if len(columns) == len(labels) else self._parse_each_cell(labels)

    def _cells(self, line: str) -> list[str]:
        return [cell.strip() for cell in split_cells(line, self.separator)]

    def _parse_clean(self, indices: list[int]) -> dict[int, Floats]:
        """The fast path. Gives nothing unless every cell is a plain finite number."""
        lines = self.lines
        if self.decimal_comma and self.separator != ",":
            lines = [line.replace(",", ".") for line in lines]
        delimiter = None if self.separator == " " else self.separator
        # With every column asked for, loadtxt also checks that the rows are equally long.
        whole = sorted(indices) == list(range(len(self.sample[0])))
        if not whole and len({_cell_count(line, self.separator) for line in lines}) > 1:
            return {}
        try:
            values = np.loadtxt(
                lines,
                delimiter=delimiter,
                usecols=None if whole else sorted(indices),
                comments=None,
                quotechar='"',
                ndmin=2,
            )
        except ValueError:
            return {}
        if values.shape != (len(lines), len(indices)) or np.isinf(values).any():
            return {}
        return dict(zip(sorted(indices), values.T, strict=True))

    def _parse_each_cell(self, labels: Mapping[int, str]) -> dict[int, Floats]:
        number = partial(to_number, decimal_comma=self.decimal_comma)
        parsers: dict[int, Callable[[str], float]] = {
            index: to_seconds_of_day if self.holds_times_of_day(index) else number
            for index in labels
        }
        usual = int(np.median([len(row) for row in self.sample]))
        width = max(usual, *map(len, self.head[-3:]))
        counts = [_cell_count(line, self.separator) for line in self.lines]
        values = np.full((len(self.lines), len(labels)), np.nan)
        for position, line in enumerate(self.lines):
            row = split_cells(line, self.separator)
            if len(row) > width and any(map(is_number, row[width:])):
                raise UnusableRecording(
                    "bad_row",
                    f"{self.name}, row {self.first_row + position}: {len(row)} cells under "
                    f"{width} column names. Correct or delete that row.",
                )
            is_last = position == len(self.lines) - 1
            neighbours = (
                counts[max(position - 1, 0) : position] + counts[position + 1 : position + 2]
            )
            if len(row) < usual and counts[position] < min(neighbours, default=0):
                continue  # cut short, so its cells cannot be trusted to be whole or in place
            for slot, (index, parse) in enumerate(parsers.items()):
                try:
                    values[position, slot] = parse(row[index]) if index < len(row) else np.nan
                except ValueError:
                    is_summary = position + _FOOTER_ROWS >= len(self.lines) and row[0][:1].isalpha()
                    if is_last or is_summary or _is_remark(row):
                        values[position] = np.nan
                        break
                    raise self._bad_cell(position, labels[index], row[index]) from None
        return dict(zip(labels, values.T, strict=True))

    def _bad_cell(self, position: int, label: str, cell: str) -> UnusableRecording:
        return UnusableRecording(
            "bad_value",
            f"Row {self.first_row + position}, column {label}: {cell.strip()[:40]!r} is not a "
            f"number. Correct or empty that cell in {self.name}.",
        )


def find_table(sheet: Sheet) -> Table | None:
    """The sheet's table of samples, or None when it has no rows of numbers."""
    lines = sheet.lines
    _check_width(sheet)
    end = len(lines)
    while end and not lines[end - 1].strip(" \t,;|"):
        end -= 1
    probes = _spread(lines[end // 2 : end], 3) + _spread(lines[max(end - 2, 0) : end], 1)[:1]
    if not probes:
        return None
    separator = sheet.separator or max(
        (mark for mark in SEPARATORS if any(mark in line for line in probes)),
        key=lambda mark: sum(_value_count(split_cells(line, mark)) for line in probes),
        default=",",
    )
    usual = max(_value_count(split_cells(line, separator)) for line in probes)
    head: list[list[str]] = []
    for position, line in enumerate(lines[: min(end, _MAX_HEAD_ROWS)]):
        row = [cell.strip() for cell in split_cells(line, separator)]
        if len(row) > limits.MAX_COLUMNS:
            raise limits.too_large(sheet.name, limits.MAX_COLUMNS, "columns")
        if _is_data(row, usual):
            following = _spread(lines[position + 1 : min(position + 3, end)], 2)
            rows = (split_cells(line, separator) for line in following)
            if not following or any(_is_data(row, usual) for row in rows):
                return Table(sheet.name, head, lines[position:end], position + 1, separator)
        if any(row):
            head.append(row)
    return None


def _check_width(sheet: Sheet) -> None:
    longest = max(sheet.lines, key=len, default="")
    if len(longest) > _MAX_LINE_LENGTH:
        if max(map(longest.count, SEPARATORS)) >= limits.MAX_COLUMNS:
            raise limits.too_large(sheet.name, limits.MAX_COLUMNS, "columns")
        raise limits.too_large(sheet.name, _MAX_LINE_LENGTH, "characters in one row")


def _spread(lines: list[str], count: int) -> list[str]:
    """About `count` lines that are not blank. The odd stride avoids rows that alternate."""
    spread = [line for line in lines[:: len(lines) // count | 1] if line.strip(" \t,;|")]
    return spread or [line for line in lines[:100] if line.strip(" \t,;|")][:count]


def _cell_count(line: str, separator: str) -> int:
    return len(line.split()) if separator == " " else line.count(separator)


def _value_count(row: list[str]) -> int:
    return sum(is_number(cell.strip()) for cell in row[: limits.MAX_COLUMNS])


def _is_data(row: list[str], usual_count: int) -> bool:
    if row and row[0].startswith(("#", "//", "%")):
        return False
    return _value_count(row) >= max(2, min(usual_count // 2, 4))


def _is_remark(row: list[str]) -> bool:
    """A comment, a footer or a repeated header."""
    return row[0].lstrip().startswith(("#", "//")) or _value_count(row) < 2
