"""Charts as inline SVG. Colours come from charts.css, so they follow the theme and print."""

from balance_api.console.charts.axes import Axis
from balance_api.console.charts.bars import Bar, bar_chart
from balance_api.console.charts.plot import Chart

__all__ = ["Axis", "Bar", "Chart", "bar_chart"]
