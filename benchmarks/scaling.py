"""The `best` preset on Case 1, on more threads, on the largest missions and against the clock."""

import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import in_turns, print_table, verdict
from benchmarks.missions import generated_mission
from benchmarks.solving import CASE1_FRONT, solved
from mrtas_cli import load, solve
from mrtas_cli.model.scenario import Scenario

Row = tuple[str, str, str, str]


def run(data: Path | None) -> None:
    parts = _defaults(), _threads(), _limits()
    print_table(("Measure", "Figure", "Target", "Verdict"), (row for part in parts for row in part))


def _defaults() -> Iterator[Row]:
    solved("case1")
    runs = [solved("case1", "--seed", seed) for seed in range(1, 31)]
    whole = sum(run.front == CASE1_FRONT for run in runs)
    yield "Case 1: seeds with all 8 optimal plans", f"{whole} of 30", "30", verdict(whole == 30)
    proof = solve(load("case1"), exact=True)
    proven = [(plan.mct, plan.rc) for plan in proof.plans if plan.proven]
    yield "Case 1: plans that `--exact` proves", f"{len(proven)}", "8", verdict(proven == CASE1_FRONT)
    for name, seconds, about in (
        ("Case 1", statistics.median(run.usage.seconds for run in runs), 2),
        ("100 tasks", solved(generated_mission(100, 10, seed=1)).usage.seconds, 5),
        ("`rescue-100` (300 generations)", solved("rescue-100").usage.seconds, 5),
    ):
        yield (
            f"Default effort, {name}",
            f"{seconds:.1f} s",
            f"about {about} s",
            verdict(seconds <= 1.25 * about),
        )


def _threads() -> Iterator[Row]:
    """A run without a time limit does the same work on any number of threads."""
    for tasks, usvs in ((100, 10), (1000, 30)):
        mission = generated_mission(tasks, usvs, seed=1)
        seconds = in_turns(partial(_search_seconds, mission))
        ratio = seconds[0] / seconds[1]
        figure = f"{ratio:.2f} ({seconds[0]:.2f} / {seconds[1]:.2f} s)"
        yield f"Work of two threads over one, {tasks:,} tasks", figure, "≥ 1.7", verdict(ratio >= 1.7)


def _search_seconds(mission: Scenario) -> list[float]:
    histories = (solved(mission, "--threads", threads).history for threads in (1, 2))
    return [float(history[-1]["seconds"]) - float(history[0]["seconds"]) for history in histories]


def _limits() -> Iterator[Row]:
    solved("ferry", "--generations", 1)
    for tasks, usvs, sea, limit, options in (
        (100, 10, False, 2, ()),
        (100, 10, False, 5, ("--exact",)),
        (1000, 30, False, 5, ()),
        (1000, 30, True, 10, ()),
        (10_000, 100, False, 30, ()),
        (10_000, 100, True, 30, ()),
    ):
        run = solved(generated_mission(tasks, usvs, 1, sea), "--time-limit", limit, *options)
        name = " ".join([f"{tasks:,} tasks on {usvs} USVs", *["at sea"] * sea, *(f"`{o}`" for o in options)])
        (seconds, peak), margin = run.usage, max(0.5, limit / 10)
        figure = f"{seconds:.2f} s, {peak:.0f} MB, {len(run.front)} plans"
        yield (
            name,
            figure,
            f"{limit} ± {margin:g} s, < 1 GB",
            verdict(abs(seconds - limit) <= margin and peak < 1024),
        )
