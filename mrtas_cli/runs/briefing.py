"""Write the report, the pictures, the workbook and the routes. Libraries load only for their format."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mrtas_cli.formats.files import write_atomic
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, pick_plan
from mrtas_cli.scheduling.decoders import Decoding
from mrtas_cli.settings.settings import Decoder
from mrtas_cli.views.captions import caveat, places, task_title, usv_title
from mrtas_cli.wording.faults import Fault, InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The formats with a file for each USV.
MISSION_FORMATS = ("waypoints", "qgc")
ROUTE_FORMATS = ("geojson", "gpx", *MISSION_FORMATS)
FORMATS = ("html", "png", "svg", "xlsx", *ROUTE_FORMATS)
PICTURE_FORMATS = ("png", "svg", "pdf")

REPORT = "report.html"
REPORT_SHARE, LEAST_REPORT_SECONDS = 0.04, 0.2

Note = Callable[[str], None]


def write_report(result: Result, folder: Path) -> Path:
    """report.html at the end of a search. Under a time limit it holds the plans that it has time for."""
    from mrtas_cli.views.report import report_html

    limit = result.settings.time_limit or math.inf
    seconds = max(LEAST_REPORT_SECONDS, REPORT_SHARE * limit)
    write_atomic(folder / REPORT, report_html(result, _chosen(result, None), seconds))
    return folder / REPORT


def write_briefing(
    result: Result,
    folder: Path,
    formats: Sequence[str],
    choice: str | None = None,
    note: Note = lambda _: None,
    warn: Note = lambda _: None,
) -> Iterator[Path]:
    """Yields each file as it is written. Nothing is written unless the run can give every format."""
    plan = _chosen(result, choice)
    if faults := [fault for kind in formats if (fault := _format_fault(result.scenario, plan, kind))]:
        raise InputError(faults)
    if set(formats) & set(ROUTE_FORMATS):
        note(caveat(result.scenario))
    undrawn: set[str] = set()
    for kind in dict.fromkeys(formats):
        for name, content in _files(result, plan, kind, undrawn, note, warn):
            if content is None:
                # Another plan's orders must not pass for this one's.
                (folder / name).unlink(missing_ok=True)
                continue
            write_atomic(folder / name, content)
            yield folder / name
    _tell_undrawn(undrawn, note)


def picture_format(path: Path) -> str:
    if (kind := path.suffix.lower().lstrip(".")) not in PICTURE_FORMATS:
        raise InputError(Fault("is not the name of a picture", "End it in .png, .svg or .pdf.", str(path)))
    return kind


def plot_decoders(
    scenario: Scenario, decodings: Mapping[Decoder, Decoding], path: Path, note: Note = lambda _: None
) -> None:
    """Draw one chromosome through each decoder, one above the other."""
    from mrtas_cli.views.pictures.canvas import render
    from mrtas_cli.views.pictures.gantt import decoders_figure

    picture = render(partial(decoders_figure, scenario, decodings), picture_format(path), _words(scenario))
    write_atomic(path, picture.content)
    _tell_undrawn(set(picture.undrawn), note)


def _chosen(result: Result, choice: str | None) -> Plan | None:
    feasible = result.plans or (result.advice and result.advice.shifted)
    return pick_plan(result, choice) if feasible or choice else result.nearest_miss


def _format_fault(scenario: Scenario, plan: Plan | None, kind: str) -> Fault | None:
    where, instead = f"--format {kind}", "--format html tells why."
    if kind not in FORMATS:
        return Fault("there is no such format", f"Choose from: {', '.join(FORMATS)}.", where)
    if kind in ROUTE_FORMATS and not scenario.has_positions:
        return Fault("this mission has no positions, so no routes", "Give each task a position.", where)
    # A route goes into a chart plotter, where nothing would show that it is infeasible.
    if kind in ROUTE_FORMATS and (plan is None or plan.violations):
        return Fault("this run found no feasible plan, so it has no routes to follow", instead, where)
    if kind != "html" and plan is None:
        return Fault("this run has no plan", instead, where)
    return None


def _files(
    result: Result, plan: Plan | None, kind: str, undrawn: set[str], note: Note, warn: Note
) -> Iterator[tuple[str, str | bytes | None]]:
    if kind == "html" or plan is None:
        from mrtas_cli.views.report import report_html

        yield REPORT, report_html(result, plan)
    elif kind == "xlsx":
        from mrtas_cli.runs.workbook import workbook

        yield "plans.xlsx", workbook(result, plan)
    elif kind in MISSION_FORMATS:
        from mrtas_cli.runs.mission_files import mission_files

        yield from mission_files(result.scenario, plan, kind, note, warn)
    elif kind in ROUTE_FORMATS:
        from mrtas_cli.views.routes import geojson, gpx

        yield f"routes.{kind}", (gpx if kind == "gpx" else geojson)(result, plan)
    else:
        from mrtas_cli.views.pictures.canvas import render

        for name, draw in _pictures(result, plan, note).items():
            picture = render(draw, kind, _words(result.scenario))
            undrawn.update(picture.undrawn)
            yield f"{name}.{kind}", picture.content


def _pictures(result: Result, plan: Plan, note: Note) -> dict[str, Callable[[], "Figure"]]:
    from mrtas_cli.views.pictures.front import front_figure
    from mrtas_cli.views.pictures.gantt import gantt_figure
    from mrtas_cli.views.pictures.precedence import precedence_figure
    from mrtas_cli.views.pictures.rescued import rescued_figure
    from mrtas_cli.views.pictures.sea import map_figure

    pictures: dict[str, Callable[[], Figure]] = {
        "front": partial(front_figure, result, plan),
        "gantt": partial(gantt_figure, result, plan),
        "precedence": partial(precedence_figure, result.scenario, plan),
    }
    if result.scenario.has_positions:
        pictures["map"] = partial(map_figure, result, plan)
    if any(task.persons for task in result.scenario.tasks):
        pictures["rescued"] = partial(rescued_figure, result, plan)
    if not result.plans:
        note("this run has no front to draw")
        del pictures["front"]
    return pictures


def _words(scenario: Scenario) -> str:
    named = [*map(task_title, places(scenario)), *map(usv_title, scenario.usvs)]
    return "".join([scenario.name, scenario.resource_unit, caveat(scenario), *named])


def _tell_undrawn(characters: set[str], note: Note) -> None:
    if characters:
        note(
            f"no installed font has {' '.join(sorted(characters)[:10])}, so the picture shows boxes there. "
            "Install one that does (Noto Sans CJK for Chinese, Japanese and Korean), or use SVG"
        )
