"""Gantt charts: one plan, or one chromosome through each decoder."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from mrtas_cli.model.decoders import Decoding
from mrtas_cli.model.plan import Decoder, Plan
from mrtas_cli.model.result import Result
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import spell
from mrtas_cli.views.bands import LEGEND, Band, bands
from mrtas_cli.views.captions import plan_title, task_title, usv_title
from mrtas_cli.views.decodings import saving
from mrtas_cli.views.pictures.canvas import AMBER, BOXES, INK, MUTED, RED, ink_on, text_width
from mrtas_cli.views.plan import objectives
from mrtas_cli.views.text import printable, wrap

# Inches.
ROW, BETWEEN_CHARTS, NARROWEST, WIDEST = 0.42, 1.15, 10, 36
LABEL_SIZE = 8
MOST_KEYED_TASKS = 120

STYLES: dict[str, dict[str, Any]] = {
    **BOXES,
    "moved": {"facecolor": AMBER, "edgecolor": INK, "linewidth": 1.6},
    "abandoned": {"facecolor": "white", "edgecolor": RED, "linewidth": 0.8, "hatch": "xxxx"},
    "transit": {"facecolor": "white", "edgecolor": MUTED, "linewidth": 0, "hatch": "//////"},
    "switching": {"facecolor": AMBER, "edgecolor": "#8a5a00", "linewidth": 0.6},
}
HEIGHTS = {"transit": 0.34, "switching": 0.22}
WAITING: dict[str, Any] = {"color": MUTED, "linestyle": ":", "linewidth": 0.8}


class Chart(NamedTuple):
    """`moved` holds the tasks to mark as having gone into an idle gap."""

    title: str
    plan: Plan
    moved: frozenset[str] = frozenset()


def gantt_figure(result: Result, plan: Plan) -> Figure:
    scenario = result.scenario
    title = f"{scenario.name}. {plan_title(result, plan)}: {objectives(scenario, plan)}"
    return _figure(scenario, [Chart(title, plan)])


def decoders_figure(scenario: Scenario, decodings: Mapping[Decoder, Decoding]) -> Figure:
    """The decoders one above the other, on one time scale."""
    charts = [
        Chart(
            f"{decoder.capitalize()}: {objectives(scenario, plan)}" + " (infeasible)" * bool(plan.violations),
            plan,
            frozenset(gap.task for gap in gaps),
        )
        for decoder, (plan, gaps) in decodings.items()
    ]
    if len(decodings) == 1:
        return _figure(scenario, charts)
    greedy, idle_aware = decodings["greedy"].plan, decodings["idle-aware"].plan
    return _figure(scenario, charts, saving(greedy.mct, idle_aware.mct, scenario.time_unit))


def _figure(scenario: Scenario, charts: Sequence[Chart], remark: str = "") -> Figure:
    """The axes fill the figure, so their size is known; the margins are added when it is saved."""
    busiest = max(len(route) for chart in charts for route in chart.plan.routes().values() or [[]])
    width = min(WIDEST, max(NARROWEST, 0.7 * busiest))
    tall = ROW * len(scenario.usvs)
    height = len(charts) * (tall + BETWEEN_CHARTS) - BETWEEN_CHARTS
    horizon = max(scenario.progress.now if scenario.progress else 0, *(chart.plan.mct for chart in charts))
    figure = Figure(figsize=(width, height))
    kinds: set[str] = set()
    for index, chart in enumerate(charts):
        bottom = height - tall - index * (tall + BETWEEN_CHARTS)
        axes = figure.add_axes((0, bottom / height, 1, tall / height))
        _frame(axes, scenario, chart, (horizon or 1) * 1.01)
        for row, drawn in enumerate(bands(scenario, chart.plan).values()):
            kinds |= _draw_row(axes, scenario, drawn, row, chart.moved, width / axes.get_xlim()[1])
    _footer(figure, scenario, kinds, remark)
    return figure


def _frame(axes: Axes, scenario: Scenario, chart: Chart, horizon: float) -> None:
    axes.set(xlim=(0, horizon), ylim=(len(scenario.usvs) - 0.5, -0.5), xlabel=f"Time ({scenario.time_unit})")
    names = ["\n".join(wrap(usv_title(usv), max(28, len(usv_title(usv)) * 2 // 3))) for usv in scenario.usvs]
    axes.set_yticks(range(len(names)), names, color=INK)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")
    axes.set_title("\n".join(wrap(chart.title, 100)), pad=18 if scenario.progress else 8)
    axes.axvline(chart.plan.mct, color=INK, linewidth=0.8)
    if past := scenario.progress:
        alert: dict[str, Any] = {"color": RED, "weight": "bold", "size": LABEL_SIZE}
        axes.axvline(past.now, color=RED, linestyle="--", linewidth=1.2, zorder=0.9)
        axes.text(past.now, -0.55, f"now {spell(past.now)}", ha="center", va="bottom", **alert)
        for row, usv in enumerate(scenario.usvs):
            if usv.id in past.lost:
                axes.text(past.lost[usv.id], row, " × lost", va="center", **alert)


def _draw_row(
    axes: Axes, scenario: Scenario, drawn: list[Band], row: int, moved: frozenset[str], inches_per_unit: float
) -> set[str]:
    """Returns the kinds of band that it drew."""
    spans: dict[str, list[tuple[float, float]]] = {}
    for band in drawn:
        kind = "moved" if band.task in moved else band.kind
        spans.setdefault(kind, []).append((band.start, band.end - band.start))
        if band.task is not None:
            room = (band.end - band.start) * inches_per_unit
            _label(axes, task_title(scenario.task_by_id[band.task]), band, row, room, ink_on(kind))
    for kind, found in spans.items():
        if kind == "waiting":
            starts, ends = zip(*((start, start + length) for start, length in found), strict=True)
            axes.hlines([row] * len(found), starts, ends, **WAITING)
        else:
            height = HEIGHTS.get(kind, 0.7)
            # Work of no duration still shows.
            visible = [(start, max(length, 0.02 / inches_per_unit)) for start, length in found]
            axes.broken_barh(visible, (row - height / 2, height), **STYLES[kind])
    return set(spans)


def _label(axes: Axes, title: str, band: Band, row: int, room: float, colour: str) -> None:
    """The most that fits in the bar: id and name, the id, or the id on its side."""
    if room < LABEL_SIZE / 72:
        return
    task = printable(band.task or "")
    for words, rotation, space in ((title, 0, room), (task, 0, room), (task, 90, 0.7 * ROW)):
        # No letter is narrower than this, which spares measuring most of what cannot fit.
        if len(words) * 0.025 < space and text_width(words, LABEL_SIZE) + 0.02 <= space:
            place: dict[str, Any] = {"ha": "center", "va": "center", "rotation": rotation, "in_layout": False}
            axes.text((band.start + band.end) / 2, row, words, size=LABEL_SIZE, color=colour, **place)
            return


def _footer(figure: Figure, scenario: Scenario, kinds: set[str], remark: str) -> None:
    """The legend, the remark, and a key to the tasks' names."""
    names: dict[Any, str] = {**LEGEND, "moved": "Moved into an idle gap"}
    handles = [
        Line2D([], [], label=name, **WAITING) if kind == "waiting" else Patch(label=name, **STYLES[kind])
        for kind, name in names.items()
        if kind in kinds
    ]
    inches = figure.dpi_scale_trans
    anchor: dict[str, Any] = {"bbox_to_anchor": (0, -0.5), "bbox_transform": inches, "borderpad": 0}
    figure.legend(handles=handles, loc="upper left", ncols=len(handles) or 1, borderaxespad=0, **anchor)
    top = -0.85
    if remark:
        figure.text(0, top, remark, transform=inches, va="top", weight="bold")
        top -= 0.3
    if len(scenario.tasks) > MOST_KEYED_TASKS:
        return
    key = [
        line for task in scenario.tasks if task.name for line in wrap(task_title(task), 60, hanging="    ")
    ]
    column = max((text_width(line, LABEL_SIZE) for line in key), default=1) + 0.3
    rows = math.ceil(len(key) / max(1, (figure.get_figwidth() + 0.3) // column))
    for index, line in enumerate(key):
        x, y = index // rows * column, top - 0.1 - index % rows * 0.17
        figure.text(x, y, line, transform=inches, size=LABEL_SIZE, color=MUTED)
