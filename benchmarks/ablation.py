"""What each part of the sweeps adds: the same seeds and the same work, with one part taken out."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from statistics import mean, stdev
from typing import Any
from unittest.mock import patch

from benchmarks.measure import print_table
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from benchmarks.solving import merged, share
from mrtas_cli import load, solve
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.search import aims, workers
from mrtas_cli.search.sweeps import starts, worker

SEEDS = range(1, 11)
PARTS: dict[str, AbstractContextManager[Any]] = {
    "nothing": nullcontext(),
    "ejections": patch.object(worker, "EJECTS", False),
    "anneals for the fastest end": patch.dict(aims.ON_THE_ENDS, front=(0, aims.ON_THE_ENDS["front"][1])),
    "splicing": patch.object(worker, "SPLICES_PER_SWEEP", 0),
    "constructive starts": patch.object(starts, "TIME_WEIGHTS", ()),
    "islands": patch.object(worker, "ISLAND_SHARE", 0),
}


def run(options: Options) -> None:
    missions = {
        "100 tasks": (generated_mission(100, 10, seed=2), 100),
        "1,000 tasks": (generated_mission(1000, 30, seed=2), 20),
        "5,000 tasks": (generated_mission(5000, 60, seed=2), 10),
    }
    if options.data:
        missions |= {path.stem: (load(path), 100) for path in sorted(options.data.glob("*/*.def"))[:1]}
    print("Hypervolume in percent of that of all runs together; then its change, ± the standard error.\n")
    # As many workers as a time limit has on two threads. With more, each has too little work for an island.
    with patch.object(workers, "WORKERS", 2):
        print_table(
            ("Without", *PARTS),
            ((name, *_row(*mission)) for name, mission in missions.items() if options.wants(name)),
        )


def _row(mission: Scenario, generations: int) -> Iterator[str]:
    fronts = []
    for taken_out in PARTS.values():
        with taken_out:
            results = [solve(mission, seed=seed, generations=generations) for seed in SEEDS]
        fronts.append([[(plan.mct, plan.rc) for plan in result.plans] for result in results])
    best = merged([front for part in fronts for front in part])
    whole, *others = ([share(front, best) for front in part] for part in fronts)
    yield f"{mean(whole):.2f}"
    for part in others:
        changes = [without - with_it for without, with_it in zip(part, whole, strict=True)]
        yield f"{mean(changes):+.2f} ± {stdev(changes) / len(changes) ** 0.5:.2f}"
