"""How much the seed decides in a rescue at default effort, and how far that effort is from a long run."""

import math
from collections.abc import Iterator, Mapping, Sequence

from benchmarks.measure import print_table, verdict
from benchmarks.options import Options
from benchmarks.sea_missions import incident
from benchmarks.solving import NO_PLAN, compile_for, solved
from mrtas_cli import load
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.lifesaving import lifesaving_of
from mrtas_cli.scheduling.voyages import Voyages

# The worst of more seeds is worse, so the targets hold for this many, whatever `--seeds` says.
SEEDS = 1, 2, 3, 4
MOST_TASKS = 100
# Tasks, USVs and the seed of each generated incident.
GENERATED = (40, 5, 1), (60, 7, 2), (100, 9, 1), (100, 9, 3)
LARGE_INCIDENT = "incident-1000"

UNDONE = "lifesaving urgency undone"
SOONEST_END = "mean end in `soonest`"
LEAST_END = "least mean end on the front"
LEAST_WAIT = "least wait"
LEAST_MCT = "least MCT"
# The most, in percent, by which the worst seed may exceed the best one, and the mean seed a long run.
# A mean end counts only the tasks that are done, so it says little unless the runs leave the same undone.
MOST_OVER_BEST_SEED = {UNDONE: 0, SOONEST_END: 3, LEAST_END: 3, LEAST_MCT: 8}
MOST_OVER_LONG_RUN = {UNDONE: 0, SOONEST_END: 10, LEAST_END: 10, LEAST_WAIT: 10}

Figures = Mapping[str, float]


def run(options: Options) -> None:
    missions = {path.stem: load(path) for path in options.instances("incidents")}
    for tasks, usvs, seed in GENERATED:
        if options.wants(name := f"generated-{tasks}-{seed}"):
            missions[name] = incident(tasks, usvs, seed)
    if small := {name: mission for name, mission in missions.items() if len(mission.tasks) <= MOST_TASKS}:
        header = "Mission", "Measure", "Each seed", "Worst over best", "Target", "Verdict"
        print_table(header, (row for name in small for row in _rows_for_seeds(name, small[name])))
    if LARGE_INCIDENT in missions:
        seconds = options.long_run * options.time_scale
        header = "Mission", "Measure", "Each seed", f"{seconds:g} s", "Mean over that", "Target", "Verdict"
        print_table(header, _rows_for_long_run(missions[LARGE_INCIDENT], seconds, options))


def rescue_figures(mission: Scenario, front: Sequence[Plan], soonest: Plan | None) -> Figures:
    """The figures of one run. Those that it has no plan for are infinite."""
    voyages = Voyages(mission)
    lives = [lifesaving_of(voyages, plan) for plan in front]
    return {
        UNDONE: min((units(each.urgency_undone) for each in lives), default=math.inf),
        SOONEST_END: units(lifesaving_of(voyages, soonest).mean_end) if soonest else math.inf,
        LEAST_END: min((units(each.mean_end) for each in lives), default=math.inf),
        LEAST_WAIT: min((plan.wait for plan in front if plan.wait is not None), default=math.inf),
        LEAST_MCT: min((plan.mct for plan in front), default=math.inf),
    }


def excess(value: float, reference: float) -> float:
    """In percent of the reference. A run without a plan is infinitely worse, even than another such run."""
    if value == math.inf:
        return math.inf
    if reference == 0:
        return math.inf if value else 0
    return 100 * (value / reference - 1)


def _rows_for_seeds(name: str, mission: Scenario) -> Iterator[Sequence[str]]:
    runs = [_figures_of_run(mission, "--seed", seed) for seed in SEEDS]
    for measure, most in MOST_OVER_BEST_SEED.items():
        values = [figures[measure] for figures in runs]
        yield name, measure, _listed(values), *_judged(excess(max(values), min(values)), most)


def _rows_for_long_run(mission: Scenario, seconds: float, options: Options) -> Iterator[Sequence[str]]:
    compile_for(mission)
    runs = [_figures_of_run(mission, "--seed", seed) for seed in options.seeds]
    long_run = _figures_of_run(mission, "--time-limit", seconds)
    for measure, most in MOST_OVER_LONG_RUN.items():
        values, reference = [figures[measure] for figures in runs], long_run[measure]
        judged = _judged(excess(sum(values) / len(values), reference), most)
        yield LARGE_INCIDENT, measure, _listed(values), _listed([reference]), *judged


def _figures_of_run(mission: Scenario, *flags: object) -> Figures:
    result = solved(mission, *flags, may_exit=NO_PLAN, with_plans=True)
    return rescue_figures(mission, result.plans, result.soonest)


def _listed(values: Sequence[float]) -> str:
    return ", ".join("no plan" if value == math.inf else f"{value:.1f}" for value in values)


def _judged(percent: float, most: float) -> tuple[str, str, str]:
    return f"{percent:+.2f}%", f"at most {most}%", verdict(percent <= most)
