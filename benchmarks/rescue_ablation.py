"""What each part for rescues or for linked routes adds, on the instances where it is meant to help.

Every run has a fixed amount of work, so the figures do not depend on the machine or its load.
"""

import json
import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import NamedTuple
from unittest.mock import patch

from benchmarks.ablation import changes_by_seed
from benchmarks.altered import Changes, with_changes
from benchmarks.families import family_of, gap, measure_plan, read_scenario
from benchmarks.measure import print_table
from benchmarks.options import Options
from benchmarks.solving import THREADS, shortfall
from benchmarks.steadiness import LEAST_MCT, SOONEST_END, UNDONE, rescue_figures
from mrtas_cli import load, solve
from mrtas_cli.mission.units import units
from mrtas_cli.scheduling.lifesaving import lifesaving_of
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.search import driver
from mrtas_cli.search.routing.parameters import AIMS, LENGTHS, RootGrowth

SEEDS = range(1, 7)
GAP, LEAST_LANDING, NO_PLAN = "gap in percent", "least mean landing", "share without a plan"
SHORTFALL, SOONEST_MCT, SOONEST_UNDONE = "shortfall in percent", "MCT of `soonest`", "undone in `soonest`"
# In a family's trial the search gets a single worker. At the trial's generations, that does about half as
# much work as each of two workers does in a run of five seconds.
ONE_WORKER = driver.DriverParameters(repeatable_workers=1, workers_for_a_large_rescue=1)

Figures = dict[str, float]


class Trial(NamedTuple):
    """One table: some instances, solved with the whole search and then without each of some parts."""

    # Paths within the data folder. A seed's figure is the mean over them.
    instances: tuple[str, ...]
    # Solves an instance with a seed and a number of generations, and measures the result.
    figures: Callable[[Path, int, int], Figures]
    generations: int
    # The names of the figures that get a column.
    shown: tuple[str, ...]
    # By the name of a part, the change of parameters that takes it out.
    parts: dict[str, Changes]


def _figures_of_family(path: Path, seed: int, generations: int) -> Figures:
    with patch.object(driver, "DRIVER", ONE_WORKER):
        settings = family_of(path).settings
        result = solve(read_scenario(path), seed=seed, generations=generations, threads=1, **settings)
    return {GAP: min((gap(path, measure_plan(path, plan)) for plan in result.plans), default=math.inf)}


def _figures_of_wide_area(path: Path, seed: int, generations: int) -> Figures:
    recorded = json.loads(path.parent.with_suffix(".json").read_text())[f"{path.parent.name}/{path.name}"]
    with patch.object(driver, "DRIVER", ONE_WORKER):
        result = solve(load(path), seed=seed, generations=generations, threads=1)
    return {SHORTFALL: shortfall([(plan.mct, plan.rc) for plan in result.plans], recorded["front"])}


def _figures_of_incident(path: Path, seed: int, generations: int) -> Figures:
    mission = load(path)
    result = solve(mission, seed=seed, generations=generations, threads=1)
    landings = (lifesaving_of(Voyages(mission), plan).mean_landing for plan in result.plans)
    return {
        **rescue_figures(mission, result.plans, result.soonest),
        LEAST_LANDING: min(map(units, landings), default=math.inf),
        SOONEST_MCT: result.soonest.mct if result.soonest else math.inf,
        SOONEST_UNDONE: len(result.soonest.undone) if result.soonest else math.inf,
        NO_PLAN: 0 if result.plans else 1,
    }


TRIALS = {
    "mixed-fleet": Trial(
        ("mixed-fleet/X219-HD.vrp", "mixed-fleet/X294-HD.vrp"),
        _figures_of_family,
        80,
        (GAP,),
        {
            "trading routes": {"STRETCHES.trading_share": 0.0},
            "shedding": {"STRETCHES.shedding_share": 0.0},
            "estimating stretches": {"STRETCHES.hoped_gain": math.inf},
            "launching": {"INSERTION.launch_share": 0.0},
            "small steps on short routes": {"STEP_SIZES.removals_by_route": RootGrowth(16, 0)},
            "one long anneal": {"LENGTHS.most_for_one_plan": LENGTHS.most_of_worker},
            "slow prices": {"LIMITS.least_growth": 0.02},
        },
    ),
    "orienteering": Trial(
        ("orienteering/p4.2.i.txt", "orienteering/p7.3.q.txt"),
        _figures_of_family,
        80,
        (GAP,),
        {
            "the phase for undone work": {"PHASES.undone": 0.0},
            "noise in what a task is worth": {"INSERTION.worth_noise": 0.0},
        },
    ),
    "ordered-300": Trial(
        ("wide-area/ordered-300.json",),
        _figures_of_wide_area,
        80,
        (SHORTFALL,),
        {
            "more anneals toward the fast end": {"AIMS.fast_bias_with_links": AIMS.fast_bias},
            "heat by links": {"SCALES.spread_per_link": 0.0},
        },
    ),
    "incident-100": Trial(
        ("incidents/incident-100.json",),
        _figures_of_incident,
        70,
        (SOONEST_END,),
        {
            "the rescue phase and its first plan": {"PHASES.rescue": 0.0},
            "heat by links": {"SCALES.spread_per_link": 0.0},
            "trying everywhere": {"INSERTION.most_tasks_to_try_everywhere": 0},
        },
    ),
    "later steps": Trial(
        ("incidents/incident-300.json",),
        _figures_of_incident,
        100,
        (LEAST_LANDING, LEAST_MCT, SOONEST_MCT, SOONEST_UNDONE),
        {
            "the landing phases": {"PHASES.tied_landing": 0.0, "PHASES.landing": 0.0},
            "the phase for `soonest`": {"PHASES.soonest": 0.0},
            "firm means in that phase": {"PRICES.firm_factor_for_soonest": 1},
            "sparing settled rescues": {"STEP_SIZES.seed_redraws": 0},
            "firm limits": {"PRICES.firm_factor": 1},
            "short anneals at the fast end": {
                "LENGTHS.longest_after_rescue": LENGTHS.longest,
                "AIMS.ends_for_lives": AIMS.ends_for_front,
            },
        },
    ),
    "incident-1000": Trial(
        ("incidents/incident-1000.json",),
        _figures_of_incident,
        15,
        (NO_PLAN, UNDONE, SOONEST_END),
        {
            "steps aimed at a broken limit": {"TARGETS.broken_limit_share": 0.0},
            "ejections": {"TARGETS.ejection_share": 0.0},
            "inherited urgency": {"PRICES.inherited_urgency": 0.0},
            "small steps in short anneals": {"STEP_SIZES.removals_by_length": RootGrowth(16, 0)},
        },
    ),
}


def run(options: Options) -> None:
    if not options.data:
        print("This part needs a data folder.\n")
        return
    print(f"The mean of {len(SEEDS)} seeds; then the change without each part, ± the standard error.\n")
    for name, trial in TRIALS.items():
        if options.wants(name):
            print_table((f"{name}, without", *trial.shown), _rows(trial, options.data))


def _rows(trial: Trial, data: Path) -> Iterator[Sequence[str]]:
    def runs_with(changes: Changes) -> list[Figures]:
        return with_changes(changes, _by_seed, trial, data)

    with ThreadPoolExecutor(THREADS) as pool:
        runs = list(pool.map(runs_with, ({}, *trial.parts.values())))
    columns = [changes_by_seed(*([each[name] for each in run] for run in runs)) for name in trial.shown]
    return zip(("nothing", *trial.parts), *columns, strict=True)


def _by_seed(trial: Trial, data: Path) -> list[Figures]:
    warnings.simplefilter("ignore")
    means = []
    for seed in SEEDS:
        each = [trial.figures(data / instance, seed, trial.generations) for instance in trial.instances]
        means.append({name: mean(figures[name] for figures in each) for name in trial.shown})
    return means
