"""Legs round two of the most broken coasts there are, and what they add to the commands that reuse them."""

import json
import random
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import shapely

from benchmarks.measure import in_turns, print_table, run_mrtas, run_python
from benchmarks.options import Options
from benchmarks.sea_missions import wide_area_mission
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.land import cut
from mrtas_cli.land.coast import Coastline, read_coast
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.runs.folder import read_run
from mrtas_cli.runtime.extras import require_extra

# The middle of each box of 60 by 60 miles.
BOXES = {"Bergen": Position(60.4, 5.0), "Stockholm": Position(59.4, 18.8)}
USVS = 10
ALL_LEGS = """
import sys, mrtas_cli
mission = mrtas_cli.load(sys.argv[1])
mission.waters.table([place.position for place in (*mission.tasks, *mission.usvs)])
"""


def run(options: Options) -> None:
    require_extra("coast")
    with tempfile.TemporaryDirectory() as scratch:
        world, coasts = cut.world(), {}
        for name in filter(options.wants, BOXES):
            file = Path(scratch, f"{name}.geojson")
            file.write_bytes(cut.cut(world, cut.area_round([BOXES[name]], 30)))
            coasts[name] = read_coast(file)
        del world
        measure(coasts, len(options.seeds))


def measure(coasts: dict[str, Coastline], turns: int) -> None:
    print("A process that reads a mission and its coast, and finds the legs between all its positions.\n")
    header = "Box", "Vertices", "Tasks", "Seconds", "Peak MB"
    print_table(header, (_legs(*box, tasks, turns) for box in coasts.items() for tasks in (100, 1000)))
    print("Whole commands on a run of 100 tasks. The replan moves every boat under way, and adds 3 tasks.\n")
    header = "Box", "Command", "With the coast (s)", "Without (s)", "Added (s)"
    print_table(header, (row for box in coasts.items() for row in _commands(*box, turns)))


def _legs(name: str, coast: Coastline, tasks: int, turns: int) -> tuple[object, ...]:
    file = coast.path.with_suffix(".yaml")
    file.write_text(scenario_yaml(_mission(coast, tasks)[0]), encoding="utf-8")
    seconds, peak, _ = in_turns(lambda: run_python("-c", ALL_LEGS, file), turns)
    vertices = shapely.get_num_coordinates(coast.polygons).sum()
    return name, f"{vertices:,}", f"{tasks:,}", f"{seconds:.1f}", f"{peak:.0f}"


def _commands(name: str, coast: Coastline, turns: int) -> Iterator[tuple[str, ...]]:
    mission, spare = _mission(coast, 100)
    sides = [
        _solved(scenario, spare, coast.path.with_name(f"{name}-{side}"))
        for side, scenario in enumerate((mission, replace(mission, coast=None)))
    ]
    for commands in zip(*sides, strict=True):
        land, sea = in_turns(lambda both=commands: [run_mrtas(*words).seconds for words in both], turns)
        yield name, f"`{commands[0][0]}`", f"{land:.2f}", f"{sea:.2f}", f"{land - sea:.2f}"


def _solved(scenario: Scenario, spare: list[Position], folder: Path) -> list[tuple[object, ...]]:
    """Solve it, and give the commands that read its run."""
    mission, events = folder.with_suffix(".yaml"), folder.with_suffix(".json")
    mission.write_text(scenario_yaml(scenario), encoding="utf-8")
    run_mrtas("solve", mission, "-o", folder)
    added = [
        {"add_task": {"id": f"new-{n}", "position": {"lat": at.lat, "lon": at.lon}, "duration": 5}}
        for n, at in enumerate(spare)
    ]
    now = round(0.3 * read_run(folder).plans[0].mct)
    events.write_text(json.dumps({"now": now, "events": added}), encoding="utf-8")
    replan = "replan", folder, events, "--plan", "fastest", "-o", f"{folder}-again", "--force"
    return [("show", folder), ("check", folder), ("report", folder), replan]


def _mission(coast: Coastline, tasks: int) -> tuple[Scenario, list[Position]]:
    """Places drawn evenly from all the water that is joined to the open sea, and three to spare."""
    rng, water = random.Random(1), coast.land.shore.open_water(100)
    sea = max(water.geoms, key=lambda basin: basin.area)
    south, west, north, east = coast.area

    def place() -> Position:
        while True:
            at = Position(rng.uniform(south, north), rng.uniform(west, east))
            afloat = coast.fault_at(at, "") is None and coast.warning_at(at, "") is None
            way = coast.land.approach(at, water, 100) if afloat else None
            if way is not None and shapely.contains_xy(sea, *way[-1]):
                return at

    mission = wide_area_mission(tasks, USVS, seed=1)
    return replace(
        mission,
        usvs=tuple(replace(usv, position=place()) for usv in mission.usvs),
        tasks=tuple(replace(task, position=place()) for task in mission.tasks),
        coast=coast,
    ), [place() for _ in range(3)]
