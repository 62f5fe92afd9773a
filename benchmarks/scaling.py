"""The `best` preset at its default effort, on more threads, on the largest missions and against the clock."""

import statistics
from collections.abc import Iterator
from functools import partial

from benchmarks.measure import in_turns, print_table, verdict
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from benchmarks.sea_missions import incident, wide_area_mission
from benchmarks.solving import CASE1_FRONT, NO_PLAN, compile_for, solved
from mrtas_cli import load, solve
from mrtas_cli.mission.scenario import Scenario

HEADER = "Measure", "Figure", "Target", "Verdict"
SEEDS_OF_CASE1 = 10
# A run may take this share longer than its time limit.
MOST_OVERRUN = 0.05

Row = tuple[str, str, str, str]


def effort(options: Options) -> None:
    print_table(HEADER, _defaults(SEEDS_OF_CASE1 * len(options.seeds)))


def _defaults(seeds: int) -> Iterator[Row]:
    compile_for("case1")
    runs = [solved("case1", "--seed", seed + 1) for seed in range(seeds)]
    whole = sum(run.front == CASE1_FRONT for run in runs)
    yield "Case 1: seeds with all 8 optimal plans", f"{whole} of {seeds}", "all", verdict(whole == seeds)
    proof = solve(load("case1"), exact=True)
    proven = [(plan.mct, plan.rc) for plan in proof.plans if plan.proven]
    yield "Case 1: plans that `--exact` proves", f"{len(proven)}", "8", verdict(proven == CASE1_FRONT)
    yield _about("Case 1", statistics.median(run.usage.seconds for run in runs), 2)
    for name, mission in (
        ("100 tasks", generated_mission(100, 10, seed=1)),
        ("100 tasks over a wide area", wide_area_mission(100, 6, seed=1)),
        ("`rescue-100` (300 generations)", "rescue-100"),
    ):
        compile_for(mission)
        yield _about(name, solved(mission).usage.seconds, 5)


def rescue(options: Options) -> None:
    mission = incident(100, 9, seed=1)
    compile_for(mission)
    runs = [solved(mission, "--seed", seed, with_plans=True) for seed in options.seeds]
    seconds = statistics.median(run.usage.seconds for run in runs)
    print_table(HEADER, [_about("an incident of 100 tasks with every rescue key", seconds, 5)])
    print_table(
        ("Seed", "Plans", "Least MCT", "Least RC", "Least wait", "Undone"),
        (
            (seed, len(plans), plans[0].mct, plans[-1].rc, min(p.wait for p in plans), len(plans[0].undone))
            for seed, plans in zip(options.seeds, (run.plans for run in runs), strict=True)
        ),
    )


def _about(name: str, seconds: float, about: float) -> Row:
    return f"Default effort, {name}", f"{seconds:.1f} s", f"about {about} s", verdict(seconds <= 1.25 * about)


def threads(options: Options) -> None:
    """A run without a time limit does the same work on any number of threads."""

    def row(name: str, mission: Scenario) -> Row:
        compile_for(mission)
        one, two = in_turns(partial(_search_seconds, mission), repeats=len(options.seeds))
        figure = f"{one / two:.2f} ({one:.2f} / {two:.2f} s)"
        return f"Speed of two threads over one, {name}", figure, "≥ 1.7", verdict(one >= 1.7 * two)

    missions = {
        "100 tasks": generated_mission(100, 10, seed=1),
        "100 tasks over a wide area": wide_area_mission(100, 6, seed=1),
        "1,000 tasks": generated_mission(1000, 30, seed=1),
    }
    print_table(HEADER, (row(name, mission) for name, mission in missions.items() if options.wants(name)))


def _search_seconds(mission: Scenario) -> list[float]:
    histories = (solved(mission, "--threads", threads).history for threads in (1, 2))
    return [float(history[-1]["seconds"]) - float(history[0]["seconds"]) for history in histories]


def largest(options: Options) -> None:
    """10,000 tasks on 100 USVs over a wide area, with a limit of 30 seconds."""
    mission = wide_area_mission(10_000, 100, seed=1)

    def rows() -> Iterator[tuple[object, ...]]:
        for name, checkout in {"this one": None, "the baseline": options.baseline}.items():
            if checkout or name == "this one":
                compile_for(wide_area_mission(100, 6, seed=1), checkout)
                run = solved(mission, "--time-limit", 30 * options.time_scale, checkout=checkout)
                seconds, peak = run.usage.seconds, run.usage.peak_mb
                ends = run.front[0][0], run.front[-1][1]
                yield (
                    name,
                    *(f"{end:,.0f}" for end in ends),
                    f"{seconds:.1f}",
                    f"{peak:.0f}",
                    verdict(peak < 1024),
                )

    print_table(("Version", "Least MCT", "Least RC", "Seconds", "Peak MB", "Under 1 GB"), rows())


def limits(options: Options) -> None:
    print_table(HEADER, _limits(options))


def _limits(options: Options) -> Iterator[Row]:
    for tasks, usvs, sea, limit, flags in (
        (100, 10, False, 2, ()),
        (100, 10, False, 5, ("--exact",)),
        (1000, 30, False, 5, ()),
        (1000, 30, True, 10, ()),
        (10_000, 100, False, 30, ()),
        (10_000, 100, True, 30, ()),
    ):
        name = " ".join([f"{tasks:,} tasks on {usvs} USVs", *["at sea"] * sea, *(f"`{f}`" for f in flags)])
        if options.wants(name):
            compile_for(mission := generated_mission(tasks, usvs, 1, sea))
            run = solved(mission, "--time-limit", limit, *flags, may_exit=NO_PLAN)
            seconds, peak = run.usage.seconds, run.usage.peak_mb
            most_seconds = limit * (1 + MOST_OVERRUN)
            figure = f"{seconds:.2f} s, {peak:.0f} MB, {len(run.front)} plans"
            met = bool(run.front) and seconds <= most_seconds and peak < 1024
            yield name, figure, f"at most {MOST_OVERRUN:.0%} over {limit} s, < 1 GB", verdict(met)
