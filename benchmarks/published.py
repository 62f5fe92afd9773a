"""Public instances of neighbouring problems, against their published values."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import mean

from benchmarks.cpsat_teams import peer_shortest
from benchmarks.families import FASTEST, family_of, gap, measure_plan, published_value, read_scenario
from benchmarks.instances import read_mixed_fleet, read_multi_skill, read_solomon, read_tours
from benchmarks.measure import print_table, verdict
from benchmarks.options import Options
from benchmarks.pyvrp_peer import peer_cost, peer_distance, side_by_side
from benchmarks.solving import NO_PLAN, THREADS, compile_for, solved
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan

TOURS_LIMIT, LIMIT, MIXED_FLEET_PEER_LIMIT = 10, 5, 50
MOST_POINTS = 318

# For each instance, the gap of each seed in percent.
Gaps = dict[Path, list[float]]


def tours(options: Options) -> None:
    """Min-max multiple travelling salesmen: the longest tour."""
    gaps = _contest(options.instances("tours"), {}, options, TOURS_LIMIT)
    counted = {path: gaps[path] for path in gaps if len(read_tours(path).sites) <= MOST_POINTS}
    _summary(f"Mean gap up to {MOST_POINTS} points", counted, most=1)


def solomon(options: Options) -> None:
    """Routing with loads and time windows: the total distance. PyVRP has one thread for twice as long."""
    paths = options.instances("solomon")
    seconds, peers = THREADS * LIMIT * options.time_scale, {}
    if not options.recorded:
        peers["PyVRP"] = side_by_side(peer_distance, list(map(read_solomon, paths)), seconds)
    _summary("Mean gap", _contest(paths, peers, options), most=0.5)


def mixed_fleet(options: Options) -> None:
    """Boats of different capacities and rates: the total cost. The target is PyVRP's gap, if it is run."""
    paths = options.instances("mixed-fleet")
    seconds, peers, most = MIXED_FLEET_PEER_LIMIT * options.time_scale, {}, 1.0
    if paths and not options.recorded:
        peers["PyVRP"] = side_by_side(peer_cost, list(map(read_mixed_fleet, paths)), seconds)
        most = mean(map(gap, paths, peers["PyVRP"]))
    _summary("Mean gap", _contest(paths, peers, options), most)


def split(options: Options) -> None:
    """Routing in which boats share a site's demand: the total of the rounded legs."""
    _summary("Mean gap", _contest(options.instances("split"), {}, options), most=1.5)


def orienteering(options: Options) -> None:
    """Team orienteering: the score served."""
    _summary("Mean gap", _contest(options.instances("orienteering"), {}, options), most=0.3)


def cumulative(options: Options) -> None:
    """Cumulative routing with loads: the sum of arrival times."""
    _summary("Mean gap", _contest(options.instances("cumulative"), {}, options), most=0.5)


def multi_skill(options: Options) -> None:
    """Project scheduling with teams: the MCT."""
    missions = {path: read_multi_skill(path) for path in options.instances("multi-skill")}
    seconds, peers = LIMIT * options.time_scale, {}
    if not options.recorded:
        peers["CP-SAT"] = [peer_shortest(mission, seconds, THREADS) for mission in missions.values()]
    ours = (
        _values(path, mission, FASTEST, LIMIT, lambda plan: plan.mct, options)
        for path, mission in missions.items()
    )
    _summary("Mean gap", _table(list(missions), ours, peers), most=1)


def _contest(
    paths: list[Path], peers: dict[str, list[float]], options: Options, limit: float = LIMIT
) -> Gaps:
    """Solve instances of a routing family, and print their table."""
    ours = (
        _values(
            path, read_scenario(path), family_of(path).settings, limit, partial(measure_plan, path), options
        )
        for path in paths
    )
    return _table(paths, ours, peers)


def _values(
    path: Path,
    scenario: Scenario,
    settings: Mapping[str, object],
    limit: float,
    measure: Callable[[Plan], float],
    options: Options,
) -> list[float | None]:
    """For each seed, the best measure among the plans that were written. It is None if there were none."""
    compile_for(scenario)
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]
    flags.append(f"--time-limit={limit * options.time_scale}")
    values = []
    for seed in options.seeds:
        run = solved(scenario, *flags, "--seed", seed, may_exit=NO_PLAN, with_plans=True)
        plans = [*run.plans, run.soonest] if run.soonest else run.plans
        values.append(min(map(measure, plans), key=partial(gap, path), default=None))
    return values


def _table(paths: list[Path], ours: Iterable[list[float | None]], peers: dict[str, list[float]]) -> Gaps:
    if not paths:
        return {}
    gaps: Gaps = {}

    def rows() -> Iterator[Sequence[str]]:
        for path, values, *others in zip(paths, ours, *peers.values(), strict=True):
            gaps[path] = [math.inf if value is None else gap(path, value) for value in values]
            yield (
                path.stem,
                f"{published_value(path):g}",
                ", ".join("no plan" if value is None else f"{value:g}" for value in values),
                f"{mean(gaps[path]):+.2f}%",
                _spread(gaps[path]),
                *(f"{other:g} ({gap(path, other):+.2f}%)" for other in others),
            )

    print_table(("Instance", "Published", "mrtas, each seed", "Mean gap", "Spread", *peers), rows())
    for name, values in peers.items():
        of_peer = {path: [gap(path, value)] for path, value in zip(paths, values, strict=True)}
        _summary(f"Mean gap of {name}, one run", of_peer)
    return gaps


def _summary(name: str, gaps: Gaps, most: float | None = None) -> None:
    if not gaps:
        return
    by_instance = [mean(seeds) for seeds in gaps.values()]
    by_seed = [mean(instances) for instances in zip(*gaps.values(), strict=True)]
    losses = mean(max(0, each) for each in by_instance)
    text = (
        f"{name}: {mean(by_instance):+.2f}%; {losses:.2f}% with gains as 0; worst {max(by_instance):+.2f}%."
    )
    if len(by_seed) > 1:
        text += f" The seeds' means run from {_spread(by_seed)}."
    if most is not None:
        text += f" At most {most:.2f}%: {verdict(mean(by_instance) <= most)}."
    print(f"{text}\n")


def _spread(gaps: list[float]) -> str:
    return f"{min(gaps):+.2f}% to {max(gaps):+.2f}%"
