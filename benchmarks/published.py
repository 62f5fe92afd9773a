"""Public instances of neighbouring problems, against their published values."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import mean, median

from benchmarks.cpsat_teams import peer_shortest
from benchmarks.instances import read_multi_skill, read_solomon, read_tours
from benchmarks.measure import print_table, verdict
from benchmarks.options import Options
from benchmarks.pyvrp_peer import peer_distance, side_by_side
from benchmarks.solving import NO_PLAN, THREADS, compile_for, solved
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan

TOURS_LIMIT, LIMIT = 10, 5
MOST_POINTS = 318


def tours(options: Options) -> None:
    """Min-max multiple travelling salesmen: the longest tour."""
    instances = {path: read_tours(path) for path in options.instances("tours")}
    ours = (_values(i.scenario, "fastest", TOURS_LIMIT, i.longest_tour, options) for i in instances.values())
    gaps = _table(list(instances), ours, {})
    counted = [gap for gap, i in zip(gaps, instances.values(), strict=True) if len(i.sites) <= MOST_POINTS]
    _summary(f"Mean gap up to {MOST_POINTS} points", counted, most=1)


def solomon(options: Options) -> None:
    """Routing with loads and time windows: the total distance. PyVRP has one thread for twice as long."""
    instances = {path: read_solomon(path) for path in options.instances("solomon")}
    seconds, peers = THREADS * LIMIT * options.time_scale, {}
    if not options.recorded:
        peers["PyVRP"] = side_by_side(peer_distance, list(instances.values()), seconds)
    ours = (_values(i.scenario, "leanest", LIMIT, i.total_distance, options) for i in instances.values())
    _summary("Mean gap", _table(list(instances), ours, peers), most=0.5)


def multi_skill(options: Options) -> None:
    """Project scheduling with teams: the MCT."""
    missions = {path: read_multi_skill(path) for path in options.instances("multi-skill")}
    seconds, peers = LIMIT * options.time_scale, {}
    if not options.recorded:
        peers["CP-SAT"] = [peer_shortest(mission, seconds, THREADS) for mission in missions.values()]
    ours = (
        _values(mission, "fastest", LIMIT, lambda plan: plan.mct, options) for mission in missions.values()
    )
    _summary("Mean gap", _table(list(missions), ours, peers), most=1)


def _values(
    scenario: Scenario, focus: str, limit: float, measure: Callable[[Plan], float], options: Options
) -> list[float]:
    """For each seed, the measure of the plan at that end of the front."""
    compile_for(scenario)
    flags = "--focus", focus, "--time-limit", limit * options.time_scale
    runs = [solved(scenario, *flags, "--seed", s, may_exit=NO_PLAN, with_plans=True) for s in options.seeds]
    return [measure(run.plans[0 if focus == "fastest" else -1]) if run.plans else math.inf for run in runs]


def _table(paths: list[Path], ours: Iterator[list[float]], peers: dict[str, list[float]]) -> list[float]:
    """Returns our gaps, in percent."""
    if not paths:
        return []
    index = json.loads((paths[0].parents[1] / "published.json").read_text())
    published = [index[f"{path.parent.name}/{path.name}"] for path in paths]
    gaps: list[float] = []

    def rows() -> Iterator[Sequence[str]]:
        for path, best, values, *others in zip(paths, published, ours, *peers.values(), strict=True):
            gaps.append(_gap(median(values), best))
            seeds = ", ".join(f"{value:g}" for value in values)
            cells = (f"{other:g} ({_gap(other, best):+.2f}%)" for other in others)
            yield path.stem, f"{best:g}", f"{median(values):g} ({seeds})", f"{gaps[-1]:+.2f}%", *cells

    print_table(("Instance", "Published", "mrtas (each seed)", "Gap", *peers), rows())
    for name, values in peers.items():
        _summary(f"Mean gap of {name}, one run", list(map(_gap, values, published)))
    return gaps


def _gap(value: float, published: float) -> float:
    return 100 * (value / published - 1)


def _summary(name: str, gaps: list[float], most: float | None = None) -> None:
    if gaps:
        judged = "" if most is None else f" At most {most}%: {verdict(mean(gaps) <= most)}."
        losses = mean(max(0, gap) for gap in gaps)
        print(
            f"{name}: {mean(gaps):+.2f}%; {losses:.2f}% with gains as 0; worst {max(gaps):+.2f}%.{judged}\n"
        )
