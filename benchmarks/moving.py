"""Work that moves: the time that it adds to an incident, and how near the search comes to brute force."""

import math
import random
import warnings
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product

from benchmarks.measure import in_turns, print_table, verdict
from benchmarks.options import Options
from benchmarks.sea_missions import incident
from benchmarks.solving import THREADS, compile_for, shortfall, solved
from benchmarks.steadiness import excess
from mrtas_cli import solve
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.plans.ranking import rank_of
from tests.oracle.figures import figures_of
from tests.oracle.ranking import BruteForce
from tests.rescues import DRIFT_MIXES, TRACK_MIXES, tiny_rescue

MOST_RATIO = 1.5
MOST_DIFFERENCE = 1
# The tests use the seeds below this.
FIRST_TINY_SEED = 500


def run(options: Options) -> None:
    if options.wants("incident"):
        header = "Incident, at default effort", "At rest", "A third moves", "Ratio", "Target", "Verdict"
        print_table(header, (_row_of_times(seed, len(options.seeds)) for seed in (1, 3)))
    if options.wants("tiny"):
        header = "Tiny missions", "Cases", "Differ from brute force", "Largest difference", "Aim", "Verdict"
        kinds = {"with tracks": TRACK_MIXES, "with drift": DRIFT_MIXES}
        print_table(header, (_row_of_differences(name, mixes, options) for name, mixes in kinds.items()))


def _row_of_times(seed: int, repeats: int) -> Sequence[str]:
    moving = with_moving_work(incident(100, 9, seed), seed)
    missions = at_rest(moving), moving
    for mission in missions:
        compile_for(mission)
    still, under_way = in_turns(lambda: [solved(mission).usage.seconds for mission in missions], repeats)
    ratio = under_way / still
    judged = f"{ratio:.2f}", f"at most {MOST_RATIO}", verdict(ratio <= MOST_RATIO)
    return f"generated-100-{seed}", f"{still:.1f} s", f"{under_way:.1f} s", *judged


def _row_of_differences(name: str, mixes: Sequence[Sequence[str]], options: Options) -> Sequence[str]:
    # The brute force takes too long over a crowd that drifts.
    mixes = [mix for mix in mixes if not {"drift", "boarding"} <= set(mix)]
    cases = list(product(mixes, (FIRST_TINY_SEED + seed for seed in options.seeds)))
    with ProcessPoolExecutor(THREADS) as pool:
        differences = [each for each in pool.map(_difference, cases) if each is not None]
    largest = max(differences, default=0)
    judged = f"{largest:.2f}%", f"at most {MOST_DIFFERENCE}%", verdict(largest <= MOST_DIFFERENCE)
    return name, str(len(cases)), str(len(differences)), *judged


def _difference(case: tuple[Sequence[str], int]) -> float | None:
    """In percent, how far the search falls short in MCT, RC or the mean end of `soonest`.

    It is None if the two agree, and infinite if the search leaves more undone.
    """
    warnings.simplefilter("ignore")
    mix, seed = case
    mission = tiny_rescue(seed, mix)
    truth, result = BruteForce(mission, "late" in mix), solve(mission, allow_late="late" in mix, threads=1)
    if not truth.differences(result):
        return None
    best = truth.front()
    if not result.plans or rank_of(mission, result.plans[0])[:2] > rank_of(mission, best[0])[:2]:
        return math.inf
    own, true = ([(plan.mct, plan.rc) for plan in plans] for plans in (result.plans, best))
    percents = [0.0, *(shortfall(own, [point]) for point in true)]
    if truth.soonest and result.soonest:
        percents.append(excess(figures_of(mission, result.soonest).mean_end, truth.soonest[0].mean_end))
    return float(max(percents))


def with_moving_work(scenario: Scenario, seed: int) -> Scenario:
    """Every third task moves. Those with persons drift. The others are tows and searches, and half drift."""
    rng = random.Random(seed)

    def moving(task: Task) -> Task:
        if task.persons or rng.random() < 0.5:
            task = replace(task, drift=Drift(rng.randint(3, 15) / 10, rng.randint(60, 120)))
        if task.persons:
            return task
        if rng.random() < 0.5:
            return replace(task, to=rng.choice(scenario.havens).id, work_speed=12)
        return replace(task, search=SearchArea(radius=0.5, spacing=0.25), lifesaving=False)

    tasks = (task if number % 3 else moving(task) for number, task in enumerate(scenario.tasks))
    return replace(scenario, tasks=tuple(tasks))


def at_rest(scenario: Scenario) -> Scenario:
    tasks = (replace(task, to=None, search=None, work_speed=None, drift=None) for task in scenario.tasks)
    return replace(scenario, tasks=tuple(tasks))
