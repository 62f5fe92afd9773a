"""What each part of the search adds: the same seeds and the same work, with one part taken out."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from statistics import mean, stdev
from typing import Any
from unittest.mock import patch

from benchmarks.measure import print_table
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from benchmarks.sea_missions import incident, wide_area_mission
from benchmarks.solving import merged, share, shortfall
from mrtas_cli import solve
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import units
from mrtas_cli.scheduling.lifesaving import lifesaving_of
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.search import driver
from mrtas_cli.search.routing import phases, steering
from mrtas_cli.search.sweeps import parameters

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


def _steered(name: str, **changes: float) -> AbstractContextManager[Any]:
    """Change some fields of one of the parameter classes that steer ruin and recreate."""
    return patch.object(steering, name, getattr(steering, name)._replace(**changes))


OF_ROUTING: Parts = {
    "stretches": _steered("STEP_SIZES", stretch_share=0),
    "a price for each USV's time": _steered("CAP", learning=0),
    "long anneals": _steered("LENGTHS", longest=steering.LENGTHS.shortest),
    "soft limits": _steered("LIMITS", soft_above=math.inf),
}


def _phased(**changes: float) -> AbstractContextManager[Any]:
    return patch.object(phases, "PHASES", phases.PHASES._replace(**changes))


OF_LIVES: Parts = {
    "the rescue phase": _phased(rescue=0),
    "the landing phase": _phased(landing=0),
}


def run(options: Options) -> None:
    print("The whole search against all runs together; then the change, ± the standard error.\n")
    print("Sweeps: hypervolume in percent.\n")
    sizes = {"100 tasks": (100, 10, 100), "1,000 tasks": (1000, 30, 20), "5,000 tasks": (5000, 60, 10)}
    rows = (
        (name, *_row(generated_mission(tasks, usvs, seed=2), generations, OF_THE_SWEEPS, share))
        for name, (tasks, usvs, generations) in sizes.items()
        if options.wants(name)
    )
    print_table(("Without", "nothing", *OF_THE_SWEEPS), rows)
    print("\nRuin and recreate: shortfall in percent.\n")
    rows = (
        (name, *_row(wide_area_mission(200, 9, 2, kind), 100, OF_ROUTING, shortfall))
        for kind in ("open", "windows")
        if options.wants(name := f"{kind}-200")
    )
    print_table(("Without", "nothing", *OF_ROUTING), rows)
    if options.wants("incident-60"):
        print("\nLives first: minutes, on a generated incident of 60 tasks.\n")
        print_table(("Without", "nothing", *OF_LIVES), _rows_for_lives(incident(60, 7, seed=2)))


def _rows_for_lives(mission: Scenario) -> Iterator[tuple[str, ...]]:
    voyages, rescue, landing = Voyages(mission), [], []
    for taken_out in (nullcontext(), *OF_LIVES.values()):
        with taken_out:
            results = [solve(mission, seed=seed, generations=100) for seed in SEEDS]
        rescue.append(
            [units(lifesaving_of(voyages, each.soonest).mean_end) for each in results if each.soonest]
        )
        fronts = [[lifesaving_of(voyages, plan) for plan in each.plans] for each in results]
        landing.append([units(min(lives.mean_landing for lives in front)) for front in fronts])
    yield "mean end in `soonest`", *_changes(*rescue)
    yield "least mean landing on the front", *_changes(*landing)


def _row(mission: Scenario, generations: int, parts: Parts, measure: Any) -> Iterator[str]:
    fronts = []
    for taken_out in (nullcontext(), *parts.values()):
        # As many workers as a time limit has on two threads. With more, each has too little for an island.
        with taken_out, patch.object(driver, "DRIVER", driver.DriverParameters(repeatable_workers=2)):
            results = [solve(mission, seed=seed, generations=generations) for seed in SEEDS]
        fronts.append([[(plan.mct, plan.rc) for plan in result.plans] for result in results])
    best = merged([front for part in fronts for front in part])
    return _changes(*([measure(front, best) for front in part] for part in fronts))


def _changes(whole: list[float], *others: list[float]) -> Iterator[str]:
    """The mean of the whole search, and then the change without each part. All are by seed."""
    yield f"{mean(whole):.2f}"
    for part in others:
        changes = [without - with_it for without, with_it in zip(part, whole, strict=True)]
        yield f"{mean(changes):+.2f} ± {stdev(changes) / len(changes) ** 0.5:.2f}"
