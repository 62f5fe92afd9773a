"""Whole `mrtas solve` commands, and the measure of a front."""

import csv
import math
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import moocore
import numpy as np

from benchmarks.measure import Usage, run_mrtas
from benchmarks.options import Options
from mrtas_cli.cli.terminal import ExitCode
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.runs.folder import read_run

THREADS = 2
SEEDS = Options.seeds
NO_PLAN = ExitCode.NO_PLAN
CASE1_FRONT = [(70, 546), (71, 543), (72, 542), (73, 539), (74, 535), (77, 532), (85, 528), (90, 525)]

Front = Sequence[Sequence[float]]


class Solved(NamedTuple):
    front: list[tuple[float, float]]
    history: list[dict[str, str]]
    usage: Usage
    plans: Sequence[Plan] = ()
    soonest: Plan | None = None


def solved(
    scenario: Scenario | Path | str,
    *options: object,
    may_exit: int = 0,
    checkout: Path | None = None,
    with_plans: bool = False,
) -> Solved:
    """The figures are read from the run folder, so they are of plans that were checked and written.

    `checkout` is that of another version, to run in place of this one.
    """
    with tempfile.TemporaryDirectory() as scratch:
        source, folder = scenario, Path(scratch, "run")
        if isinstance(scenario, Scenario):
            source = Path(scratch, "mission.yaml")
            source.write_text(scenario_yaml(scenario), encoding="utf-8")
        command = "solve", source, "-o", folder, "--threads", THREADS, *options
        usage = run_mrtas(*command, may_exit=may_exit, checkout=checkout)
        front = [(float(row["mct"]), float(row["rc"])) for row in _rows(folder / "pareto.csv")]
        history = _rows(folder / "history.csv")
        if not with_plans:
            return Solved(front, history, usage)
        result = read_run(folder)
        return Solved(front, history, usage, result.plans, result.soonest)


def compile_for(scenario: Scenario | Path | str, checkout: Path | None = None) -> None:
    """A short run, so that no timed run of this mission has to compile."""
    solved(scenario, "--generations", 1, "--max-plans", 2, may_exit=NO_PLAN, checkout=checkout)


def fronts_of(
    scenario: Scenario | Path,
    limit: float,
    options: Options,
    checkout: Path | None = None,
    threads: int = THREADS,
) -> list[Front]:
    """One for each seed. A run that finds no feasible plan in its time has an empty front."""
    flags = "--time-limit", limit * options.time_scale, "--threads", threads
    return [
        solved(scenario, *flags, "--seed", s, may_exit=NO_PLAN, checkout=checkout).front
        for s in options.seeds
    ]


def shortfall(front: Front, plans: Front) -> float:
    """In percent, the mean over `plans` of the least stretch of MCT and RC at which `front` matches one."""
    if not len(front):
        return math.inf
    ratios = np.array(front, float)[:, None] / np.array(plans, float)
    return 100 * float(ratios.max(axis=2).min(axis=0).mean() - 1)


def share(front: Front, reference: Front) -> float:
    """Hypervolume in percent of the reference's, whose two ends are scaled to 0 and 1."""
    if not len(front):
        return 0
    low, width = np.min(reference, axis=0), np.ptp(reference, axis=0)

    def volume(points: Front) -> float:
        scaled = (np.reshape(points, (-1, 2)) - low) / np.where(width, width, 1)
        return float(moocore.hypervolume(scaled, ref=[1.1, 1.1]))

    return 100 * volume(front) / volume(reference)


def merged(fronts: Sequence[Front]) -> Front:
    points = np.unique([point for front in fronts for point in front], axis=0)
    return points[moocore.is_nondominated(points)].tolist() if len(points) else []


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
