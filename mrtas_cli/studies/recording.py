"""Run one trial and watch it, a generation at a time."""

import pkgutil
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import psutil
from threadpoolctl import ThreadpoolController

from mrtas_cli.jit import compiling
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.runtime.control import Control
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.archive import points
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.reporting import REPORTING
from mrtas_cli.search.solve import solve
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from mrtas_cli.studies.algorithms.baseline import Baseline
from mrtas_cli.studies.trial import Trace, Trial, perturbed

Algorithm = Callable[[Space, Settings], Moead | Baseline]

# By name, because importing pymoo takes longer than many runs of the paper's algorithm.
ALGORITHMS = {
    "moead": "mrtas_cli.search.moead:Moead",
    "nsga2": "mrtas_cli.studies.algorithms.nsga:Nsga2",
    "nsga3": "mrtas_cli.studies.algorithms.nsga:Nsga3",
    "spea2": "mrtas_cli.studies.algorithms.spea2:Spea2",
    "moeadd": "mrtas_cli.studies.algorithms.moeadd:MoeaDd",
    "surrogate": "mrtas_cli.studies.algorithms.surrogate:SurrogateMoead",
    "sparse": "mrtas_cli.studies.algorithms.sparse:SparseAgds",
    "de": "mrtas_cli.studies.variants.policies:Differential",
    "ens": "mrtas_cli.studies.variants.policies:Ensemble",
    "ql": "mrtas_cli.studies.variants.policies:QLearning",
    "ctaos": "mrtas_cli.studies.variants.policies:TreeChoice",
    "random": "mrtas_cli.studies.variants.policies:RandomOperators",
}
# The generations after which an algorithm has loaded all its kernels, where that is not 1.
WARM_UP = {"ens": 10, "ctaos": 2}

# CPU time and memory are those of the process, so a worker with several threads takes trials in turn.
_one_at_a_time = threading.Lock()
_warm: set[tuple[str, bool]] = set()


def record(trial: Trial) -> Trace:
    scenario = perturbed(trial.scenario, trial.settings.seed) if trial.perturbed else trial.scenario
    run = _best if trial.algorithm == "best" else _generations
    with _one_at_a_time, _thread_pools(trial.algorithm).limit(limits=1):
        if (kind := (trial.algorithm, scenario.has_legs)) not in _warm:
            run(
                trial.algorithm,
                scenario,
                replace(trial.settings, generations=WARM_UP.get(trial.algorithm, 1)),
            )
            _warm.add(kind)
        return run(trial.algorithm, scenario, trial.settings)


@cache
def _thread_pools(algorithm: str) -> ThreadpoolController:
    """Those of the algorithm's libraries. With more threads, linear algebra rounds differently."""
    if algorithm in ALGORITHMS:
        pkgutil.resolve_name(ALGORITHMS[algorithm])
    return ThreadpoolController()


def _generations(name: str, scenario: Scenario, settings: Settings) -> Trace:
    algorithm: Algorithm = pkgutil.resolve_name(ALGORITHMS[name])
    generations, process = settings.generations or 0, psutil.Process()
    rows, seconds = np.zeros((generations + 1, 5)), 0.0
    seen: dict[tuple[int, int], None] = {}
    with compiling(Control()):
        search = algorithm(Space(Problem(scenario), settings), settings)
        front = points(search.archive)
        for generation in range(generations + 1):
            began = time.process_time()
            if generation:
                search.step(generation / generations)
            else:
                search.start()
            seconds += time.process_time() - began
            if not np.array_equal(front, front := points(search.archive)):
                seen |= dict.fromkeys(map(tuple, front.tolist()))
            mean_mct = search.objectives[0].mean() / TICKS_PER_UNIT
            rows[generation] = search.evaluations, seconds, _megabytes(process), mean_mct, len(seen)
    return Trace._make([*rows.T, np.reshape(list(seen), (-1, 2)) / TICKS_PER_UNIT])


class _CpuClock(Control):
    """A time limit in CPU seconds, which a busy machine does not shorten. It starts `grace` before 0."""

    def __init__(self, grace: float) -> None:
        super().__init__()
        self._zero = time.process_time() + grace

    def elapsed(self) -> float:
        return time.process_time() - self._zero


def _best(name: str, scenario: Scenario, settings: Settings) -> Trace:
    """Its work is not counted in generations or evaluations, so its trace has the end alone."""
    # `solve` keeps this much of any limit back for the run folder, and here none is written.
    clock = _CpuClock(grace=REPORTING.overhead_seconds)
    plans = solve(scenario, settings, clock).plans
    row = [
        np.nan,
        clock.elapsed() + REPORTING.overhead_seconds,
        _megabytes(psutil.Process()),
        np.nan,
        len(plans),
    ]
    return Trace._make([*np.array([row]).T, np.array([(p.mct, p.rc) for p in plans], float).reshape(-1, 2)])


def _megabytes(process: psutil.Process) -> float:
    return float(process.memory_info().rss / 2**20)
