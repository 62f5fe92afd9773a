"""The map: land, havens and a plan's routes, with a scale and north."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from mrtas_cli.mission.figures import round_step
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, named_picks
from mrtas_cli.views.captions import caveat, plan_title, usv_title
from mrtas_cli.views.chart import GRID_MINUTES, ROUTE_COLOURS, Chart, Point, latitude, northing
from mrtas_cli.views.itinerary import Itinerary, itineraries
from mrtas_cli.views.moving_work import meeting_point, moving_task
from mrtas_cli.views.pictures.canvas import GREEN, GREY, INK, MUTED, ORANGE, RED, text_width
from mrtas_cli.views.steering import great_circles
from mrtas_cli.views.text import printable, wrap
from mrtas_cli.views.track_legs import track_line

# Inches.
WIDTH, LOWEST, TALLEST, SHORTEST_ARROWED = 10, 5, 10, 0.45
LABEL_SIZE, MOST_LABELS, MOST_IN_LEGEND = 8, 300, 24
DASHES: tuple[Any, ...] = "-", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)), (0, (9, 2))
MARKS: dict[str, dict[str, Any]] = {
    "Start": {"marker": "s", "color": INK, "markersize": 6},
    "Home": {"marker": "s", "color": INK, "markerfacecolor": "white", "markersize": 6},
    "USV at the replan": {"marker": "D", "color": INK, "markersize": 6},
    "Haven": {"marker": "^", "color": INK, "markerfacecolor": GREEN, "markersize": 10},
    "Task": {"marker": "o", "color": INK, "markerfacecolor": "white", "markersize": 5},
    "Urgent task": {"marker": "o", "color": INK, "markerfacecolor": ORANGE, "markersize": 7},
    "Last seen": {"marker": "+", "color": INK, "markersize": 8, "markeredgewidth": 1.3},
    "USV lost": {"marker": "D", "color": "white", "markerfacecolor": RED, "markersize": 8},
    "Left undone": {"marker": "X", "color": "white", "markerfacecolor": RED, "markersize": 10},
}
# A track is a band under the route's own line.
MOVEMENTS: dict[str, dict[str, Any]] = {
    "Tow or survey": {"color": "#f5c76a", "linewidth": 7, "solid_capstyle": "round", "zorder": 0.8},
    "Search pattern": {"color": "#cdb9ee", "linewidth": 5, "solid_capstyle": "round", "zorder": 0.7},
    "Drift": {"color": INK, "linewidth": 2, "linestyle": (0, (0.01, 2)), "dash_capstyle": "round"},
}
SEA = "#e9f3fa"
# Not an outline, which would turn the text of an SVG into shapes.
BACKING = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1}


def map_figure(result: Result, plan: Plan) -> Figure:
    scenario = result.scenario
    chart, fleet = Chart(scenario), itineraries(scenario, plan)
    movements = list(_movements(chart, fleet))
    ways = [*(one.sailed + one.route for one in fleet), *(way for _, way in movements)]
    west, south, east, north = chart.box(at for way in ways for at in great_circles(way))
    height = min(TALLEST, max(LOWEST, WIDTH * (north - south) / (east - west)))
    per_inch = max((east - west) / (WIDTH - 1.4), (north - south) / (height - 1.2))
    west, east = [(west + east + side * WIDTH * per_inch) / 2 for side in (-1, 1)]
    south, north = [(south + north + side * height * per_inch) / 2 for side in (-1, 1)]

    figure = Figure(figsize=(WIDTH, height), dpi=72)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(west, east), ylim=(south, north), facecolor=SEA)
    axes.set_title("\n".join(wrap(f"{scenario.name}. {plan_title(named_picks(result), plan)}", 100)), pad=8)
    if rings := chart.land(west, south, east, north):
        outline = Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings))
        axes.add_artist(
            PathPatch(outline, facecolor="#efe6cb", edgecolor="#a3966e", linewidth=0.5, zorder=0.2)
        )
    if box := chart.charted():
        axes.set_facecolor(GREY)
        axes.add_artist(Rectangle(box[:2], box[2] - box[0], box[3] - box[1], color=SEA, zorder=0.1))
    _graticule(axes, per_inch)
    for number, itinerary in enumerate(fleet):
        _route(axes, chart, itinerary, number, per_inch)
    _draw_movements(axes, chart, movements)
    _places(axes, chart, plan, fleet)
    _scale_and_north(axes, per_inch)
    legend = axes.legend(
        loc="upper left", bbox_to_anchor=(0, -0.3 / height), ncols=4, borderaxespad=0, handlelength=3
    )
    words = "\n".join(wrap(caveat(scenario), 160))
    axes.annotate(
        words, (0, 0), (4, -2), xycoords=legend, textcoords="offset points", va="top", color=MUTED, size=8
    )
    return figure


def _graticule(axes: Axes, per_inch: float) -> None:
    step = next((minutes for minutes in GRID_MINUTES if minutes / 60 >= 1.1 * per_inch), 5400) / 60

    def multiples(low: float, high: float) -> list[float]:
        return [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]

    def angle(degrees: float, hemispheres: str) -> str:
        whole, hundredths = divmod(round(abs(degrees) * 6000), 6000)
        side = hemispheres[1] if degrees < 0 else hemispheres[0]
        # The equator and the meridians of 0° and 180° lie in neither hemisphere.
        if hundredths == 0 and whole % 180 == 0:
            side = ""
        leading_zero = "0" if hundredths < 1000 else ""
        return f"{whole}°{leading_zero}{spell(hundredths / 100)}′{side}"

    lons, lats = multiples(*axes.get_xlim()), multiples(*map(latitude, axes.get_ylim()))
    axes.set_xticks(lons, [angle((lon + 180) % 360 - 180, "EW") for lon in lons])
    axes.set_yticks([northing(lat) for lat in lats], [angle(lat, "NS") for lat in lats])
    axes.grid(color=MUTED, alpha=0.2)
    axes.spines[:].set_visible(True)


def _route(axes: Axes, chart: Chart, itinerary: Itinerary, number: int, per_inch: float) -> None:
    colour = ROUTE_COLOURS[number % len(ROUTE_COLOURS)]
    sailed, ahead = (
        [chart.project(at) for at in great_circles(way)] for way in (itinerary.sailed, itinerary.route)
    )
    if sailed[1:]:
        named = any(line.get_label() == "Sailed" for line in axes.lines)
        axes.plot(
            *zip(*sailed, strict=True),
            color="#b9c2cb",
            linewidth=3,
            zorder=1,
            label="" if named else "Sailed",
        )
    if not ahead[1:]:
        return
    # Matplotlib leaves out a label that starts with an underscore.
    name = f" {usv_title(itinerary.usv)}" if number < MOST_IN_LEGEND else ""
    dashes = DASHES[number % len(DASHES)]
    axes.plot(*zip(*ahead, strict=True), color=colour, linewidth=1.4, linestyle=dashes, label=name)
    for (x0, y0), (x1, y1) in itertools.pairwise(ahead[: MOST_LABELS // 3]):
        if math.hypot(x1 - x0, y1 - y0) > SHORTEST_ARROWED * per_inch:
            turn = math.atan2(y1 - y0, x1 - x0)
            head = [(math.cos(turn + corner), math.sin(turn + corner)) for corner in (0, 2.5, -2.5, 0)]
            axes.plot(x0 + 0.6 * (x1 - x0), y0 + 0.6 * (y1 - y0), marker=head, color=colour, markersize=7)


def _movements(chart: Chart, fleet: Sequence[Itinerary]) -> Iterator[tuple[str, list[Position]]]:
    """Each track and each drift, with its key in `MOVEMENTS`."""
    for stage in (stage for itinerary in fleet for stage in itinerary.stages):
        if task := moving_task(chart.scenario, stage):
            if stage.track:
                yield "Search pattern" if task.search else "Tow or survey", track_line(stage.track)
            if task.position and (met := meeting_point(chart.scenario, task, stage)) != task.position:
                yield "Drift", [task.position, met]


def _draw_movements(axes: Axes, chart: Chart, movements: Sequence[tuple[str, list[Position]]]) -> None:
    for kind, look in MOVEMENTS.items():
        for number, way in enumerate(way for other, way in movements if other == kind):
            points = [chart.project(at) for at in great_circles(way)]
            axes.plot(*zip(*points, strict=True), label="" if number else kind, **look)


def _meeting_points(chart: Chart, plan: Plan, task: Task) -> list[Position]:
    """Where a drifting task is met, at each visit in turn. Any other task is where it was given."""
    if task.drifts and task.id in plan.by_task:
        starts = sorted({slot.start for slot in plan.slots_of(task.id)})
        return [chart.scenario.tracks.position_at(task, start) for start in starts]
    return [task.position] if task.position else []


def _places(axes: Axes, chart: Chart, plan: Plan, fleet: Sequence[Itinerary]) -> None:
    scenario, undone = chart.scenario, set(plan.undone)
    places = [("Haven", haven.position, haven.name or haven.id) for haven in scenario.havens]
    for task in sorted(scenario.tasks, key=lambda task: -task.weight):
        kind = "Left undone" if task.id in undone else "Urgent task" if task.weight else "Task"
        label = f"{task.id} ({task.persons})" if task.persons else task.id
        if task.id in undone and task.id in plan.by_task:
            label = f"{task.id} ({plan.persons_left(task)} of {task.persons} left)"
        met = _meeting_points(chart, plan, task)
        places += [(kind, position, "" if visit else label) for visit, position in enumerate(met)]
        if task.position and task.position not in met:
            places.append(("Last seen", task.position, ""))
    for usv, sailed, _ in fleet:
        home = usv.end_position if usv.end_position != usv.position else None
        places += [
            (kind, position, "") for kind, position in (("Start", usv.position), ("Home", home)) if position
        ]
        if scenario.progress and usv.id in scenario.progress.lost:
            places += [("USV lost", position, f"{usv.id} lost") for position in sailed[-1:]]
        else:
            places += [("USV at the replan", position, "") for position in sailed[1:][-1:]]
    for kind, look in MARKS.items():
        if points := [chart.project(position) for other, position, _ in places if other == kind]:
            axes.plot(*zip(*points, strict=True), linestyle="", label=kind, zorder=3, **look)
    _label(axes, [(chart.project(position), printable(words)) for _, position, words in places])


def _label(axes: Axes, places: Sequence[tuple[Point, str]]) -> None:
    """Beside each mark, clear of the other marks and labels. One with no room is left out."""
    spots = axes.transData.transform([point for point, _ in places])
    taken = [Bbox.from_bounds(x - 3, y - 3, 6, 6) for x, y in spots[: 4 * MOST_LABELS]]
    for (point, words), (x, y) in zip(places[:MOST_LABELS], spots, strict=False):
        half = 36 * text_width(words, LABEL_SIZE) + 1
        for across, up in (
            ((1, 1), (1, 0), (0, 1), (-1, 0), (0, -1), (-1, -1), (1, -1), (-1, 1)) if words else ()
        ):
            offset = across * (half + (3 if up else 6)), up * (9 if across else 11)
            box = Bbox.from_bounds(x + offset[0] - half, y + offset[1] - 5, 2 * half, 10)
            if not box.count_overlaps(taken) and box.x0 > 0 and box.x1 < 72 * WIDTH:
                taken.append(box)
                look: dict[str, Any] = {
                    "size": LABEL_SIZE,
                    "ha": "center",
                    "va": "center",
                    "bbox": BACKING,
                }
                axes.annotate(words, point, offset, textcoords="offset points", **look)
                break


def _scale_and_north(axes: Axes, per_inch: float) -> None:
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    per_mile = 1 / 60 / math.cos(math.radians(latitude((south + north) / 2)))
    miles = round_step(0.7 * per_inch / per_mile)
    left, right, base = (
        west + 0.2 * per_inch,
        west + 0.2 * per_inch + miles * per_mile,
        south + 0.18 * per_inch,
    )
    axes.plot(
        [left, left, right, right], [base + 0.06 * per_inch, base, base, base + 0.06 * per_inch], color=INK
    )
    axes.text(right + 0.08 * per_inch, base, f"{spell(miles)} NM", size=LABEL_SIZE)
    tip, arrow = (east - 0.3 * per_inch, north - 0.12 * per_inch), {"arrowstyle": "-|>", "color": INK}
    axes.annotate(
        "N", tip, (0, -32), textcoords="offset points", ha="center", weight="bold", arrowprops=arrow
    )
