"""The precedence graph, with a plan's critical chain marked."""

import itertools

from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import plan_name
from mrtas_cli.scheduling.explain import explain
from mrtas_cli.views.network import network
from mrtas_cli.views.pictures.canvas import BOXES, MOST_LABELLED, NAVY, ink_on, text_width
from mrtas_cli.views.text import wrap

LABEL_SIZE = 8
# Inches.
LINE, COLUMN_GAP, ROW_GAP = 0.14, 0.5, 0.1

_ARROW = [Path.MOVETO, Path.LINETO, *[Path.CURVE4] * 3, Path.LINETO, Path.MOVETO, Path.LINETO, Path.LINETO]


def precedence_figure(scenario: Scenario, plan: Plan | None) -> Figure:
    """Drawn in inches, y downward."""
    columns, rows, labels, arrows = network(scenario)
    number = {task.id: index for index, task in enumerate(scenario.tasks)}
    chain = [number[task] for task in explain(scenario, plan).critical_chain] if plan else []
    longest = sorted({line for label in labels for line in label}, key=len)[-200:]
    wide = max([0.2, *(text_width(line, LABEL_SIZE) for line in longest)]) + 0.16
    tall = LINE * max(map(len, labels), default=1) + 0.1
    lefts = [column * (wide + COLUMN_GAP) for column in columns]
    middles = [row * (tall + ROW_GAP) + tall / 2 for row in rows]
    width, height = max(lefts, default=0) + wide, max(middles, default=0) + tall / 2

    figure = Figure(figsize=(width, height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    marked = f"; the critical chain of {plan_name(plan)} is dark" if plan else ""
    marked += ", and tasks left undone are dashed" if plan and plan.undone else ""
    axes.set_title("\n".join(wrap(f"{scenario.name}: precedence{marked}", max(60, int(9 * width)))), pad=12)

    held = set(itertools.pairwise(chain)).intersection(arrows)
    for pairs, colour, weight in ((arrows, "#8d9aa7", 0.7), (sorted(held), NAVY, 1.8)):
        ends = [(lefts[a] + wide, middles[a], lefts[b], middles[b]) for a, b in pairs]
        _draw_arrows(axes, ends, colour, weight)
    undone = [number[task] for task in plan.undone] if plan else []
    rest = sorted(set(number.values()).difference(chain, undone))
    # A crowd that is taken in part may lie on the chain, and is drawn as undone.
    critical = [task for task in dict.fromkeys(chain) if task not in undone]
    for kind, members in (("work", rest), ("critical", critical), ("undone", undone)):
        boxes = [Rectangle((lefts[task], middles[task] - tall / 2), wide, tall) for task in members]
        axes.add_collection(PatchCollection(boxes, clip_on=False, zorder=2, **BOXES[kind]))
        for task in members if len(labels) <= MOST_LABELLED else ():
            x, y, words = lefts[task] + wide / 2, middles[task], "\n".join(labels[task])
            axes.text(
                x, y, words, size=LABEL_SIZE, color=ink_on(kind), ha="center", va="center", in_layout=False
            )
    return figure


def _draw_arrows(
    axes: Axes, ends: list[tuple[float, float, float, float]], colour: str, weight: float
) -> None:
    """Each runs along its first task's lane, and bends over in the last gap."""
    points = []
    for x0, y0, x1, y1 in ends:
        bend, tip = x1 - COLUMN_GAP / 2 - 0.04, x1 - 0.01
        points += [(x0, y0), (x1 - COLUMN_GAP, y0), (bend, y0), (bend, y1), (x1 - 0.08, y1), (tip, y1)]
        points += [(tip - 0.05, y1 - 0.03), (tip, y1), (tip - 0.05, y1 + 0.03)]
    if points:
        path = Path(points, _ARROW * len(ends))
        axes.add_artist(PathPatch(path, fill=False, edgecolor=colour, linewidth=weight, in_layout=False))
