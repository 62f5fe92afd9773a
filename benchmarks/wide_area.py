"""Wide-area missions: `--time-limit 5` beside PyVRP with 50 seconds, each on one thread."""

import json
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.measure import print_table, verdict
from benchmarks.options import Options
from benchmarks.pyvrp_peer import peer_front, side_by_side
from benchmarks.sea_missions import wide_area_mission
from benchmarks.solving import Front, compile_for, fronts_of, shortfall
from mrtas_cli import load
from mrtas_cli.mission.scenario import Scenario

LIMIT, PEER_LIMIT = 5, 50
GENERATED = ("open", 100, 6), ("open", 300, 12), ("open", 1000, 24), ("skills", 300, 12), ("windows", 300, 12)
# The most shortfall against the best known front, in percent, by tasks.
MOST_SHORTFALL = {100: 1, 300: 2.5, 1000: 5}
# The same with precedence, where the best known plan is the one that was laid in.
MOST_SHORTFALL_IF_ORDERED = {100: 2, 300: 5}


def run(options: Options) -> None:
    if options.recorded and not options.data:
        print("Generated missions have no recorded plans: leave out --recorded, or give a data folder.\n")
        return
    missions = {name: rest for name, *rest in _missions(options) if options.wants(name)}
    # PyVRP has no precedence.
    rivalled = {name: scenario for name, (scenario, _) in missions.items() if not _is_ordered(scenario)}
    peers = {}
    if not options.recorded:
        fronts = side_by_side(peer_front, list(rivalled.values()), PEER_LIMIT * options.time_scale)
        peers = dict(zip(rivalled, fronts, strict=True))
    print("Mean shortfall against the plans of each column. Below 0, ours are better.\n")
    header = "Mission", "PyVRP, rerun", "PyVRP, recorded", "Best known", "Rerun against recorded", "Verdict"
    print_table(header, (_row(name, *rest, peers.get(name), options) for name, rest in missions.items()))


def _missions(options: Options) -> Iterator[tuple[str, Scenario, dict[str, Front]]]:
    if options.data:
        for name, recorded in json.loads((options.data / "wide-area.json").read_text()).items():
            yield Path(name).stem, load(options.data / name), recorded
    else:
        for kind, tasks, usvs in GENERATED:
            yield f"generated {kind}-{tasks}", wide_area_mission(tasks, usvs, 1, kind), {}


def _row(
    name: str, scenario: Scenario, recorded: dict[str, Front], peer: Front | None, options: Options
) -> list[str]:
    compile_for(scenario)
    ours = fronts_of(scenario, LIMIT, options, threads=1)
    figures = [
        median(shortfall(front, plans) for front in ours) if plans else None
        for plans in (peer, recorded.get("pyvrp"), recorded.get("front"))
    ]
    by_tasks = MOST_SHORTFALL_IF_ORDERED if _is_ordered(scenario) else MOST_SHORTFALL
    most = next((most for tasks, most in by_tasks.items() if len(scenario.tasks) <= tasks), 5)
    targets = 0, 0, most
    met = [figure <= target for figure, target in zip(figures, targets, strict=True) if figure is not None]
    # Shows whether the rerun is as strong a peer as the recorded one.
    figures.append(shortfall(peer, recorded["pyvrp"]) if peer and "pyvrp" in recorded else None)
    cells = ["" if figure is None else f"{figure:+.2f}%" for figure in figures]
    return [name, *cells, verdict(all(met)) if met else ""]


def _is_ordered(scenario: Scenario) -> bool:
    return any(task.after for task in scenario.tasks)
