"""What each part of the search adds: the same seeds and the same work, with one part taken out."""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from statistics import mean, stdev
from typing import Any
from unittest.mock import patch

from benchmarks.altered import Changes, with_changes
from benchmarks.measure import print_table
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from benchmarks.sea_missions import wide_area_mission
from benchmarks.solving import Front, merged, share, shortfall
from mrtas_cli import solve
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.result import Result
from mrtas_cli.search import driver
from mrtas_cli.search.routing.parameters import LENGTHS, STEP_SIZES
from mrtas_cli.search.sweeps import parameters
from tests.oracle.ranking import solved_rescue
from tests.rescues import FEATURES, PERSON_KEYS

SEEDS = range(1, 11)
Parts = dict[str, AbstractContextManager[Any]]


def _sweeps_with(**changes: Any) -> AbstractContextManager[Any]:
    return patch.object(parameters, "SWEEPS", parameters.SweepParameters(**changes))


OF_THE_SWEEPS: Parts = {
    "ejections": _sweeps_with(ejects=False),
    "anneals for the fastest end": _sweeps_with(
        ends_for_front=replace(parameters.SWEEPS.ends_for_front, fastest=0)
    ),
    "splicing": _sweeps_with(splices_per_sweep=0),
    "constructive starts": _sweeps_with(time_weights=()),
    "islands": _sweeps_with(island_share=0),
}


OF_ROUTING: dict[str, Changes] = {
    "stretches": {"STEP_SIZES.shares": STEP_SIZES.shares._replace(stretch=0)},
    "a price for each USV's time": {"CAP.learning": 0},
    "long anneals": {"LENGTHS.longest": LENGTHS.shortest},
    "soft limits": {"LIMITS.soft_above": math.inf},
}
# The parts below lead to plans that the other steps seldom reach.
# That shows best against the brute force of the tests.
OF_CALLS_AND_CROWDS: dict[str, Changes] = {
    "calls at random": {"CALLS.random_share": 0},
    "drawn chains": {"CALLS.drawn_share": 0},
    "shrinking visits": {"CROWDS.shrink_share": 0},
}
TINY_MIXES = {
    "`land_at`, refuelling": ("land_at", "refuel"),
    "crowds, landing rules, lateness": (*PERSON_KEYS, "late"),
    "teams, havens, optional work, lateness": FEATURES,
}
TINY_SEEDS = range(50)


def run(options: Options) -> None:
    print("The whole search against all runs together; then the change, ± the standard error.\n")
    print("Sweeps: hypervolume in percent.\n")
    sizes = {"100 tasks": (100, 10, 100), "1,000 tasks": (1000, 30, 20), "5,000 tasks": (5000, 60, 10)}
    rows = (
        (name, *_row_for_sweeps(generated_mission(tasks, usvs, seed=2), generations))
        for name, (tasks, usvs, generations) in sizes.items()
        if options.wants(name)
    )
    print_table(("Without", "nothing", *OF_THE_SWEEPS), rows)
    print("\nRuin and recreate: shortfall in percent.\n")
    rows = (
        (name, *_row_for_routing(wide_area_mission(200, 9, 2, kind)))
        for kind in ("open", "windows")
        if options.wants(name := f"{kind}-200")
    )
    print_table(("Without", "nothing", *OF_ROUTING), rows)
    if options.wants("tiny"):
        print(f"\nCalls and crowds: how many of {len(TINY_SEEDS)} tiny missions differ from brute force.\n")
        print_table(("Without", "nothing", *OF_CALLS_AND_CROWDS), _rows_for_tiny_missions())


def _row_for_sweeps(mission: Scenario, generations: int) -> Iterator[str]:
    fronts = []
    for taken_out in (nullcontext(), *OF_THE_SWEEPS.values()):
        with taken_out:
            fronts.append(_fronts(mission, generations))
    return _changes_of_fronts(fronts, share)


def _row_for_routing(mission: Scenario) -> Iterator[str]:
    fronts = [with_changes(changes, _fronts, mission, 100) for changes in ({}, *OF_ROUTING.values())]
    return _changes_of_fronts(fronts, shortfall)


def _fronts(mission: Scenario, generations: int) -> list[Front]:
    # As many workers as a time limit has on two threads. With more, each has too little for an island.
    with patch.object(driver, "DRIVER", driver.DriverParameters(repeatable_workers=2)):
        results = [solve(mission, seed=seed, generations=generations) for seed in SEEDS]
    return [[(plan.mct, plan.rc) for plan in result.plans] for result in results]


def _changes_of_fronts(fronts: list[list[Front]], measure: Callable[[Front, Front], float]) -> Iterator[str]:
    best = merged([front for part in fronts for front in part])
    return changes_by_seed(*([measure(front, best) for front in part] for part in fronts))


def _rows_for_tiny_missions() -> Iterator[tuple[str, ...]]:
    for name, mix in TINY_MIXES.items():
        truths = [solved_rescue(mix, seed) for seed in TINY_SEEDS]
        missions, counts = [truth.scenario for truth in truths], []
        for changes in ({}, *OF_CALLS_AND_CROWDS.values()):
            results = with_changes(changes, _briefly_solved, missions, "late" in mix)
            counts.append(
                sum(bool(truth.differences(each)) for truth, each in zip(truths, results, strict=True))
            )
        yield name, *map(str, counts)


def _briefly_solved(missions: list[Scenario], allow_late: bool) -> list[Result]:
    """With a tenth of the default effort, so that a part that only speeds the search shows too."""
    # Some of these missions have no positions, which gets a warning.
    warnings.simplefilter("ignore")
    return [solve(mission, allow_late=allow_late, generations=20, threads=1) for mission in missions]


def changes_by_seed(whole: list[float], *others: list[float]) -> Iterator[str]:
    """The mean of the whole search, and then the mean change without each part, ± its standard error.

    Each list has one figure for each seed. A run without a plan has an infinite one, and is left out.
    """
    yield f"{mean([figure for figure in whole if figure < math.inf] or [math.inf]):.2f}"
    for part in others:
        changes = [without - with_it for without, with_it in zip(part, whole, strict=True)]
        changes = list(filter(math.isfinite, changes))
        if len(changes) < 2:
            yield "too few plans"
            continue
        yield f"{mean(changes):+.2f} ± {stdev(changes) / len(changes) ** 0.5:.2f}"
