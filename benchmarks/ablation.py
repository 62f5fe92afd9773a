"""What each part of the `best` preset adds: the same seeds and the same work, with one part taken out."""

from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from statistics import mean
from typing import Any
from unittest.mock import patch

from benchmarks.measure import print_table
from benchmarks.missions import generated_mission
from benchmarks.solving import SEEDS, merged, share
from mrtas_cli import load, solve
from mrtas_cli.search.sweeps import recipe, team
from mrtas_cli.search.sweeps.worker import SweepWorker

PARTS: dict[str, AbstractContextManager[Any]] = {
    "nothing": nullcontext(),
    "annealing and splicing": patch.object(SweepWorker, "run", lambda *_: None),
    "splicing": patch.object(recipe, "SPLICES", 0),
    "ejections": patch.object(recipe, "EJECTS", False),
    "anneals for the fastest end": patch.object(recipe, "ON_FASTEST", 0),
    "constructive starts": patch.object(recipe, "START_TIME_WEIGHTS", ()),
    "feeding the population": patch.object(team, "ADOPTIONS", 0),
}


def run(data: Path | None) -> None:
    missions = {
        "100 tasks": generated_mission(100, 10, seed=2),
        "1,000 tasks": generated_mission(1000, 30, seed=2),
        "60 at sea": generated_mission(60, 8, seed=2, sea=True),
    }
    if data:
        missions |= {path.stem: load(path) for path in sorted(data.glob("*/*.def"))[:1]}
    fronts = {}
    for part, taken_out in PARTS.items():
        with taken_out:
            for name, mission in missions.items():
                results = [solve(mission, seed=seed, generations=100) for seed in SEEDS]
                fronts[part, name] = [[(plan.mct, plan.rc) for plan in result.plans] for result in results]
    best = {name: merged([front for part in PARTS for front in fronts[part, name]]) for name in missions}
    print("Mean hypervolume at 100 generations, in percent of that of all these runs together.\n")
    print_table(
        ("Without", *missions),
        (
            (
                part,
                *(
                    f"{mean(share(front, best[name]) for front in fronts[part, name]):.2f}"
                    for name in missions
                ),
            )
            for part in PARTS
        ),
    )
