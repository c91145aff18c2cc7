"""An evaluation as one self-contained HTML page."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from scoring.learning.exhibits import Exhibit, Plot, Table
from scoring.learning.plots import bars_svg, plot_svg
from scoring.learning.summary import cell_text, exhibits_of, headline
from scoring.learning.task import Task


def report_html(task: Task, report: Mapping[str, Any]) -> str:
    exhibits = exhibits_of(task, report)
    plots = [exhibit for exhibit in exhibits if isinstance(exhibit, Plot)]
    tables = [exhibit for exhibit in exhibits if isinstance(exhibit, Table)]
    return Template((files("scoring.learning") / "page.html").read_text("utf-8")).substitute(
        title=escape(f"Evaluation of {report['task']}"),
        headline=escape(headline(report)),
        cautions="".join(f'<p class="caution">{escape(text)}</p>' for text in report["cautions"]),
        sections="\n".join([_losses(task, report), *map(_section, plots), *map(_section, tables)]),
    )


def _losses(task: Task, report: Mapping[str, Any]) -> str:
    loss = report["loss"]
    families, baselines = (
        {name: metrics[loss] for name, metrics in report[group].items() if loss in metrics}
        for group in ("families", "baselines")
    )
    title = f"By {task.yardstick.loss_label}: lower is better, baselines in grey"
    return f"<section><h2>{escape(title)}</h2>{bars_svg(title, families, baselines)}</section>"


def _section(exhibit: Exhibit) -> str:
    heading = f"<h2>{escape(exhibit.title)}</h2>"
    if isinstance(exhibit, Plot):
        return f"<section>{heading}{plot_svg(exhibit)}</section>"
    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in exhibit.columns)
    body = "".join(_row(row, exhibit.shaded) for row in exhibit.rows)
    note = f"<p>{escape(exhibit.note)}</p>" if exhibit.note else ""
    width = "" if exhibit.shaded or len(exhibit.columns) < 4 else ' class="wide"'
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f"<section{width}>{heading}{table}{note}</section>"


def _row(row: Sequence[str | float | None], shaded: bool) -> str:
    name, *values = row
    total = sum(value for value in values if isinstance(value, int | float))
    cells = []
    for value in values:
        share = value / total if shaded and total and isinstance(value, int | float) else 0
        style = f' style="background:rgba(0,114,178,{0.55 * share:.2f})"' if share else ""
        cells.append(f"<td{style}>{escape(cell_text(value))}</td>")
    return f'<tr><th scope="row">{escape(cell_text(name))}</th>{"".join(cells)}</tr>'
