"""Plots as inline SVG, so that a report is one file that needs no script and no network."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape

from scoring.learning.exhibits import Plot

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
WIDTH, HEIGHT = 460, 320
BAR_HEIGHT = 24


@dataclass(frozen=True)
class Axis:
    ticks: list[float]
    start: float  # pixels
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float) -> "Axis":
        lowest, highest = min(values, default=0.0), max(values, default=1.0)
        rough = (highest - lowest or 1.0) / 6
        magnitude = 10.0 ** math.floor(math.log10(rough))
        step = next(k * magnitude for k in (1, 2, 5, 10) if k * magnitude >= rough)
        first = math.floor(lowest / step)
        last = max(math.ceil(highest / step), first + 1)
        return cls([k * step for k in range(first, last + 1)], start, end)

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


def plot_svg(plot: Plot) -> str:
    xs, ys = ([point[k] for points in plot.series.values() for point in points] for k in (0, 1))
    if plot.diagonal:
        xs = ys = xs + ys
    x, y = Axis.over(xs, 56, WIDTH - 16), Axis.over(ys, HEIGHT - 44, 10)
    parts = [_frame(plot, x, y)]
    if plot.diagonal:
        parts.append(f'<path class="ideal" d="M{x.start} {y.start}L{x.end} {y.end}"/>')
    legend = []
    for number, (name, points) in enumerate(plot.series.items()):
        colour = COLOURS[number % len(COLOURS)]
        if plot.lines:
            path = " ".join(f"{x(across)},{y(up)}" for across, up in points)
            parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}"/>')
        else:
            dots = "".join(
                f'<circle cx="{x(across)}" cy="{y(up)}" r="2"/>' for across, up in points
            )
            parts.append(f'<g fill="{colour}" opacity="0.55">{dots}</g>')
        legend.append(f'<li><b style="background:{colour}"></b>{escape(name)}</li>')
    return _svg(plot.title, HEIGHT, parts) + f'<ul class="legend">{"".join(legend)}</ul>'


def bars_svg(title: str, families: Mapping[str, float], baselines: Mapping[str, float]) -> str:
    """Families in colour and baselines in grey, from the lowest value down."""
    values = {**families, **baselines}
    x = Axis.over([0.0, *values.values()], 150, WIDTH - 44)
    parts = []
    for row, name in enumerate(sorted(values, key=values.__getitem__)):
        top, (left, right) = row * BAR_HEIGHT, sorted((x(0), x(values[name])))
        colour = COLOURS[0] if name in families else "#a8b0b8"
        parts += [
            _text(x.start - 8, top + 16, name, "end"),
            f'<path d="M{left} {top + 4}H{right}v16H{left}z" fill="{colour}"/>',
            _text(right + 5, top + 16, f"{values[name]:.3f}", "start"),
        ]
    return _svg(title, len(values) * BAR_HEIGHT, parts)


def _frame(plot: Plot, x: Axis, y: Axis) -> str:
    across = "".join(f"M{x.start} {y(tick)}H{x.end}" for tick in y.ticks)
    return "".join(
        [
            f'<path class="grid" d="{across}"/>',
            *(_text(x(tick), y.start + 16, f"{tick:g}", "middle") for tick in x.ticks),
            *(_text(x.start - 6, y(tick) + 4, f"{tick:g}", "end") for tick in y.ticks),
            _text((x.start + x.end) / 2, HEIGHT - 8, plot.x_label, "middle"),
            '<g transform="rotate(-90)">',
            _text(-(y.start + y.end) / 2, 14, plot.y_label, "middle"),
            "</g>",
        ]
    )


def _text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(words)}</text>'


def _svg(title: str, height: int, parts: Sequence[str]) -> str:
    box = f'viewBox="0 0 {WIDTH} {height}"'
    return f'<svg {box} role="img" aria-label="{escape(title)}">{"".join(parts)}</svg>'
