"""Gantt charts: one plan, or one chromosome through each decoder."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import Affine2D

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, named_picks
from mrtas_cli.scheduling.decoders import Decoding
from mrtas_cli.scheduling.explain import explain
from mrtas_cli.settings.settings import Decoder
from mrtas_cli.views.bands import LEGEND, Band, bands
from mrtas_cli.views.captions import objectives, place_of, plan_title, task_title, usv_title
from mrtas_cli.views.decodings import saving
from mrtas_cli.views.pictures.canvas import (
    AMBER,
    BOXES,
    GREEN,
    INK,
    MOST_LABELLED,
    MUTED,
    ORANGE,
    RED,
    ink_on,
    text_width,
    time_axis,
)
from mrtas_cli.views.text import columns, printable, wrap

# Inches.
ROW, BETWEEN_CHARTS, NARROWEST, WIDEST = 0.52, 1.15, 11, 36
LABEL_SIZE = 8
MOST_KEYED_TASKS = 120

STYLES: dict[str, dict[str, Any]] = {
    **BOXES,
    "moved": {"facecolor": AMBER, "edgecolor": INK, "linewidth": 1.6},
    "abandoned": {"facecolor": "white", "edgecolor": RED, "linewidth": 0.8, "hatch": "xxxx"},
    "call": {"facecolor": "#cdebd9", "edgecolor": GREEN, "linewidth": 0.8},
    "urgent": {"facecolor": ORANGE, "linewidth": 0},
    "transit": {"facecolor": "white", "edgecolor": MUTED, "linewidth": 0, "hatch": "//////"},
    "switching": {"facecolor": AMBER, "edgecolor": "#8a5a00", "linewidth": 0.6},
}
# Shares of a row.
BAR, HEIGHTS = 0.52, {"transit": 0.26, "switching": 0.18}
LINES: dict[str, dict[str, Any]] = {
    "waiting": {"color": MUTED, "linestyle": ":", "linewidth": 0.8},
    "team": {"color": INK, "linewidth": 0.9, "marker": "o", "markersize": 3},
    "home": {"color": INK, "linestyle": "", "marker": "s", "markersize": 5, "clip_on": False},
}


class Panel(NamedTuple):
    """`moved` holds the tasks to mark as having gone into an idle gap."""

    title: str
    plan: Plan
    moved: frozenset[str] = frozenset()


def gantt_figure(result: Result, plan: Plan) -> Figure:
    scenario = result.scenario
    title = f"{scenario.name}. {plan_title(named_picks(result), plan)}: {objectives(scenario, plan)}"
    return _figure(scenario, [Panel(title, plan)])


def decoders_figure(scenario: Scenario, decodings: Mapping[Decoder, Decoding]) -> Figure:
    """The decoders one above the other, on one time scale."""
    charts = [
        Panel(
            f"{decoder.capitalize()}: {objectives(scenario, plan)}"
            + (" (infeasible)" if plan.violations else ""),
            plan,
            frozenset(gap.task for gap in gaps),
        )
        for decoder, (plan, gaps) in decodings.items()
    ]
    if len(decodings) == 1:
        return _figure(scenario, charts)
    greedy, idle_aware = decodings["greedy"].plan, decodings["idle-aware"].plan
    return _figure(scenario, charts, saving(greedy.mct, idle_aware.mct, scenario.time_unit))


def _figure(scenario: Scenario, charts: Sequence[Panel], remark: str = "") -> Figure:
    """The axes fill the figure, so their size is known; the margins are added when it is saved."""
    busiest = max(len(route) for chart in charts for route in chart.plan.stops().values() or [[]])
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
        for row, drawn in enumerate(bands(scenario, chart.plan, explain(scenario, chart.plan)).values()):
            kinds |= _draw_row(axes, scenario, drawn, row, chart.moved, width / axes.get_xlim()[1])
        kinds |= _link_teams(axes, scenario, chart.plan)
    _footer(figure, scenario, kinds, remark)
    return figure


def _frame(axes: Axes, scenario: Scenario, chart: Panel, horizon: float) -> None:
    axes.set_ylim(len(scenario.usvs) - 0.5, -0.6)
    time_axis(axes, scenario, horizon, NARROWEST)
    names = [
        "\n".join(wrap(usv_title(usv), max(28, columns(usv_title(usv)) * 2 // 3))) for usv in scenario.usvs
    ]
    axes.set_yticks(range(len(names)), names, color=INK)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")
    axes.set_title("\n".join(wrap(chart.title, 115)), pad=18 if scenario.progress else 8)
    axes.axvline(chart.plan.mct, color=INK, linewidth=0.8)
    if past := scenario.progress:
        alert: dict[str, Any] = {"color": RED, "weight": "bold", "size": LABEL_SIZE}
        axes.axvline(past.now, color=RED, linestyle="--", linewidth=1.2, zorder=0.9)
        axes.text(
            past.now, -0.65, f"now {Figures(scenario).moment(past.now)}", ha="center", va="bottom", **alert
        )
        for row, usv in enumerate(scenario.usvs):
            if usv.id in past.lost:
                axes.text(past.lost[usv.id], row, " × lost", va="center", **alert)


def _draw_row(
    axes: Axes, scenario: Scenario, drawn: list[Band], row: int, moved: frozenset[str], inches_per_unit: float
) -> set[str]:
    """Returns the kinds of band that it drew."""
    spans: dict[str, list[tuple[float, float]]] = {}
    for band in drawn:
        look = "moved" if band.id in moved else band.kind
        spans.setdefault(look, []).append((band.start, band.end - band.start))
        if (task := scenario.task_by_id.get(band.id or "")) and task.weight:
            spans.setdefault("urgent", []).append((band.start, band.end - band.start))
    bars = sorted((band for band in drawn if band.id is not None), key=lambda band: band.start)
    if len(scenario.tasks) <= MOST_LABELLED:
        _label_bars(axes, scenario, bars, row, moved, inches_per_unit)
    for kind, found in spans.items():
        if kind == "waiting":
            starts, ends = zip(*((start, start + length) for start, length in found), strict=True)
            axes.hlines([row] * len(found), starts, ends, **LINES[kind])
        elif kind == "home":
            axes.plot([start for start, _ in found], [row] * len(found), **LINES[kind])
        else:
            height = HEIGHTS.get(kind, BAR)
            # Work of no duration still shows.
            visible = [(start, max(length, 0.02 / inches_per_unit)) for start, length in found]
            place = (row + BAR / 2 + 0.02, 0.09) if kind == "urgent" else (row - height / 2, height)
            axes.broken_barh(visible, place, **STYLES[kind])
    return set(spans)


def _link_teams(axes: Axes, scenario: Scenario, plan: Plan) -> set[str]:
    rows = {usv.id: row for row, usv in enumerate(scenario.usvs)}
    teams = [
        slots for task, slots in plan.by_task.items() if len(slots) > 1 and task not in plan.crowd_visits
    ]
    for slots in teams:
        axes.plot([slot.start for slot in slots], [rows[slot.usv] for slot in slots], **LINES["team"])
    return {"team"} if teams else set()


def _label_bars(
    axes: Axes, scenario: Scenario, bars: list[Band], row: int, moved: frozenset[str], inches_per_unit: float
) -> None:
    """The most that fits in each bar: id and name, or the id; else the id above it, if there is room."""
    above_free_from = 0.0
    for bar in bars:
        task = place_of(scenario, bar.id or "")
        middle = (bar.start + bar.end) / 2
        room, id_ = (bar.end - bar.start) * inches_per_unit - 0.03, printable(task.id)
        style: dict[str, Any] = {"size": LABEL_SIZE, "ha": "center", "va": "center", "in_layout": False}
        if words := next((w for w in (task_title(task), id_) if _fits(w, room)), None):
            axes.text(middle, row, words, color=INK if task.id in moved else ink_on(bar.kind), **style)
        elif _fits(id_, 2 * (middle - above_free_from) * inches_per_unit):
            half = text_width(id_, LABEL_SIZE) / 2 / inches_per_unit
            if middle + half <= axes.get_xlim()[1]:
                axes.text(middle, row - BAR / 2 - 0.14, id_, **style)
                above_free_from = middle + half + 0.08 / inches_per_unit


def _fits(words: str, inches: float) -> bool:
    # No letter is narrower than this, which spares measuring most of what cannot fit.
    return len(words) * 0.025 < inches and text_width(words, LABEL_SIZE) <= inches


def _footer(figure: Figure, scenario: Scenario, kinds: set[str], remark: str) -> None:
    """The legend, the remark, and a key to the tasks' names."""
    names: dict[Any, str] = {**LEGEND, "moved": "Moved into an idle gap"}
    handles = [
        Line2D([], [], label=name, **LINES[kind]) if kind in LINES else Patch(label=name, **STYLES[kind])
        for kind, name in names.items()
        if kind in kinds
    ]
    inches = Affine2D().scale(*1 / figure.get_size_inches()) + figure.transFigure
    anchor: dict[str, Any] = {"bbox_to_anchor": (0, -0.5), "bbox_transform": inches, "borderpad": 0}
    figure.legend(
        handles=handles, loc="upper left", ncols=min(len(handles), 10) or 1, borderaxespad=0, **anchor
    )
    top = -0.85 - 0.2 * (len(handles) > 10)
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
